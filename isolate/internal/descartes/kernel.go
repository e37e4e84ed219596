package descartes

//go:generate go run -C _asm . ../kernel_amd64.s

// addAheadGeneric adds z[i+stride] to z[i], for each i in ascending order that
// has such an element. The stride is positive.
func addAheadGeneric(z []int64, stride int) {
	if len(z) <= stride {
		return
	}
	ahead := z[stride:]
	z = z[:len(ahead)]
	for i, v := range ahead {
		z[i] += v
	}
}

// rampAddGeneric sets z[i] to z[i]*((i+1)*step) + c, rounding each operation.
func rampAddGeneric(z []float64, step, c float64) {
	for i := range z {
		z[i] = float64(z[i]*(float64(i+1)*step)) + c
	}
}
