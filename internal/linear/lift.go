package linear

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A lifter solves the pivots' rows by Dixon's method (1982). If x is the solution
// of A·x = r modulo p, then (r - A·x)/p is a vector of integers, and the solution
// for that is the rest of x in base p. So one factorization yields every digit.
type lifter struct {
	*block
	factors *factorization
	prime   *big.Int
	limbs   []limbRow // the row of each step
	cost    int64     // of one digit
}

func newLifter(b *block, factors *factorization) *lifter {
	l := &lifter{block: b, factors: factors, prime: big.NewInt(int64(factors.field.Prime())), cost: 2 * factors.size}
	for _, s := range factors.steps {
		r := newLimbRow(b.rows[s.row])
		l.limbs, l.cost = append(l.limbs, r), l.cost+100+int64(len(r.limbs))*int64(20+len(r.columns))
	}
	return l
}

// solve returns the value of each step's column, or nil for zero, at which all
// rows vanish if they have the given constants and the free columns are zero. It
// returns ErrInconsistent if there are no such values.
func (l *lifter) solve(ctx context.Context, constants []*big.Int) ([]*big.Rat, error) {
	steps := l.factors.steps
	e := expansion{residual: make([]big.Int, len(steps)), modulus: big.NewInt(1)}
	for k, s := range steps {
		e.residual[k].Neg(constants[s.row])
	}
	for length := 3; ; length += length/4 + 1 {
		if err := l.extend(ctx, &e, length); err != nil {
			return nil, err
		}
		x, found, err := l.guess(ctx, &e)
		if err != nil {
			return nil, err
		}
		if !found {
			continue
		}
		failed, err := l.failedRows(ctx, x, constants)
		switch {
		case err != nil:
			return nil, err
		case slices.ContainsFunc(steps, func(s step) bool { return failed[s.row] }):
			continue
		case slices.Contains(failed, true):
			return nil, ErrInconsistent
		}
		byStep := vector{nums: make([]*big.Int, len(steps)), den: x.den}
		for k, s := range steps {
			byStep.nums[k] = x.nums[s.column]
		}
		return byStep.lowestTerms(ctx)
	}
}

// An expansion is the start of a solution in base p.
type expansion struct {
	digits   [][]uint32 // the lowest first, each by column
	modulus  *big.Int   // p to the number of digits
	residual []big.Int  // by step
	// sample is a weighted sum of the solution's entries. It shows cheaply when there
	// are enough digits, and has nearly all of the common denominator.
	sample big.Int
}

// extend computes digits until there are as many as length.
func (l *lifter) extend(ctx context.Context, e *expansion, length int) error {
	if err := work.Reserve(ctx, 4*int64(length-len(e.digits))*int64(len(l.unknowns))); err != nil {
		return err
	}
	sides := make([]uint32, len(e.residual))
	var product, scratch big.Int
	for len(e.digits) < length {
		for k := range sides {
			sides[k] = l.factors.field.FromInt(&e.residual[k])
		}
		digit := make([]uint32, len(l.unknowns))
		l.factors.solve(digit, sides)
		for k := range e.residual {
			r := &e.residual[k]
			r.QuoRem(r.Sub(r, l.limbs[k].times(&product, &scratch, digit)), l.prime, &scratch)
		}
		var sum uint64
		for column, d := range digit {
			sum += uint64(d) * uint64(1+uint32(column)*0x9e3779b9>>24)
		}
		e.sample.Add(&e.sample, product.Mul(scratch.SetUint64(sum), e.modulus))
		e.digits = append(e.digits, digit)
		e.modulus.Mul(e.modulus, l.prime)
		if err := work.Spend(ctx, l.cost); err != nil {
			return err
		}
	}
	return nil
}

// guess returns short fractions that have the expansion's digits, if it finds any.
func (l *lifter) guess(ctx context.Context, e *expansion) (x vector, found bool, err error) {
	meter, cost := work.NewMeter(ctx), productCost(e.modulus)
	_, den, found := modp.Rational(ctx, &e.sample, e.modulus)
	if err := work.Spend(ctx, 10*cost); err != nil || !found {
		return x, false, err
	}
	x = vector{nums: make([]*big.Int, len(l.unknowns)), den: den}
	half := new(big.Int).Rsh(e.modulus, 1)
	var value big.Int
	for column := range x.nums {
		if !slices.ContainsFunc(e.digits, func(digit []uint32) bool { return digit[column] != 0 }) {
			continue
		}
		num := new(big.Int).Mod(value.Mul(l.value(&value, e, column), x.den), e.modulus)
		if num.Cmp(half) > 0 {
			num.Sub(num, e.modulus)
		}
		if num.BitLen()+modp.Margin > e.modulus.BitLen() {
			var more *big.Int
			if num, more, found = modp.Rational(ctx, num, e.modulus); !found {
				return x, false, ctx.Err()
			}
			x.expand(more)
		}
		x.nums[column] = new(big.Int).Set(num) // without the room that the product took
		if err := meter.Spend(cost); err != nil {
			return x, false, err
		}
	}
	return x, true, meter.Flush()
}

// expand multiplies the numerators and the denominator by a factor.
func (x vector) expand(factor *big.Int) {
	x.den.Mul(x.den, factor)
	for _, num := range x.nums {
		if num != nil {
			num.Mul(num, factor)
		}
	}
}

// value sets z to the number with a column's digits, two at a time, and returns z.
func (l *lifter) value(z *big.Int, e *expansion, column int) *big.Int {
	p := l.prime.Uint64()
	var square, pair big.Int
	square.SetUint64(p * p)
	z.SetInt64(0)
	n := len(e.digits)
	if n%2 == 1 {
		n--
		z.SetUint64(uint64(e.digits[n][column]))
	}
	for ; n > 0; n -= 2 {
		pair.SetUint64(uint64(e.digits[n-1][column])*p + uint64(e.digits[n-2][column]))
		z.Add(z.Mul(z, &square), &pair)
	}
	return z
}

// A limbRow has its coefficients cut into signed limbs, so short that the product
// of a row of limbs with a digit fits an int64.
type limbRow struct {
	columns []int
	width   uint      // of a limb, in bits
	limbs   [][]int32 // the lowest first
}

func newLimbRow(r row) limbRow {
	cut := limbRow{columns: r.columns, width: uint(32 - bits.Len(uint(len(r.columns))))}
	for k, c := range r.coeffs {
		var magnitude big.Int
		magnitude.SetBits(c.Bits())
		for bit := range uint(c.BitLen()) {
			limb := int(bit / cut.width)
			if limb == len(cut.limbs) {
				cut.limbs = append(cut.limbs, make([]int32, len(r.columns)))
			}
			cut.limbs[limb][k] += int32(c.Sign()) * int32(magnitude.Bit(int(bit))) << (bit % cut.width)
		}
	}
	return cut
}

// times sets z to the product of the row with a digit, and returns z.
func (r *limbRow) times(z, scratch *big.Int, digit []uint32) *big.Int {
	z.SetInt64(0)
	for _, limb := range slices.Backward(r.limbs) {
		var sum int64
		for k, column := range r.columns {
			sum += int64(limb[k]) * int64(digit[column])
		}
		z.Add(z.Lsh(z, r.width), scratch.SetInt64(sum))
	}
	return z
}
