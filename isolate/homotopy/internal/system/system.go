package system

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
)

// A Term is a term of a scaled equation. For every value of the parameters its
// coefficient is within Rad of Mid, and |Mid| + Rad is at most 2.
type Term struct {
	Exps     []int // of the unknowns
	Degree   int
	Monomial int // its entry in the table
	Mid, Rad float64
	NonZero  bool // whether the coefficient is proved not to be zero

	exponent int   // before scaling, Mid and Rad stand for themselves times 2^exponent
	sources  []int // the terms of the exact equation that sum to this one
}

// A Partial is a term of a derivative.
type Partial struct {
	Term     int // the index of the term that it comes from
	Monomial int // the entry for that term's monomial divided by the unknown
}

// A System is a square system whose unknowns and equations are scaled by powers
// of two. It is not changed after New.
type System struct {
	N         int
	Equations [][]Term // distinct monomials, in ascending degree
	Degrees   []int    // 0 for an equation without terms
	Shifts    []int    // unknown j of the input is 2^Shifts[j] times ours
	Size      int      // the number of terms in the equations and the Jacobian
	Seed      uint64   // a hash of the input

	Exact  []Exact // the input
	Params isolate.Root

	// Products gives the factors of each entry of the table of monomials that
	// follows 1 and the unknowns.
	Products []lanes.Pair

	params   int
	partials []Partial
	starts   []int32 // of the partials of each entry of the Jacobian
}

// Partials returns the terms of the derivative of equation i by unknown j.
func (s *System) Partials(i, j int) []Partial {
	return s.partials[s.starts[i*s.N+j]:s.starts[i*s.N+j+1]]
}

// Enclose returns the enclosure of params, which may be nil, as narrow as it
// can be made at the given precision.
func Enclose(ctx context.Context, params isolate.Root, prec uint) (interval.BigBox, error) {
	if params == nil {
		return nil, nil
	}
	box, err := params.Enclose(ctx, prec)
	if _, wide := errors.AsType[*isolate.PrecisionError](err); err != nil && (!wide || box == nil) {
		return nil, err
	}
	if box.IsEmpty() || !box.IsBounded() {
		return nil, &InputError{-1, "a parameter is empty or unbounded"}
	}
	return box, nil
}

// coefficientBits is the precision at which coefficients are summed.
const coefficientBits = 128

// New reads a system. The variables after the first len(eqs) are enclosed by
// params.
func New(ctx context.Context, eqs []isolate.Polynomial, params isolate.Root) (*System, error) {
	n := len(eqs)
	if n > MaxUnknowns {
		return nil, &InputError{-1, fmt.Sprintf("there are more than %d unknowns", MaxUnknowns)}
	}
	box, err := Enclose(ctx, params, coefficientBits)
	if err != nil {
		return nil, err
	}
	s := &System{N: n, Equations: make([][]Term, n), Degrees: make([]int, n), Params: params, params: len(box)}
	if s.Exact, err = copyEquations(ctx, eqs, n+len(box)); err != nil {
		return nil, err
	}
	for i := range s.Exact {
		if s.Equations[i], err = collect(ctx, &s.Exact[i], n, box); err != nil {
			return nil, err
		}
		for _, t := range s.Equations[i] {
			s.Degrees[i] = t.Degree
		}
	}
	if err := s.scale(ctx); err != nil {
		return nil, err
	}
	if err := s.tabulate(ctx); err != nil {
		return nil, err
	}
	return s, s.reserve(ctx)
}

// reserve checks that the programs for s fit in memory. None has more slots than
// are counted here.
func (s *System) reserve(ctx context.Context) error {
	n := int64(s.N)
	slots := 8*n*n + 100*n + 4*int64(s.Size) + 2*int64(len(s.Products))
	if slots > lanes.MaxSlots {
		return &InputError{-1, "the system has too many terms"}
	}
	return work.Reserve(ctx, slots*lanes.SlotBytes+8*n*min(n*n, int64(s.Size)))
}

