// Owntype hands the package isolate two types of its own, and uses no other
// layer but interval. One lists the terms of a Legendre polynomial, whose roots
// are the nodes of Gaussian quadrature. The other evaluates Kepler's equation.
package main

import (
	"context"
	"fmt"
	"iter"
	"log"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
)

// legendre is 2^n times the Legendre polynomial of degree n.
type legendre int

// Terms makes it an isolate.Polynomial. No coefficient is ever stored.
func (n legendre) Terms() iter.Seq2[[]int, *big.Rat] {
	return func(yield func([]int, *big.Rat) bool) {
		for k := range int64(n/2 + 1) {
			c := new(big.Int).Binomial(int64(n), k)
			if c.Mul(c, new(big.Int).Binomial(2*(int64(n)-k), int64(n))); k%2 == 1 {
				c.Neg(c)
			}
			if !yield([]int{int(n) - 2*int(k)}, new(big.Rat).SetInt(c)) {
				return
			}
		}
	}
}

// kepler is E - e sin E - M, whose zero is the eccentric anomaly E of an orbit.
type kepler struct{ eccentricity, meanAnomaly *big.Rat }

// Dim, Eval and EvalBig make it an isolate.BigFunction.
func (kepler) Dim() int { return 1 }

func (k kepler) Eval(x, value, jacobian []interval.Interval) bool {
	return evalKepler(k, x, value, jacobian)
}

func (k kepler) EvalBig(x, value, jacobian []interval.Big) bool {
	return evalKepler(k, x, value, jacobian)
}

func evalKepler[T interval.Number[T]](k kepler, x, value, jacobian []T) (smooth bool) {
	anomaly := x[0]
	e := anomaly.Const(k.eccentricity)
	value[0] = anomaly.Sub(e.Mul(anomaly.Sin())).Sub(anomaly.Const(k.meanAnomaly))
	if jacobian != nil {
		jacobian[0] = anomaly.ConstInt(1).Sub(e.Mul(anomaly.Cos()))
	}
	return true
}

func main() {
	ctx := context.Background()
	show := func(name string, root isolate.Root) {
		box, err := root.Enclose(ctx, 120)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s % .30f\n", name, box[0].Mid())
	}

	nodes, err := isolate.RealRoots(ctx, legendre(5), isolate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, node := range nodes {
		show("node   ", node)
	}

	orbit := kepler{eccentricity: big.NewRat(1, 2), meanAnomaly: big.NewRat(1, 1)}
	anomaly, err := isolate.Certify(ctx, orbit, interval.Box{interval.Point(1)}.Big(53), isolate.Options{})
	if err != nil {
		log.Fatal(err)
	}
	show("anomaly", anomaly)
}
