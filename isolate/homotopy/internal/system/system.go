package system

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/lanes"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// A Term is a term of a scaled equation. For every value of the parameters its
// coefficient is within Rad of Mid, and |Mid| + Rad is at most 2.
type Term struct {
	Exps     []int          // of the unknowns
	Factors  terms.Monomial // the same, without the zeros
	Degree   int
	Monomial int // its entry in the table
	Mid, Rad float64
	NonZero  bool // whether the coefficient is proved not to be zero

	exponent int   // before scaling, Mid and Rad stand for themselves times 2^exponent
	shift    int64 // after it, they enclose the exact coefficient times 2^shift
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

	Exact  []terms.Poly // the input
	Params isolate.Root

	// Products gives the factors of each entry of the table of monomials that
	// follows 1 and the unknowns.
	Products []lanes.Pair

	shortcut *shortcut // or nil
	paramBox interval.BigBox
	partials [][]Partial // for each entry of the Jacobian, by rows
}

// Partials returns the terms of the derivative of equation i by unknown j.
func (s *System) Partials(i, j int) []Partial { return s.partials[i*s.N+j] }

// Enclose returns the enclosure of params, which may be nil, as narrow as it
// can be made at the given precision.
func Enclose(ctx context.Context, params isolate.Root, prec uint) (interval.BigBox, error) {
	if params == nil {
		return nil, nil
	}
	box, _, err := isolate.EncloseLoosely(ctx, params, prec)
	if err != nil {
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
	reader, exact := NewReader(n+len(box)), make([]terms.Poly, n)
	for i, eq := range eqs {
		if exact[i], err = reader.Read(ctx, eq); err != nil {
			return nil, err
		}
	}
	if err := CheckSquare(reader, n); err != nil {
		return nil, err
	}
	return build(ctx, exact, params, box)
}

// build makes the system of some exact equations. The box encloses params.
func build(ctx context.Context, exact []terms.Poly, params isolate.Root, box interval.BigBox) (_ *System, err error) {
	n := len(exact)
	size := int64(0) // of the dense exponents, which the rest of the work follows
	for _, eq := range exact {
		size += int64(len(eq) * (n + 100))
	}
	if err := cmp.Or(work.Spend(ctx, 30*size+int64(n*n*n)), work.Reserve(ctx, 8*size)); err != nil {
		return nil, err
	}
	s := &System{N: n, Equations: make([][]Term, n), Degrees: make([]int, n), Exact: exact, Params: params, paramBox: box}
	for i := range s.Exact {
		if s.Equations[i], err = collect(ctx, exact[i], n, box); err != nil {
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
	slots := 16*n*n + 200*n + 6*int64(s.Size) + 4*int64(len(s.Products))
	if slots > lanes.MaxSlots {
		return &InputError{-1, "the system has too many terms"}
	}
	return work.Reserve(ctx, slots*lanes.SlotBytes+8*n*min(n*n, int64(s.Size)))
}

// collect gathers the terms of p by their monomials in the n unknowns.
func collect(ctx context.Context, p terms.Poly, n int, params interval.BigBox) ([]Term, error) {
	dense, order, degrees := make([]int, n*len(p)), make([]int, len(p)), make([]int, len(p))
	exps := func(t int) []int { return dense[t*n:][:n:n] }
	for t := range p {
		unknowns, _ := p[t].Split(n)
		unknowns.Exponents(exps(t))
		order[t], degrees[t] = t, int(unknowns.Degree())
	}
	slices.SortFunc(order, func(a, b int) int {
		if degrees[a] != degrees[b] {
			return cmp.Compare(degrees[a], degrees[b])
		}
		return slices.Compare(exps(b), exps(a))
	})
	collected := make([]Term, 0, len(order))
	for len(order) > 0 {
		if len(collected)%256 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		first, count := order[0], 1
		for count < len(order) && slices.Equal(exps(order[count]), exps(first)) {
			count++
		}
		term := Term{Exps: exps(first), Degree: degrees[first], sources: order[:count]}
		term.Factors, _ = p[first].Split(n)
		if count == 1 && len(params) == 0 {
			term.setRational(p[first].Coeff)
		} else {
			sum := coefficient(p, term.sources, n, params, coefficientBits)
			if !sum.IsBounded() {
				return nil, &InputError{-1, "a power of a parameter overflows"}
			}
			term.setInterval(sum)
		}
		order = order[count:]
		if term.Mid != 0 || term.Rad != 0 {
			collected = append(collected, term)
		}
	}
	return collected, nil
}

// Coefficients encloses those of the terms, without the scaling.
func (s *System) Coefficients(ctx context.Context, prec uint) ([][]interval.Big, error) {
	params, err := Enclose(ctx, s.Params, prec)
	if err != nil {
		return nil, err
	}
	if len(params) != len(s.paramBox) {
		return nil, &InputError{-1, "the number of parameters has changed"}
	}
	coeffs := make([][]interval.Big, s.N)
	for i, eq := range s.Equations {
		for _, t := range eq {
			if err := work.Spend(ctx, 1000); err != nil {
				return nil, err
			}
			coeffs[i] = append(coeffs[i], coefficient(s.Exact[i], t.sources, s.N, params, prec))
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
	table := terms.Table{ProductsOnly: true}
	for j := range s.N {
		table.Number(terms.Monomial{{Variable: j, Exponent: 1}})
	}
	s.partials = make([][]Partial, s.N*s.N)
	for i, eq := range s.Equations {
		for k := range eq {
			if err := ctx.Err(); err != nil {
				return err
			}
			t := &eq[k]
			t.Monomial = table.Number(t.Factors)
			for j, f := range t.Factors {
				entry := i*s.N + f.Variable
				s.partials[entry] = append(s.partials[entry], Partial{k, table.Derivative(t.Factors, j)})
			}
			s.Size += 1 + len(t.Factors)
			s.Seed = mix(mix(s.Seed, uint64(t.Monomial)<<24|uint64(t.Degree)), math.Float64bits(t.Mid))
		}
	}
	for _, e := range table.Entries[s.N:] {
		s.Products = append(s.Products, lanes.Pair{A: e.Left, B: e.Right})
	}
	return nil
}

// mix is one round of a hash.
func mix(hash, word uint64) uint64 {
	hash = (hash ^ word) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}
