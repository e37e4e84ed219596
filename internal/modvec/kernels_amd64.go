//go:build !purego

package modvec

import "golang.org/x/sys/cpu"

func best() level {
	switch {
	case cpu.X86.HasAVX512F:
		return avx512
	case cpu.X86.HasAVX2:
		return avx2
	}
	return generic
}

func sweep(l level, s *Sweep, from, to int) int {
	switch {
	case l == avx512 && s.Shared:
		return sweepSharedAVX512(s, from, to)
	case l == avx512:
		return sweepAVX512(s, from, to)
	case l == avx2 && s.Shared:
		return sweepSharedAVX2(s, from, to)
	case l == avx2:
		return sweepAVX2(s, from, to)
	}
	return sweepGeneric(s, from, to)
}

func scale(l level, z []uint32, x []Vec, c *Vec, m *Moduli) {
	switch l {
	case avx512:
		scaleAVX512(z, x, c, m)
	case avx2:
		scaleAVX2(z, x, c, m)
	default:
		scaleGeneric(z, x, c, m)
	}
}

func addMul(l level, z, x []uint32, c, ratio, p uint32) {
	switch {
	case l == avx512 && len(x) > 4:
		addMulAVX512(z, x, c, ratio, p)
	case l == avx2 && len(x) >= 8:
		n := len(x) &^ 7
		addMulAVX2(z, x[:n], c, ratio, p)
		addMulGeneric(z[n:], x[n:], c, ratio, p)
	default:
		addMulGeneric(z, x, c, ratio, p)
	}
}

func combine(l level, z *Vec, a []uint32, start, stride int, c []uint32, m *Modulus) {
	switch l {
	case avx512:
		combineAVX512(z, &a[start], stride, c, m)
	case avx2:
		combineAVX2(z, &a[start], stride, c, m)
	default:
		combineGeneric(z, a, start, stride, c, m)
	}
}

//go:noescape
func sweepAVX2(s *Sweep, from, to int) int

//go:noescape
func sweepSharedAVX2(s *Sweep, from, to int) int

//go:noescape
func scaleAVX2(z []uint32, x []Vec, c *Vec, m *Moduli)

//go:noescape
func addMulAVX2(z, x []uint32, c, ratio, p uint32)

//go:noescape
func combineAVX2(z *Vec, a *uint32, stride int, c []uint32, m *Modulus)

//go:noescape
func sweepAVX512(s *Sweep, from, to int) int

//go:noescape
func sweepSharedAVX512(s *Sweep, from, to int) int

//go:noescape
func scaleAVX512(z []uint32, x []Vec, c *Vec, m *Moduli)

//go:noescape
func addMulAVX512(z, x []uint32, c, ratio, p uint32)

//go:noescape
func combineAVX512(z *Vec, a *uint32, stride int, c []uint32, m *Modulus)
