package interval

import "math/big"

// Arithmetic lets poly.Eval enclose the values of a polynomial on a [Box]. It
// is a poly.Arithmetic over [Interval].
type Arithmetic struct{}

// Const returns [FromRat](c).
func (Arithmetic) Const(c *big.Rat) Interval { return FromRat(c) }

// Add returns x.Add(y).
func (Arithmetic) Add(x, y Interval) Interval { return x.Add(y) }

// Mul returns x.Mul(y).
func (Arithmetic) Mul(x, y Interval) Interval { return x.Mul(y) }

// Pown returns x.Pown(n), which is narrower than a product.
func (Arithmetic) Pown(x Interval, n int) Interval { return x.Pown(n) }

// A BigArithmetic is [Arithmetic] for a [BigBox]. Its value is the precision,
// in bits, to which coefficients are enclosed.
type BigArithmetic uint

// Const returns [BigFromRat](c, prec).
func (prec BigArithmetic) Const(c *big.Rat) Big { return BigFromRat(c, uint(prec)) }

// Add returns x.Add(y).
func (BigArithmetic) Add(x, y Big) Big { return x.Add(y) }

// Mul returns x.Mul(y).
func (BigArithmetic) Mul(x, y Big) Big { return x.Mul(y) }

// Pown returns x.Pown(n), which is narrower than a product.
func (BigArithmetic) Pown(x Big, n int) Big { return x.Pown(n) }
