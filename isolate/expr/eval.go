package expr

import (
	"fmt"
	"iter"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/internal/sparse"
	"github.com/rootbox/rootbox/isolate/internal/tape"
)

// A Domain says what is proved about where in a box an expression is defined.
// The values are ordered, so d >= Defined means defined on the whole box. With
// interval coefficients, a verdict holds for every choice of them.
type Domain uint8

// The verdicts.
const (
	Undefined = Domain(tape.Undefined) // defined at no point of the box
	Unknown   = Domain(tape.Unknown)   // nothing is proved
	Defined   = Domain(tape.Defined)   // defined and continuous on the whole box
	Smooth    = Domain(tape.Smooth)    // also analytic at each of its points
)

// String returns "undefined", "unknown", "defined" or "smooth".
func (d Domain) String() string {
	if d > Smooth {
		return "invalid"
	}
	return [...]string{"undefined", "unknown", "defined", "smooth"}[d]
}

// An Evaluator encloses the values and derivatives of a Program over boxes. It
// holds the results for the last box, so each goroutine needs its own.
type Evaluator[T interval.Number[T]] struct {
	m              *tape.Machine[T]
	dim            int
	entire         T
	differentiated bool
	row            []T
}

// NewEvaluator returns an Evaluator that computes with the type of like, at no
// less than its precision. The value of like does not matter.
func NewEvaluator[T interval.Number[T]](p *Program, like T) *Evaluator[T] {
	return &Evaluator[T]{m: tape.NewMachine(p.tape(), like), dim: p.Dim(), entire: like.ConstEntire()}
}

// Eval evaluates every expression over the box x. An unknown that has no side in
// it ranges over the whole line.
func (e *Evaluator[T]) Eval(x []T) {
	for len(x) < e.dim {
		x = append(slices.Clip(x), e.entire)
	}
	e.m.Run(x)
	e.differentiated = false
}

// Value encloses the i-th expression at every point of the last box where it is
// defined, and says where that is. The enclosure is empty if that is [Undefined].
func (e *Evaluator[T]) Value(i int) (T, Domain) {
	k := e.m.Outputs()[i]
	return e.m.Values[k], Domain(e.m.Domains[k])
}

// Gradient yields, in ascending order, the position of each unknown that the
// i-th expression depends on, with an enclosure of the derivative by it over
// the last box. Only if the expression is [Smooth] there do these bound its
// differences: tan has a positive derivative and yet falls across a pole.
//
// It is reverse-mode automatic differentiation, and takes time linear in the
// size of that one expression.
func (e *Evaluator[T]) Gradient(i int) iter.Seq2[int, T] {
	return func(yield func(int, T) bool) {
		if !e.differentiated {
			e.m.Differentiate()
			e.differentiated = true
		}
		columns := e.m.Columns(i)
		row := append(e.row[:0], make([]T, len(columns))...)
		e.row = nil // the loop's body may ask for another gradient
		e.m.Row(i, row)
		for j, column := range columns {
			if !yield(int(column), row[j]) {
				break
			}
		}
		e.row = row
	}
}

// A ShapeError means that a list does not have one entry for each unknown.
type ShapeError struct{ Entries, Unknowns int }

func (e *ShapeError) Error() string {
	return fmt.Sprintf("expr: %d expressions for %d unknowns", e.Entries, e.Unknowns)
}

// Function returns p as a function whose zeros can be certified. It fails with
// a *ShapeError unless there are as many expressions as unknowns. At a kink of
// abs, min or max, its Jacobian holds the derivatives on every side.
func (p *Program) Function() (isolate.BigFunction, error) {
	if p.Len() != p.Dim() {
		return nil, &ShapeError{Entries: p.Len(), Unknowns: p.Dim()}
	}
	return &function{p: p}, nil
}

type function struct {
	p          *Program
	small, big sync.Pool // of Evaluators
}

func (f *function) Dim() int { return f.p.Dim() }

// Price tells package isolate the work of one evaluation without derivatives.
func (f *function) Price(prec uint) int64 { return 2 * f.p.tape().Price(prec) }

func (f *function) Eval(x, value, jacobian []interval.Interval) bool {
	return evalDense(f.p, &f.small, interval.Interval{}, x, value, jacobian)
}

// EvalSparse is Eval with a Jacobian matrix that leaves out the zeros, for package isolate.
func (f *function) EvalSparse(x, value []interval.Interval) (jacobian sparse.Matrix, smooth bool) {
	e := evaluatorFrom(f.p, &f.small, interval.Interval{})
	defer f.small.Put(e)
	smooth = e.values(x, value)
	e.m.Differentiate()
	jacobian = make(sparse.Matrix, len(value))
	for i := range jacobian {
		columns := e.m.Columns(i)
		jacobian[i] = sparse.Row{Columns: columns, Coefs: make([]interval.Interval, len(columns))}
		e.m.Row(i, jacobian[i].Coefs)
	}
	return jacobian, smooth
}

func (f *function) EvalBig(x, value, jacobian []interval.Big) bool {
	var prec uint
	for _, side := range x {
		prec = max(prec, side.Prec())
	}
	// Long constants are computed under the tie of x, which may cut them short. So they
	// are not kept. They cost no more than the evaluation.
	const longestKept = 1 << 12
	if prec > longestKept {
		return evalDense(f.p, new(sync.Pool), x[0].WithPrec(prec), x, value, jacobian)
	}
	return evalDense(f.p, &f.big, interval.Big{}.WithPrec(prec), x, value, jacobian)
}

type pooled[T interval.Number[T]] struct {
	*Evaluator[T]
	prec uint
}

func evaluatorFrom[T interval.Number[T]](p *Program, pool *sync.Pool, like T) *pooled[T] {
	if e, ok := pool.Get().(*pooled[T]); ok && e.prec == like.Prec() {
		return e
	}
	return &pooled[T]{NewEvaluator(p, like), like.Prec()}
}

// values evaluates every expression over x, and reports whether all are smooth there.
func (e *pooled[T]) values(x, value []T) (smooth bool) {
	e.Eval(x)
	smooth = true
	for i, k := range e.m.Outputs() {
		value[i], smooth = e.m.Values[k], smooth && e.m.Lipschitz(k)
	}
	return smooth
}

func evalDense[T interval.Number[T]](p *Program, pool *sync.Pool, like T, x, value, jacobian []T) (smooth bool) {
	e := evaluatorFrom(p, pool, like)
	defer pool.Put(e)
	smooth = e.values(x, value)
	clear(jacobian)
	for i := 0; i < p.Len() && jacobian != nil; i++ {
		for j, derivative := range e.Gradient(i) {
			jacobian[i*p.Dim()+j] = derivative
		}
	}
	return smooth
}
