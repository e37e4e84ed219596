// Package elementary is the one table of the functions that an expression may
// call: their names, their domains and where they are not smooth. The reader, the
// expressions, their compiled form and the solver all take these facts from here.
//
// A new function needs a row here, a method in interval, an Op and a derivative in
// expr, a case in each switch of package tape, and a preimage in subdivision. The
// tests of those packages range over [All], and fail until it has them.
package elementary

import "iter"

// A Function is a real function of one or two arguments. Its value is that of its
// expr.Op, so either converts to the other.
type Function uint8

// The functions. A new one goes last, since the values are public.
const (
	Sqrt Function = iota + 9
	Exp
	Log
	Sin
	Cos
	Tan
	Atan
	Sinh
	Cosh
	Tanh
	Abs
	Sign
	Min
	Max
	Cbrt
	Asin
	Acos
	Atan2
	Asinh
	Acosh
	Atanh
	Log10
	Log2
	Cot
	Sec
	Csc
	Erf
	Erfc

	First = Sqrt
	Last  = Erfc
)

// An End limits the argument of a function from one side. The zero value is no
// limit. No function is smooth at an end.
type End struct {
	Exists bool
	At     int64
	Closed bool // the function is defined at the end itself
}

// A Break is the way in which a function fails to be analytic inside its domain.
type Break uint8

// The breaks. But for that of Atan2, each lies where the one argument is zero or
// where the two are equal.
const (
	NoBreak Break = iota
	Kink          // it is continuous there, with bounded slopes
	Cusp          // it is continuous there, with a vertical tangent
	Jump
)

// Facts describe a function.
type Facts struct {
	Name         string // in text
	Arity        int
	Lower, Upper End
	// Divisor is Sin or Cos for a function that has a pole at each zero of that,
	// and otherwise 0.
	Divisor Function
	// Punctured tells that it is undefined where both its arguments are zero.
	Punctured bool
	Break     Break
}

func open(at int64) End   { return End{Exists: true, At: at} }
func closed(at int64) End { return End{Exists: true, At: at, Closed: true} }

var table = [Last + 1]Facts{
	Sqrt:  {Name: "sqrt", Arity: 1, Lower: closed(0)},
	Exp:   {Name: "exp", Arity: 1},
	Log:   {Name: "log", Arity: 1, Lower: open(0)},
	Sin:   {Name: "sin", Arity: 1},
	Cos:   {Name: "cos", Arity: 1},
	Tan:   {Name: "tan", Arity: 1, Divisor: Cos},
	Atan:  {Name: "atan", Arity: 1},
	Sinh:  {Name: "sinh", Arity: 1},
	Cosh:  {Name: "cosh", Arity: 1},
	Tanh:  {Name: "tanh", Arity: 1},
	Abs:   {Name: "abs", Arity: 1, Break: Kink},
	Sign:  {Name: "sign", Arity: 1, Break: Jump},
	Min:   {Name: "min", Arity: 2, Break: Kink},
	Max:   {Name: "max", Arity: 2, Break: Kink},
	Cbrt:  {Name: "cbrt", Arity: 1, Break: Cusp},
	Asin:  {Name: "asin", Arity: 1, Lower: closed(-1), Upper: closed(1)},
	Acos:  {Name: "acos", Arity: 1, Lower: closed(-1), Upper: closed(1)},
	Atan2: {Name: "atan2", Arity: 2, Punctured: true, Break: Jump},
	Asinh: {Name: "asinh", Arity: 1},
	Acosh: {Name: "acosh", Arity: 1, Lower: closed(1)},
	Atanh: {Name: "atanh", Arity: 1, Lower: open(-1), Upper: open(1)},
	Log10: {Name: "log10", Arity: 1, Lower: open(0)},
	Log2:  {Name: "log2", Arity: 1, Lower: open(0)},
	Cot:   {Name: "cot", Arity: 1, Divisor: Sin},
	Sec:   {Name: "sec", Arity: 1, Divisor: Cos},
	Csc:   {Name: "csc", Arity: 1, Divisor: Sin},
	Erf:   {Name: "erf", Arity: 1},
	Erfc:  {Name: "erfc", Arity: 1},
}

// All yields every function, in order.
func All() iter.Seq[Function] {
	return func(yield func(Function) bool) {
		for f := First; f <= Last; f++ {
			if !yield(f) {
				return
			}
		}
	}
}

// Valid reports whether f is one of the functions.
func (f Function) Valid() bool { return First <= f && f <= Last }

// Facts returns the row of a valid f, which must not be changed.
func (f Function) Facts() *Facts { return &table[f] }

// Total reports whether a valid f is defined for all arguments.
func (f Function) Total() bool {
	facts := f.Facts()
	return !facts.Lower.Exists && !facts.Upper.Exists && facts.Divisor == 0 && !facts.Punctured
}
