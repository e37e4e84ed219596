//go:build !purego

package descartes

import "golang.org/x/sys/cpu"

// wideLength is the length from which AVX-512 wins. On short vectors its longer
// scalar tail costs more than it saves. BenchmarkKernels measures it.
const wideLength = 192

// addAhead is addAheadGeneric.
func addAhead(z []int64, stride int) {
	switch {
	case len(z) <= stride:
	case cpu.X86.HasAVX512F && len(z) >= wideLength:
		addAheadAVX512(z, stride)
	case cpu.X86.HasAVX2:
		addAheadAVX2(z, stride)
	default:
		addAheadGeneric(z, stride)
	}
}

// rampAdd is rampAddGeneric, to the last bit.
func rampAdd(z []float64, step, c float64) {
	switch {
	case cpu.X86.HasAVX512F && len(z) >= wideLength:
		rampAddAVX512(z, step, c)
	case cpu.X86.HasAVX2:
		rampAddAVX2(z, step, c)
	default:
		rampAddGeneric(z, step, c)
	}
}

// The addAhead kernels need len(z) > stride.

//go:noescape
func addAheadAVX512(z []int64, stride int)

//go:noescape
func addAheadAVX2(z []int64, stride int)

//go:noescape
func rampAddAVX512(z []float64, step, c float64)

//go:noescape
func rampAddAVX2(z []float64, step, c float64)
