package linear

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
	"github.com/rootbox/rootbox/sas/internal/decide/simplex"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/formula"
)

// pin returns the literal x = value, and makes it imply the products of x: those
// of its powers too, which then have values.
func (s *solver) pin(x simplex.Var, value simplex.Number) cdcl.Lit {
	pinned := s.compare(offset(x, value), formula.Equal)
	if s.pinned[pinned] {
		return pinned
	}
	s.pinned[pinned] = true
	values := map[simplex.Var]simplex.Number{x: value}
	for powers := []simplex.Var{x}; len(powers) > 0; powers = powers[1:] {
		known := powers[0]
		for _, p := range s.byFactor[known] {
			other := p.x + p.y - known
			consequence := sum{terms: []simplex.Term{{Var: p.v, Coefficient: one}, {Var: other, Coefficient: values[known].Neg()}}}
			if _, done := values[p.v]; done {
				continue
			}
			if factor, constant := values[other]; constant {
				values[p.v] = factor.Mul(values[known])
				consequence, powers = offset(p.v, values[p.v]), append(powers, p.v)
			}
			s.require(pinned.Not(), s.compare(consequence, formula.LessEqual))
			s.require(pinned.Not(), s.compare(consequence, formula.GreaterEqual))
		}
	}
	return pinned
}

// Pin returns a solution of f, or nil if it proves that there is none.
//
// It assumes that each unknown of the [Cover] takes one of a few simple values,
// which makes f linear. If that fails, the unknowns that the refutation blames get
// more values (Borralleras, Lucas, Oliveras, Rodríguez-Carbonell and Rubio, 2012).
func Pin(ctx context.Context, f formula.Formula) (*witness.Witness, error) {
	s, err := newSolver(ctx, f)
	if err != nil {
		return nil, err
	}
	var domains []*domain
	enumerated := s.enumerated()
	for x, covered := range s.covered {
		if covered && !enumerated[simplex.Var(x)] {
			d := &domain{x: simplex.Var(x), values: s.mentioned[simplex.Var(x)]}
			if err := s.widen(ctx, d); err != nil {
				return nil, err
			}
			domains = append(domains, d)
		}
	}
	for {
		assumptions := make([]cdcl.Lit, len(domains))
		for i, d := range domains {
			assumptions[i] = d.assumed
		}
		solved, err := s.search.Solve(ctx, pinning{s}, assumptions...)
		if solved || err != nil {
			return s.witness, err
		}
		blamed := s.search.Blamed(assumptions)
		if len(blamed) == 0 {
			return nil, nil
		}
		for _, d := range domains {
			if !slices.Contains(blamed, d.assumed) {
				continue
			}
			s.require(d.assumed.Not())
			if err := s.widen(ctx, d); err != nil {
				return nil, err
			}
		}
	}
}

// enumerated tells the unknowns whose values a conjunct of the formula lists.
func (s *solver) enumerated() map[simplex.Var]bool {
	g, found := s.formula.Graph, map[simplex.Var]bool{}
	for _, r := range s.formula.Conjuncts() {
		excluded := []formula.Ref{r.Not()}
		if g.Kind(r) == formula.KindAnd {
			excluded = g.Operands(r)
		}
		x, _, _ := s.assignment(excluded[0].Not())
		isOther := func(negation formula.Ref) bool {
			y, _, ok := s.assignment(negation.Not())
			return !ok || y != x
		}
		found[x] = found[x] || !slices.ContainsFunc(excluded, isOther)
	}
	return found
}

// A domain is a set of values, to which an assumption confines an unknown.
type domain struct {
	x       simplex.Var
	values  []simplex.Number
	tried   int // how many of the simple values
	assumed cdcl.Lit
}

// widen adds the next simple values.
func (s *solver) widen(ctx context.Context, d *domain) error {
	for range max(2, d.tried/2) {
		d.values = append(d.values, simpleValue(d.tried))
		d.tried++
	}
	d.assumed = s.newLit()
	clause := []cdcl.Lit{d.assumed.Not()}
	for _, value := range d.values {
		const perValue, perLiteral = 2000, 3000
		literals := len(s.limits)
		clause = append(clause, s.pin(d.x, value))
		if err := work.Spend(ctx, perValue+perLiteral*int64(len(s.limits)-literals)); err != nil {
			return err
		}
	}
	s.require(clause...)
	return nil
}

// simpleValue returns the i-th of 0, 1, -1, 2, -2, 1/2, -1/2, 3, -3, 2/3, ..., in
// which every rational occurs once: they come from the tree of Calkin and Wilf.
func simpleValue(i int) simplex.Number {
	if i == 0 {
		return simplex.Number{}
	}
	path := big.NewInt(int64(i+1) / 2)
	numerator, denominator := int64(1), int64(1)
	for bit := path.BitLen() - 2; bit >= 0; bit-- {
		if path.Bit(bit) == 0 {
			numerator += denominator
		} else {
			denominator += numerator
		}
	}
	if i%2 == 0 {
		numerator = -numerator
	}
	return simplex.FromRat(big.NewRat(numerator, denominator))
}

// pinning is the theory under which every product is exact.
type pinning struct{ *solver }

// Decide implements cdcl.Theory.
func (p pinning) Decide(ctx context.Context, options []cdcl.Lit) (cdcl.Lit, error) {
	if len(options) > 0 {
		return p.choose(options), nil
	}
	_, failing, err := p.inspect(ctx)
	if err == nil && len(failing) > 0 {
		err = &work.FaultError{Message: "a product is wrong though one of its factors is pinned"}
	}
	return cdcl.None, err
}
