//go:build !amd64 || purego

package modvec

func best() level { return generic }

func sweep(_ level, s *Sweep, from, to int) int { return sweepGeneric(s, from, to) }

func scale(_ level, z []uint32, x []Vec, c *Vec, m *Moduli) { scaleGeneric(z, x, c, m) }

func addMul(_ level, z, x []uint32, c, ratio, p uint32) { addMulGeneric(z, x, c, ratio, p) }

func combine(_ level, z *Vec, a []uint32, start, stride int, c []uint32, m *Modulus) {
	combineGeneric(z, a, start, stride, c, m)
}
