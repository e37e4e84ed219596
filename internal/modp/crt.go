package modp

import (
	"math/big"
	"math/bits"
)

// A CRT lifts residues modulo a fixed list of distinct primes to the integers,
// along a product tree. It is not safe for concurrent use: see [CRT.Clone].
type CRT struct {
	fields  []Field
	weights []uint32 // the inverse of modulus/p modulo each p
	root    *node
	half    *big.Int
	scratch []big.Int // two for each level of the tree
}

// A node covers fields[from:to]. A leaf covers one or two.
type node struct {
	from, to    int
	product     big.Int
	left, right *node
}

// NewCRT prepares lifting from the given fields, of which there is at least one.
func NewCRT(fields []Field) *CRT {
	c := &CRT{fields: append([]Field(nil), fields...), weights: make([]uint32, len(fields))}
	c.root = c.build(0, len(fields))
	c.half = new(big.Int).Rsh(&c.root.product, 1)
	c.weigh(c.root, big.NewInt(1))
	return c.Clone()
}

// Clone returns a copy for another goroutine. It shares the tree.
func (c *CRT) Clone() *CRT {
	d := *c
	d.scratch = make([]big.Int, 2*bits.Len(uint(len(c.fields)))+2)
	return &d
}

func (c *CRT) build(from, to int) *node {
	n := &node{from: from, to: to}
	if to-from <= 2 {
		product := uint64(1)
		for _, f := range c.fields[from:to] {
			product *= uint64(f.p)
		}
		n.product.SetUint64(product)
		return n
	}
	middle := from + (to-from+2)/4*2
	n.left, n.right = c.build(from, middle), c.build(middle, to)
	n.product.Mul(&n.left.product, &n.right.product)
	return n
}

// weigh sets the weights under n, given the product of the primes outside it.
func (c *CRT) weigh(n *node, outside *big.Int) {
	if n.left != nil {
		var t big.Int
		c.weigh(n.left, t.Mod(t.Mul(outside, &n.right.product), &n.left.product))
		c.weigh(n.right, t.Mod(t.Mul(outside, &n.left.product), &n.right.product))
		return
	}
	for i := n.from; i < n.to; i++ {
		f := c.fields[i]
		c.weights[i] = f.Inv(f.Mul(f.FromInt(outside), f.Reduce(n.product.Uint64()/uint64(f.p))))
	}
}

// Modulus returns the product of the primes. The caller must not change it.
func (c *CRT) Modulus() *big.Int { return &c.root.product }

// Lift sets z to the integer of least magnitude that is residues[i] modulo the
// i-th prime, and returns z.
func (c *CRT) Lift(z *big.Int, residues []uint32) *big.Int {
	sum, quotient := &c.scratch[0], &c.scratch[1]
	c.combine(sum, c.root, residues, c.scratch[2:])
	quotient.QuoRem(sum, &c.root.product, z)
	if z.Cmp(c.half) > 0 {
		z.Sub(z, &c.root.product)
	}
	return z
}

// combine sets z to the sum of residue * weight * n.product/p over n's primes.
func (c *CRT) combine(z *big.Int, n *node, residues []uint32, scratch []big.Int) {
	if n.left == nil {
		i := n.from
		sum := uint64(c.fields[i].Mul(residues[i], c.weights[i]))
		if n.to-i == 2 {
			g := c.fields[i+1]
			sum = sum*uint64(g.p) + uint64(g.Mul(residues[i+1], c.weights[i+1]))*uint64(c.fields[i].p)
		}
		z.SetUint64(sum)
		return
	}
	part, term := &scratch[0], &scratch[1]
	c.combine(part, n.left, residues, scratch[2:])
	z.Mul(part, &n.right.product)
	c.combine(part, n.right, residues, scratch[2:])
	z.Add(z, term.Mul(part, &n.left.product))
}
