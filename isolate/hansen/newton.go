package hansen

import (
	"context"

	"github.com/rootbox/rootbox/interval"
)

// A Func encloses a function of one unknown and its derivative over x. It
// reports whether the function is defined and continuously differentiable on all
// of x; if not, value must still enclose it wherever it is defined.
type Func[T interval.Number[T]] func(x T) (value, derivative T, smooth bool)

// A Zero is an interval that may hold zeros of a function.
type Zero[T interval.Number[T]] struct {
	Interval T
	// Unique reports that Interval holds exactly one zero, which is simple, for
	// every choice of the coefficients. Otherwise it may hold any number.
	Unique bool
}

// Zeros returns disjoint intervals, in ascending order, that hold every zero of
// f in start, which may be unbounded. It is Hansen's extended interval Newton
// method (Jäger and Ratz, Algorithm III), at the precision of start.
//
// It stops cutting a piece at opt.Accuracy, or when f varies less over the piece
// than it is uncertain at a point.
func Zeros[T interval.Number[T]](ctx context.Context, f Func[T], start T, opt Options) ([]Zero[T], error) {
	if f == nil {
		return nil, inputErrorf("the function is nil")
	}
	start = start.ConstBig(start.Big(start.Prec())) // a precision of 0 becomes the default
	found, err := search(ctx, start, 10, func(x, c T) sample[T] {
		value, slope, smooth := f(x)
		if !smooth {
			return sample[T]{value: value, atPoint: x.ConstEntire(), slope: x.ConstEntire()}
		}
		at, _, _ := f(c)
		value = value.Intersect(at.Add(slope.Mul(x.Sub(c))))
		noise := at.Width()
		return sample[T]{value, at, slope, value.Width().Precedes(noise.Add(noise.Ldexp(-3)))}
	}, opt)
	if err != nil {
		return nil, err
	}
	return flagUnique(ctx, found, f, start)
}

// PolynomialZeros is [Zeros] for a polynomial over the whole line. It starts from
// [Univariate.RootBound].
func PolynomialZeros[T interval.Number[T]](ctx context.Context, p Univariate[T], opt Options) ([]Zero[T], error) {
	line := p.line()
	found, err := p.zerosIn(ctx, line, true, opt)
	if err != nil {
		return nil, err
	}
	slope := p.Derivative()
	return flagUnique(ctx, found, func(x T) (T, T, bool) { return p.Eval(x), slope.enclose(ctx, x, x.Center()), true }, line)
}

// flagUnique tests each of the intervals, which hold all zeros of f in start.
//
// If f is strictly monotonic on y and changes its sign from end to end, y holds
// exactly one zero. If y lies in start and meets only one of the intervals, that
// zero is in this one.
func flagUnique[T interval.Number[T]](ctx context.Context, found []T, f Func[T], start T) (zeros []Zero[T], _ error) {
	var zero T
	for i, x := range found {
		unique := false
		margin := x.Width().Ldexp(-3).Add(x.Abs().Ldexp(1 - int(x.Prec())))
		for y, tries := x, 0; tries < 8 && !unique && y.IsBounded(); tries++ {
			if err := spend(ctx, 30, x.Prec()); err != nil {
				return nil, err
			}
			_, slope, smooth := f(y)
			if !smooth || slope.ContainsZero() || i > 0 && !y.Disjoint(found[i-1]) || i+1 < len(found) && !y.Disjoint(found[i+1]) {
				break
			}
			low, _, _ := f(y.Lower())
			high, _, _ := f(y.Upper())
			if slope.IsNegative() {
				low, high = high, low
			}
			unique = low.Precedes(zero) && zero.Precedes(high) && !low.IsEmpty() && !high.IsEmpty()
			y = x.Add(margin.Hull(margin.Neg())).Intersect(start)
			margin = margin.Ldexp(2)
		}
		zeros = append(zeros, Zero[T]{x, unique})
	}
	return zeros, nil
}
