package isolate

import (
	"context"
	"math/big"
	"sync"

	"github.com/rootbox/rootbox/internal/enclosure"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/effort"
	"github.com/rootbox/rootbox/isolate/internal/terms"
)

// Polynomials returns the function whose values are the n given polynomials.
// Their first n variables are its unknowns. Any after those are parameters,
// whose values are the coordinates of params, in order; params may be nil if
// there are none. Where params cannot be made narrow, what is proved about the
// function holds for every choice of the parameters in their narrowest box.
func Polynomials(eqs []Polynomial, params Root) (BigFunction, error) {
	if len(eqs) == 0 {
		return nil, inputErrorf("there are no equations")
	}
	s := &system{n: len(eqs), params: params}
	if params != nil {
		var err error
		if s.roughParams, _, err = EncloseLoosely(context.Background(), params, 64); err != nil {
			return nil, err
		}
	}
	var (
		table  terms.Table
		all    terms.Poly // of all the equations
		reader = newReader(s.n + len(s.roughParams))
	)
	for i, eq := range eqs {
		read, err := reader.Read(context.Background(), eq)
		if err != nil {
			return nil, err
		}
		for _, t := range read {
			s.values = append(s.values, summand{out: i, monomial: table.Number(t.Monomial), coeff: len(s.coeffs), times: 1})
			s.coeffs, s.degree = append(s.coeffs, t.Coeff), max(s.degree, t.Degree())
		}
		all = append(all, read...)
	}
	s.valueMonomials = len(table.Entries)
	for k, t := range all {
		for j, f := range t.Monomial {
			if f.Variable < s.n {
				s.slopes = append(s.slopes, summand{out: s.values[k].out*s.n + f.Variable, monomial: table.Derivative(t.Monomial, j), coeff: k, times: f.Exponent})
			}
		}
	}
	s.monomials = table.Entries
	s.float = newConstants(s, interval.Point(1), s.roughParams)
	s.doubles = sync.OnceValue(s.doubleCoeffs)
	return s, nil
}

// A system is the BigFunction of a list of polynomials.
type system struct {
	n              int
	coeffs         []*big.Rat
	degree         float64 // the highest total degree
	doubles        func() []double
	monomials      []terms.Entry
	valueMonomials int       // how many of them the values alone need
	values, slopes []summand // of the values and of the Jacobian matrix
	params         Root
	roughParams    interval.BigBox
	float          *constants[interval.Interval]

	mu     sync.Mutex
	recent [8]*constants[interval.Big] // at the last few precisions
	oldest int
}

// A summand adds times * coeffs[coeff] * a monomial to the output numbered out.
type summand struct{ out, monomial, coeff, times int }

// constants holds the numbers of a system at one precision.
type constants[T interval.Number[T]] struct {
	one                    T
	values, slopes, params []T  // values and slopes run parallel to the summands
	wide                   bool // whether the parameters fall short of the precision
}

func newConstants[T interval.Number[T]](s *system, one T, params interval.BigBox) *constants[T] {
	c := &constants[T]{one: one, values: make([]T, len(s.values)), slopes: make([]T, len(s.slopes))}
	for i, r := range s.coeffs {
		c.values[i] = one.Const(r)
	}
	for i, t := range s.slopes {
		if c.slopes[i] = c.values[t.coeff]; t.times != 1 {
			c.slopes[i] = c.slopes[i].Mul(one.ConstInt(int64(t.times)))
		}
	}
	c.params = convert(one, params)
	return c
}

// constantsAt returns the constants at the given precision.
func (s *system) constantsAt(ctx context.Context, prec uint) (*constants[interval.Big], error) {
	s.mu.Lock()
	recent := s.recent
	s.mu.Unlock()
	for _, c := range recent {
		if c != nil && c.one.Prec() == prec {
			return c, nil
		}
	}
	var (
		params interval.BigBox
		wide   bool
	)
	if s.params != nil {
		// Enclose measures small coordinates absolutely; a product needs them relatively.
		smallest := 0
		for _, p := range s.roughParams {
			if !p.ContainsZero() {
				smallest = min(smallest, enclosure.Exponent(p))
			}
		}
		var err error
		if params, wide, err = EncloseLoosely(ctx, s.params, prec+uint(-smallest)); err != nil {
			return nil, err
		}
		if len(params) != len(s.roughParams) {
			return nil, inputErrorf("the number of parameters changed from %d to %d", len(s.roughParams), len(params))
		}
	}
	c := newConstants(s, bigOne(prec), params)
	c.wide = wide
	s.mu.Lock()
	defer s.mu.Unlock()
	s.recent[s.oldest], s.oldest = c, (s.oldest+1)%len(s.recent)
	return c, nil
}

func (s *system) Dim() int { return s.n }

// Price implements priced.
func (s *system) Price(prec uint) int64 { return 3 * int64(len(s.values)) * effort.Operation(prec) }

// stackMonomials is how many values of monomials are kept off the heap.
const stackMonomials = 256

func (s *system) Eval(x, value, jacobian []interval.Interval) bool {
	var room [stackMonomials]interval.Interval
	return evalSystem(context.Background(), s, s.float, x, value, jacobian, room[:])
}

func (s *system) EvalBig(x, value, jacobian []interval.Big) bool {
	return s.evalBig(context.Background(), x, value, jacobian)
}

// evalBig is EvalBig. It gives the whole line and false if evalSystem fails or
// the parameters cannot be enclosed.
func (s *system) evalBig(ctx context.Context, x, value, jacobian []interval.Big) bool {
	c, err := s.constantsAt(ctx, precisionOf(x))
	if err == nil && evalSystem(ctx, s, c, x, value, jacobian, nil) {
		return true
	}
	for _, out := range [][]interval.Big{value, jacobian} {
		for i := range out {
			out[i] = interval.BigEntire()
		}
	}
	return false
}

// evalSystem reports false if a slice has the wrong length or ctx ended first.
func evalSystem[T interval.Number[T]](ctx context.Context, s *system, c *constants[T], x, value, jacobian, room []T) bool {
	if len(x) != s.n || len(value) != s.n || jacobian != nil && len(jacobian) != s.n*s.n {
		return false
	}
	list := s.monomials
	if jacobian == nil {
		list = list[:s.valueMonomials]
	}
	monomials := terms.Enclose(ctx, list, c.one, x, c.params, room)
	sum := func(out []T, summands []summand, coeffs []T) {
		clear(out)
		for i, t := range summands {
			if i%pollEvery == 0 && ctx.Err() != nil {
				return
			}
			out[t.out] = out[t.out].Add(coeffs[i].Mul(monomials[t.monomial]))
		}
	}
	sum(value, s.values, c.values)
	if jacobian != nil {
		sum(jacobian, s.slopes, c.slopes)
	}
	return ctx.Err() == nil
}
