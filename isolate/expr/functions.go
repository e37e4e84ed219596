package expr

import (
	"fmt"
	"slices"

	"github.com/rootbox/rootbox/internal/elementary"
)

// An ArityError means that a kind of node cannot be made from so many arguments.
type ArityError struct {
	Op   Op
	Args int
}

func (e *ArityError) Error() string {
	return fmt.Sprintf("expr: a node of kind %v cannot be made from %d arguments", e.Op, e.Args)
}

// Apply returns what the function or method for op returns for args. So
// Apply(e.Op(), e.Args()...) equals e, and with other arguments rewrites it. The
// error is an *ArityError if op takes none, or another number of them.
func Apply(op Op, args ...Expr) (Expr, error) {
	switch f := elementary.Function(op); {
	case op == OpSum:
		return Sum(args...), nil
	case op == OpProduct:
		return Product(args...), nil
	case op == OpNeg && len(args) == 1:
		return args[0].Neg(), nil
	case op == OpDiv && len(args) == 2:
		return args[0].Div(args[1]), nil
	case op == OpPow && len(args) == 2:
		return args[0].Pow(args[1]), nil
	case f.Valid() && len(args) == f.Facts().Arity:
		return apply(op, slices.Clone(args)...), nil
	}
	return Expr{}, &ArityError{Op: op, Args: len(args)}
}

// Sqrt returns the square root of e, defined where e >= 0.
func (e Expr) Sqrt() Expr { return apply(OpSqrt, e) }

// Cbrt returns the real cube root of e, which is defined for negative e too.
func (e Expr) Cbrt() Expr { return apply(OpCbrt, e) }

// Exp returns the exponential of e.
func (e Expr) Exp() Expr { return apply(OpExp, e) }

// Log returns the natural logarithm of e, defined where e > 0.
func (e Expr) Log() Expr { return apply(OpLog, e) }

// Log10 returns the decimal logarithm of e, defined where e > 0.
func (e Expr) Log10() Expr { return apply(OpLog10, e) }

// Log2 returns the binary logarithm of e, defined where e > 0.
func (e Expr) Log2() Expr { return apply(OpLog2, e) }

// Sin returns the sine of e.
func (e Expr) Sin() Expr { return apply(OpSin, e) }

// Cos returns the cosine of e.
func (e Expr) Cos() Expr { return apply(OpCos, e) }

// Tan returns the tangent of e, undefined at the odd multiples of pi/2.
func (e Expr) Tan() Expr { return apply(OpTan, e) }

// Cot returns the cotangent of e, undefined at the multiples of pi.
func (e Expr) Cot() Expr { return apply(OpCot, e) }

// Sec returns the secant of e, undefined at the odd multiples of pi/2.
func (e Expr) Sec() Expr { return apply(OpSec, e) }

// Csc returns the cosecant of e, undefined at the multiples of pi.
func (e Expr) Csc() Expr { return apply(OpCsc, e) }

// Asin returns the arcsine of e, defined where -1 <= e <= 1.
func (e Expr) Asin() Expr { return apply(OpAsin, e) }

// Acos returns the arccosine of e, defined where -1 <= e <= 1.
func (e Expr) Acos() Expr { return apply(OpAcos, e) }

// Atan returns the arctangent of e.
func (e Expr) Atan() Expr { return apply(OpAtan, e) }

// Atan2 returns the angle, in (-pi, pi], of the point with ordinate e and abscissa
// f, as math.Atan2(e, f) does. It is undefined at the origin.
func (e Expr) Atan2(f Expr) Expr { return apply(OpAtan2, e, f) }

// Sinh returns the hyperbolic sine of e.
func (e Expr) Sinh() Expr { return apply(OpSinh, e) }

// Cosh returns the hyperbolic cosine of e.
func (e Expr) Cosh() Expr { return apply(OpCosh, e) }

// Tanh returns the hyperbolic tangent of e.
func (e Expr) Tanh() Expr { return apply(OpTanh, e) }

// Asinh returns the inverse hyperbolic sine of e.
func (e Expr) Asinh() Expr { return apply(OpAsinh, e) }

// Acosh returns the inverse hyperbolic cosine of e, defined where e >= 1.
func (e Expr) Acosh() Expr { return apply(OpAcosh, e) }

// Atanh returns the inverse hyperbolic tangent of e, defined where -1 < e < 1.
func (e Expr) Atanh() Expr { return apply(OpAtanh, e) }

// Erf returns the error function of e.
func (e Expr) Erf() Expr { return apply(OpErf, e) }

// Erfc returns 1 - erf(e), and keeps its accuracy where that is tiny.
func (e Expr) Erfc() Expr { return apply(OpErfc, e) }

// Abs returns the absolute value of e.
func (e Expr) Abs() Expr { return apply(OpAbs, e) }

// Sign returns -1, 0 or 1, where e is negative, zero or positive.
func (e Expr) Sign() Expr { return apply(OpSign, e) }

// Min returns the lesser of e and f.
func (e Expr) Min(f Expr) Expr { return apply(OpMin, e, f) }

// Max returns the greater of e and f.
func (e Expr) Max(f Expr) Expr { return apply(OpMax, e, f) }
