package linear

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A block is a system whose columns are the positions in a list of unknowns.
type block struct {
	rows     []row
	unknowns []int
}

// errBadPrime means that the rank is lower modulo the prime than over the rationals.
var errBadPrime = errors.New("linear: bad prime")

func (b *block) solve(ctx context.Context) ([]Pivot, error) {
	var seed modp.Seed
	for _, r := range b.rows {
		for _, c := range r.coeffs {
			seed.Int(c)
		}
	}
	for primes := seed.Primes(); ; {
		pivots, err := b.solveWith(ctx, primes.Next())
		if !errors.Is(err, errBadPrime) {
			return pivots, err
		}
	}
}

// solveWith is solve with a given prime, or returns errBadPrime.
//
// The pivots' rows and columns form a square matrix that is regular modulo the
// prime, and so over the rationals. So those rows have exactly one solution for
// each choice of the free unknowns: a particular one, plus multiples of one vector
// for each free unknown. If the other rows vanish on all those vectors, they are
// constant on all those solutions, and the particular one decides the matter.
func (b *block) solveWith(ctx context.Context, field modp.Field) ([]Pivot, error) {
	factors, err := eliminate(ctx, field, b)
	if err != nil {
		return nil, err
	}
	l := newLifter(b, factors)
	pivots, isPivot := make([]Pivot, len(factors.steps)), make([]bool, len(b.unknowns))
	for k, s := range factors.steps {
		pivots[k].Unknown, isPivot[s.column] = b.unknowns[s.column], true
	}
	for column, unknown := range b.unknowns {
		if isPivot[column] {
			continue
		}
		values, err := l.solve(ctx, b.column(column))
		if errors.Is(err, ErrInconsistent) {
			err = errBadPrime
		}
		if err != nil {
			return nil, err
		}
		for k, value := range values {
			if value != nil {
				pivots[k].Value.Terms = append(pivots[k].Value.Terms, Term{unknown, value})
			}
		}
	}
	constants := make([]*big.Int, len(b.rows))
	for i, r := range b.rows {
		constants[i] = r.constant
	}
	values, err := l.solve(ctx, constants)
	if err != nil {
		return nil, err
	}
	for k, value := range values {
		if value == nil {
			value = new(big.Rat)
		}
		pivots[k].Value.Const = value
	}
	return pivots, nil
}

// column returns the entry of each row in a column.
func (b *block) column(column int) []*big.Int {
	entries := slices.Repeat([]*big.Int{new(big.Int)}, len(b.rows))
	for i, r := range b.rows {
		if k, found := slices.BinarySearch(r.columns, column); found {
			entries[i] = r.coeffs[k]
		}
	}
	return entries
}

// A vector has a fraction over one positive denominator for each column. A nil
// numerator is zero.
type vector struct {
	nums []*big.Int
	den  *big.Int
}

// failedRows substitutes x into the rows, with the given constants in place of
// theirs. It returns whether each is left with a value other than zero.
func (b *block) failedRows(ctx context.Context, x vector, constants []*big.Int) ([]bool, error) {
	failed, words := make([]bool, len(b.rows)), int64(x.den.BitLen()/64)
	var sum, product big.Int
	meter := work.NewMeter(ctx)
	for i, r := range b.rows {
		sum.Mul(constants[i], x.den)
		for k, column := range r.columns {
			if x.nums[column] != nil {
				sum.Add(&sum, product.Mul(r.coeffs[k], x.nums[column]))
			}
		}
		failed[i] = sum.Sign() != 0
		if err := meter.Spend(int64(len(r.columns)) * (20 + 2*words)); err != nil {
			return nil, err
		}
	}
	return failed, meter.Flush()
}

// lowestTerms returns the entries of x as rationals, with nil for zero. What a
// numerator shares with the denominator divides what their product shares with
// it. That is mostly short, which spares a long gcd for each entry.
func (x vector) lowestTerms(ctx context.Context) ([]*big.Rat, error) {
	meter, cost := work.NewMeter(ctx), productCost(x.den)
	shared := big.NewInt(1)
	for _, num := range x.nums {
		if num == nil {
			continue
		}
		shared.Mod(shared.Mul(shared, num), x.den)
		if err := meter.Spend(cost); err != nil {
			return nil, err
		}
	}
	shared.GCD(nil, nil, shared, x.den)
	rats, cost := make([]*big.Rat, len(x.nums)), 4*productCost(shared)
	var common big.Int
	for j, num := range x.nums {
		if num == nil {
			continue
		}
		common.GCD(nil, nil, num, shared)
		rats[j] = big.NewRat(1, 1) // whose Num and Denom are references
		rats[j].Num().Quo(num, &common)
		rats[j].Denom().Quo(x.den, &common)
		if err := meter.Spend(cost); err != nil {
			return nil, err
		}
	}
	return rats, meter.Flush()
}

// productCost estimates the work of one product modulo m.
func productCost(m *big.Int) int64 {
	words := int64(m.BitLen() / 64)
	return 100 + 2*words*min(words, 200)
}
