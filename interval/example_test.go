package interval_test

import (
	"fmt"
	"math/big"

	"github.com/rootbox/rootbox/interval"
)

// Rump's expression is -0.827…, yet float64 gives about -1e21 without a warning.
// An enclosure shows how little is known, and more precision cures it.
func Example() {
	fmt.Printf("%.3g\n", rump(interval.Interval{}))
	fmt.Printf("%.20g\n", rump(interval.Big{}.WithPrec(128)))
	// Output:
	// [-5.91e+21, 4.73e+21]
	// [-0.82739605994682136815, -0.82739605994682136814]
}

// rump evaluates the expression in the arithmetic of its argument.
func rump[T interval.Number[T]](like T) T {
	n := like.ConstInt
	a, b := n(77617), n(33096)
	inner := n(11).Mul(a.Sqr()).Mul(b.Sqr()).Sub(b.Pown(6)).Sub(n(121).Mul(b.Pown(4))).Sub(n(2))
	sum := like.Const(big.NewRat(1335, 4)).Mul(b.Pown(6)).Add(a.Sqr().Mul(inner))
	return sum.Add(like.Const(big.NewRat(11, 2)).Mul(b.Pown(8))).Add(a.Div(b.Ldexp(1)))
}

func ExampleInterval_Add() {
	tenth := interval.FromRat(big.NewRat(1, 10)) // no float64 equals 1/10
	sum := tenth.Add(tenth).Add(tenth)
	fmt.Println(sum.Contains(big.NewRat(3, 10)))
	// Output: true
}

func ExampleInterval_DivPair() {
	x, y := interval.Between(1, 2), interval.Between(-4, 2)
	fmt.Println(x.Div(y))
	fmt.Println(x.DivPair(y))
	// Output:
	// [entire]
	// [-inf, -0.25] [0.5, inf]
}

func ExampleMonitor() {
	var m interval.Monitor[interval.Interval]
	fmt.Println(m.Sqrt(interval.Between(0, 4)), m.Continuous())
	fmt.Println(m.Sqrt(interval.Between(-1, 4)), m.Continuous())
	// Output:
	// [0, 2] true
	// [0, 2] false
}

func ExampleParse() {
	x, err := interval.Parse("[0.1, 0.2]")
	fmt.Println(x.Contains(big.NewRat(1, 10)), err)
	fmt.Printf("%v\n%.3f\n", x, x.Sin())
	// Output:
	// true <nil>
	// [0.09999999999999999, 0.20000000000000002]
	// [0.099, 0.199]
}

// e^(π √163) is famously close to an integer, and provably not one.
func ExampleBigPi() {
	pi := interval.BigPi(128)
	fmt.Printf("%.14f\n", pi.Mul(pi.ConstInt(163).Sqrt()).Exp())
	// Output: [262537412640768743.99999999999925, 262537412640768743.99999999999926]
}

func ExampleMatrix_Solve() {
	in := interval.Between
	m := interval.Matrix[interval.Interval]{Rows: 2, Cols: 2, Data: []interval.Interval{
		in(3.99, 4.01), in(1, 1),
		in(1, 1), in(3, 3),
	}}
	x, regular := m.Solve(interval.Box{in(1, 1), in(2, 2)})
	fmt.Printf("%.3f %v\n", x, regular)
	// Output: [[0.090, 0.092] [0.636, 0.637]] true
}

func ExampleApply() {
	small := interval.Apply(interval.Point(27), interval.Interval.Cbrt, interval.Big.Cbrt)
	long := interval.Apply(interval.Point(-8).Big(200), interval.Interval.Cbrt, interval.Big.Cbrt)
	fmt.Println(small.ContainsFloat(3), long.Interval().ContainsFloat(-2), long.Prec())
	// Output: true true 200
}
