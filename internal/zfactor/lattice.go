package zfactor

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/rootbox/rootbox/internal/work"
)

// errPrecision means that a lattice has outgrown machine numbers. Its rows are
// still a basis.
var errPrecision = errors.New("zfactor: the lattice needs more precision")

const (
	// maxEntry bounds the entries during a reduction, and maxReducedEntry after it.
	// The second leaves room for a digit times 2^20 columns.
	maxEntry        = 1 << 60
	maxReducedEntry = 1 << (40 - digitBits)
	// lovasz is the factor by which a swap must shorten an orthogonal vector's square.
	lovasz = 0.9
)

// A lattice is given by independent integer rows. Floating point only chooses the
// row operations, which are exact.
type lattice struct {
	rows [][]int64
	// The Gram-Schmidt coefficients and the squared lengths of the orthogonal vectors.
	mu      [][]float64
	squares []float64
}

// newLattice returns weight times the integer vectors of length n.
func newLattice(n int, weight int64) *lattice {
	l := &lattice{}
	for i := range n {
		l.rows = append(l.rows, make([]int64, n))
		l.rows[i][i] = weight
	}
	return l
}

// extend adds a coordinate, and the unit vector along it.
func (l *lattice) extend() {
	unit := make([]int64, len(l.rows[0])+1)
	unit[len(unit)-1] = 1
	for i, row := range l.rows {
		l.rows[i] = append(row, 0)
	}
	l.rows = append([][]int64{unit}, l.rows...)
}

func (l *lattice) sameColumn(i, j int) bool {
	for _, row := range l.rows {
		if row[i] != row[j] {
			return false
		}
	}
	return true
}

// shed passes to a sublattice that has every vector of at most the given squared
// length. A vector that involves the last row is no shorter than the part of that
// row which is orthogonal to the others, so a row can go if that part is too long.
func (l *lattice) shed(ctx context.Context, squaredLength int64) error {
	if err := l.reduce(ctx); err != nil {
		return err
	}
	if l.squares[len(l.rows)-1] > float64(squaredLength) {
		minors, err := l.gramMinors(ctx)
		if err != nil {
			return err
		}
		var limit big.Int
		for n := len(l.rows); n > 1 && minors[n].Cmp(limit.Mul(minors[n-1], big.NewInt(squaredLength))) > 0; n-- {
			l.rows = l.rows[:n-1]
		}
	}
	for _, row := range l.rows {
		if largest(row) > maxReducedEntry {
			return errPrecision
		}
	}
	return nil
}

func largest(row []int64) float64 {
	var most int64
	for _, x := range row {
		most = max(most, x, -x)
	}
	return float64(most)
}

// gramMinors returns the Gram determinant of the first k rows for each k, by
// Bareiss's elimination. Their ratios are the exact squares.
func (l *lattice) gramMinors(ctx context.Context) ([]*big.Int, error) {
	minors, gram := []*big.Int{big.NewInt(1)}, make([][]big.Int, len(l.rows))
	var s, t, u big.Int
	for i, row := range l.rows {
		gram[i] = make([]big.Int, i+1)
		for j := range gram[i] {
			entry := &gram[i][j]
			for c, x := range row {
				entry.Add(entry, u.Mul(s.SetInt64(x), t.SetInt64(l.rows[j][c])))
			}
			for k := range j {
				s.Sub(s.Mul(entry, minors[k+1]), t.Mul(&gram[i][k], &gram[j][k]))
				entry.QuoRem(&s, minors[k], &u)
			}
		}
		minors = append(minors, &gram[i][i])
		if err := work.Spend(ctx, int64(i)*int64(20*len(row)+i*(50+gram[i][i].BitLen()/8))); err != nil {
			return nil, err
		}
	}
	return minors, nil
}

// reduce is the algorithm of Lenstra, Lenstra and Lovász, with the floating-point
// orthogonalization of Schnorr and Euchner.
func (l *lattice) reduce(ctx context.Context) error {
	n := len(l.rows)
	l.squares, l.mu = make([]float64, n), make([][]float64, n)
	for i := range l.mu {
		l.mu[i] = make([]float64, i)
	}
	// Each swap divides a product of n Gram determinants, each of up to 120·n bits.
	steps := 2000 * int64(n) * int64(n)
	for k := 0; k < n; steps-- {
		if steps == 0 || !l.shorten(k) {
			return errPrecision
		}
		if err := work.Spend(ctx, 3*int64(k+1)*int64(len(l.rows[k]))); err != nil {
			return err
		}
		if k > 0 && l.squares[k] < (lovasz-l.mu[k][k-1]*l.mu[k][k-1])*l.squares[k-1] {
			l.rows[k-1], l.rows[k] = l.rows[k], l.rows[k-1]
			k--
		} else {
			k++
		}
	}
	return nil
}

// shorten subtracts from row k the nearest multiples of the earlier rows, and sets
// its Gram-Schmidt numbers. It reports false if the precision does not suffice.
func (l *lattice) shorten(k int) bool {
	const passes, nearHalf = 20, 0.55
	row, mu := l.rows[k], l.mu[k]
	for range passes {
		l.orthogonalize(k)
		changed := false
		for j := k - 1; j >= 0; j-- {
			if math.Abs(mu[j]) <= nearHalf {
				continue
			}
			multiple := math.Round(mu[j])
			if fits := math.Abs(multiple)*largest(l.rows[j])+largest(row) < maxEntry; !fits {
				return false
			}
			for c, x := range l.rows[j] {
				row[c] -= int64(multiple) * x
			}
			for i, m := range l.mu[j] {
				mu[i] -= multiple * m
			}
			changed = true
		}
		if !changed {
			return true
		}
	}
	return false
}

// orthogonalize sets the Gram-Schmidt numbers of row k from those of the earlier rows.
func (l *lattice) orthogonalize(k int) {
	mu, square := l.mu[k], dot(l.rows[k], l.rows[k])
	for j := range mu { // first the products with the orthogonal vectors
		product := dot(l.rows[k], l.rows[j])
		for i, m := range l.mu[j] {
			product -= m * mu[i]
		}
		mu[j] = product
	}
	for j, product := range mu {
		mu[j] = product / l.squares[j]
		square -= mu[j] * product
	}
	l.squares[k] = square
}

func dot(a, b []int64) float64 {
	sum := 0.0
	for i, x := range a {
		sum += float64(x) * float64(b[i])
	}
	return sum
}