// collect gathers the terms of p by their monomials in the n unknowns.
func collect(ctx context.Context, p *Exact, n int, params interval.BigBox) ([]Term, error) {
	exps := func(t int) []int { return p.exps[t*p.width:][:n:n] }
	order, degrees := make([]int, len(p.coeffs)), make([]int, len(p.coeffs))
	for t := range order {
		order[t] = t
		for _, e := range exps(t) {
			degrees[t] += e
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		if degrees[a] != degrees[b] {
			return cmp.Compare(degrees[a], degrees[b])
		}
		return slices.Compare(exps(b), exps(a))
	})
	terms := make([]Term, 0, len(order))
	for len(order) > 0 {
		if len(terms)%256 == 255 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		first, count := order[0], 1
		for count < len(order) && slices.Equal(exps(order[count]), exps(first)) {
			count++
		}
		term := Term{Exps: exps(first), Degree: degrees[first], sources: order[:count]}
		if count == 1 && len(params) == 0 {
			term.setRational(&p.coeffs[first])
		} else {
			sum := p.sum(term.sources, params, coefficientBits)
			if !sum.IsBounded() {
				return nil, &InputError{-1, "a power of a parameter overflows"}
			}
			term.setInterval(sum)
		}
		if order = order[count:]; term.Mid != 0 || term.Rad != 0 {
			terms = append(terms, term)
		}
	}
	return terms, nil
}

// Coefficients encloses those of the terms, without the scaling.
func (s *System) Coefficients(ctx context.Context, prec uint) ([][]interval.Big, error) {
	params, err := Enclose(ctx, s.Params, prec)
	if err != nil {
		return nil, err
	}
	if len(params) != s.params {
		return nil, &InputError{-1, "the number of parameters has changed"}
	}
	coeffs := make([][]interval.Big, s.N)
	for i, eq := range s.Equations {
		for _, t := range eq {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			coeffs[i] = append(coeffs[i], s.Exact[i].sum(t.sources, params, prec))
		}
	}
	return coeffs, nil
}

func (t *Term) setRational(c *big.Rat) {
	t.NonZero = true
	if c.Num().BitLen() > 53 || !c.IsInt() && c.Denom().BitLen() > 53 {
		t.setInterval(interval.BigFromRat(c, coefficientBits))
		return
	}
	x := float64(c.Num().Int64())
	if !c.IsInt() {
		x /= float64(c.Denom().Int64())
		t.Rad = 0x1p-53
	}
	t.Mid, t.exponent = math.Frexp(x)
}

func (t *Term) setInterval(c interval.Big) {
	if c.IsZero() {
		return
	}
	// The lowest exponent of a big.Float has no negative in an int of 32 bits.
	t.NonZero, t.exponent = !c.ContainsZero(), max(c.Mag().MantExp(nil), -math.MaxInt32)
	x := c.Ldexp(-t.exponent).Interval()
	t.Mid = x.Mid()
	t.Rad = x.Sub(interval.Point(t.Mid)).Mag()
}

// tabulate builds the table of monomials, the Jacobian and the seed.
func (s *System) tabulate(ctx context.Context) error {
	table := newTable(s.N)
	exps := make([]int, s.N)
	s.starts = make([]int32, 1, s.N*s.N+1)
	for _, eq := range s.Equations {
		for t := range eq {
			if t%256 == 255 && ctx.Err() != nil {
				return ctx.Err()
			}
			copy(exps, eq[t].Exps)
			eq[t].Monomial = table.number(exps)
			s.Seed = mix(mix(s.Seed, uint64(eq[t].Monomial)<<24|uint64(eq[t].Degree)), math.Float64bits(eq[t].Mid))
		}
		for j := range s.N {
			for t := range eq {
				if eq[t].Exps[j] > 0 {
					copy(exps, eq[t].Exps)
					exps[j]--
					s.partials = append(s.partials, Partial{t, table.number(exps)})
					if len(s.partials)%256 == 0 && ctx.Err() != nil {
						return ctx.Err()
					}
				}
			}
			s.starts = append(s.starts, int32(len(s.partials)))
		}
		s.Size += len(eq)
	}
	s.Size += len(s.partials)
	s.Products = table.products
	return nil
}
