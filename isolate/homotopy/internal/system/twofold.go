package system

import (
	"context"
	"math"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
)

// A Twofold evaluates a system in double-double arithmetic, at points that are
// float64. Cancellation in the values is what limits Newton's method and
// Krawczyk's test, so with these and a plain Jacobian both work until the
// condition number nears 2^53, and not only up to its square root.
//
// Each of its numbers takes two slots, as in lanes.Program.TwofoldDot.
type Twofold struct {
	sys *System
	// Tails[i][k] belongs to term k of equation i.
	Tails [][]Tail

	monomials, values int
	coeffs            []int // the first slot for each equation
}

// A Tail extends the coefficient of a [Term]: for every value of the parameters
// that is within Rad of Mid + Low. |Low| is at most 2^-51 |Mid|.
type Tail struct{ Low, Rad float64 }

// Twofold takes the slots for the evaluation. Each equation gets room for one
// more term, a constant.
func (s *System) Twofold(ctx context.Context, layout *lanes.Layout) (*Twofold, error) {
	exact, err := s.Coefficients(ctx, coefficientBits)
	if err != nil {
		return nil, err
	}
	t := &Twofold{sys: s, monomials: layout.Take(2 * (1 + s.N + len(s.Products))), values: layout.Take(2 * s.N)}
	for i, eq := range s.Equations {
		tails := make([]Tail, len(eq))
		for k, term := range eq {
			tails[k].Rad = term.Rad
			if term.shift != int64(int32(term.shift)) {
				continue
			}
			rest := exact[i][k].Ldexp(int(term.shift)).Sub(interval.Point(term.Mid).Big(coefficientBits)).Interval()
			if low := rest.Mid(); math.Abs(low) <= 0x1p-51*math.Abs(term.Mid) {
				tails[k].Low = low
			}
			tails[k].Rad = rest.Sub(interval.Point(tails[k].Low)).Mag()
			if tails[k].Rad > 0 {
				tails[k].Rad = max(tails[k].Rad, floor)
			}
		}
		t.Tails, t.coeffs = append(t.Tails, tails), append(t.coeffs, layout.Take(2*len(eq)+2))
	}
	return t, nil
}

// Fill sets the constants of a new memory.
func (t *Twofold) Fill(mem []lanes.Slot) {
	mem[t.monomials].Fill(1)
	for i, eq := range t.sys.Equations {
		for k := range eq {
			mem[t.Coefficient(i, k)].Fill(complex(eq[k].Mid, 0))
			mem[t.Coefficient(i, k)+1].Fill(complex(t.Tails[i][k].Low, 0))
		}
	}
}

// Coefficient returns the slot of the leading part of a coefficient, which a
// homotopy may replace. The one after an equation's last is an added constant.
func (t *Twofold) Coefficient(i, k int) int { return t.coeffs[i] + 2*k }

// Value returns the slot in which Emit leaves the value of equation i, rounded.
func (t *Twofold) Value(i int) int { return t.values + 2*i }

// Emit appends the evaluation at the unknowns of m.
func (t *Twofold) Emit(p *lanes.Program, m Monomials) {
	n := t.sys.N
	slot := func(entry int) int { return t.monomials + 2*entry }
	for j := range n {
		p.Copy(slot(1+j), m.Unknown(j))
	}
	for k, pair := range t.sys.Products {
		p.TwofoldDot(slot(1+n+k), []lanes.Pair{{A: slot(pair.A), B: slot(pair.B)}})
	}
	for i, eq := range t.sys.Equations {
		pairs := []lanes.Pair{{A: t.Coefficient(i, len(eq)), B: slot(0)}}
		for k := range eq {
			pairs = append(pairs, lanes.Pair{A: t.Coefficient(i, k), B: slot(eq[k].Monomial)})
		}
		p.TwofoldDot(t.Value(i), pairs)
	}
}
