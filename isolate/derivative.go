package isolate

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate/internal/effort"
	"github.com/rootbox/rootbox/isolate/internal/sparse"
)

// A linearMap is a set of square matrices, held in whatever form.
type linearMap[T interval.Number[T]] interface {
	// MulVec encloses the products of its members and those of x.
	MulVec(x interval.Vector[T]) interval.Vector[T]
	// Price is the work of that, in the units of work.Spend.
	Price() int64
}

// A derivative encloses a Jacobian matrix on a box. Its methods report false if they
// fail, as they do once ctx has ended.
type derivative[T interval.Number[T]] interface {
	// invert returns a real matrix near the inverse of the center.
	invert(ctx context.Context) (linearMap[T], bool)
	// defect returns I - y times the derivative, for a y from one of the same type.
	defect(ctx context.Context, y linearMap[T]) (linearMap[T], bool)
}

// A denseMatrix is both a derivative and a linearMap, at any precision.
type denseMatrix[T interval.Number[T]] struct{ interval.Matrix[T] }

func (m denseMatrix[T]) Price() int64 {
	return 2 * int64(len(m.Data)) * effort.Operation(precisionOf(m.Row(0)))
}

func (m denseMatrix[T]) invert(ctx context.Context) (linearMap[T], bool) {
	y, ok := m.ApproxInverseContext(ctx)
	return denseMatrix[T]{y}, ok
}

func (m denseMatrix[T]) defect(ctx context.Context, y linearMap[T]) (linearMap[T], bool) {
	defect, ok := defectOf(ctx, y.(denseMatrix[T]).Matrix, m.Matrix)
	return denseMatrix[T]{defect}, ok
}

// reserveDense declares the matrices of a dense Krawczyk test in n unknowns.
func reserveDense(ctx context.Context, n int, prec uint) error {
	const matrices = 4
	return work.Reserve(ctx, int64(min(matrices*float64(n)*float64(n)*float64(effort.Bytes(prec)), 1<<62)))
}

// A sparseMatrix is a derivative in float64 whose inverse is a pair of sparse factors.
type sparseMatrix sparse.Matrix

func (m sparseMatrix) invert(ctx context.Context) (linearMap[interval.Interval], bool) {
	return sparse.Invert(ctx, sparse.Matrix(m))
}

func (m sparseMatrix) defect(ctx context.Context, y linearMap[interval.Interval]) (linearMap[interval.Interval], bool) {
	return y.(*sparse.Inverse).Defect(ctx, sparse.Matrix(m))
}

// A sparseFunction is a Function that can give its Jacobian matrix without the zeros.
type sparseFunction interface {
	EvalSparse(x, value []interval.Interval) (jacobian sparse.Matrix, smooth bool)
}

// sparseJacobian is the differentiate of an evaluator that takes only sparse matrices.
func sparseJacobian(f Function, x, value interval.Box) (derivative[interval.Interval], bool) {
	var (
		m      sparse.Matrix
		smooth bool
	)
	if g, ok := f.(sparseFunction); ok {
		m, smooth = g.EvalSparse(x, value)
	} else {
		entries := make([]interval.Interval, len(x)*len(x))
		smooth = f.Eval(x, value, entries)
		m = sparse.FromDense(len(x), entries)
	}
	for _, r := range m {
		smooth = smooth && interval.Box(r.Coefs).IsBounded()
	}
	return sparseMatrix(m), smooth && sparse.Suits(len(m), m.Entries())
}
