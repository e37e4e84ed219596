package interval_test

import "github.com/rootbox/rootbox/interval"

// A number has all the functions of both types.
type number[T any] interface {
	interval.Number[T]
	Hypot(y T) T
	Cbrt() T
	Expm1() T
	Log1p() T
	Cot() T
	Sec() T
	Csc() T
	Acot() T
	Coth() T
	Sech() T
	Csch() T
	Acoth() T
	Erf() T
	Erfc() T
}

// An op is an operation and the number of ulps by which a side of its result may
// exceed the narrowest. The keys of the tables are the names in IEEE 1788.
type op[F any] struct {
	apply F
	ulps  int
}

func unaryOps[T number[T]]() map[string]op[func(T) T] {
	return map[string]op[func(T) T]{
		"neg": {T.Neg, 0}, "recip": {T.Recip, 0}, "sqr": {T.Sqr, 0}, "sqrt": {T.Sqrt, 0},
		"abs": {T.Abs, 0}, "sign": {T.Sign, 0}, "floor": {T.Floor, 0}, "ceil": {T.Ceil, 0}, "trunc": {T.Trunc, 0},
		"roundTiesToAway": {T.Round, 0}, "roundTiesToEven": {T.RoundToEven, 0},
		"exp": {T.Exp, 2}, "exp2": {T.Exp2, 2}, "exp10": {T.Exp10, 2},
		"log": {T.Log, 2}, "log2": {T.Log2, 2}, "log10": {T.Log10, 2},
		"sin": {T.Sin, 2}, "cos": {T.Cos, 2}, "tan": {T.Tan, 2},
		"asin": {T.Asin, 2}, "acos": {T.Acos, 2}, "atan": {T.Atan, 2},
		"sinh": {T.Sinh, 2}, "cosh": {T.Cosh, 2}, "tanh": {T.Tanh, 2},
		"asinh": {T.Asinh, 2}, "acosh": {T.Acosh, 2}, "atanh": {T.Atanh, 2},
		"cbrt": {T.Cbrt, 2}, "expm1": {T.Expm1, 2}, "logp1": {T.Log1p, 2},
		"cot": {T.Cot, 2}, "sec": {T.Sec, 2}, "csc": {T.Csc, 2},
		"coth": {T.Coth, 2}, "sech": {T.Sech, 2}, "csch": {T.Csch, 2},
		"acot": {T.Acot, 2}, "acoth": {T.Acoth, 2}, "erf": {T.Erf, 2}, "erfc": {T.Erfc, 2},
	}
}

func binaryOps[T number[T]]() map[string]op[func(T, T) T] {
	return map[string]op[func(T, T) T]{
		"add": {T.Add, 0}, "sub": {T.Sub, 0}, "mul": {T.Mul, 0}, "div": {T.Div, 0},
		"min": {T.Min, 0}, "max": {T.Max, 0}, "pow": {T.Pow, 2}, "atan2": {T.Atan2, 2},
		"hypot": {T.Hypot, 2},
	}
}

// reverseUlps is the "few units in the last place" of the reverse operations.
const reverseUlps = 4

// reverseOps has those of the functions of one argument. Each takes the result first.
func reverseOps[T number[T]]() map[string]op[func(c, x T) T] {
	return map[string]op[func(c, x T) T]{
		"sqrRev": {interval.SqrRev[T], 0}, "absRev": {interval.AbsRev[T], 0}, "coshRev": {interval.CoshRev[T], 2},
		"sinRev": {interval.SinRev[T], reverseUlps}, "cosRev": {interval.CosRev[T], reverseUlps}, "tanRev": {interval.TanRev[T], reverseUlps},
	}
}
