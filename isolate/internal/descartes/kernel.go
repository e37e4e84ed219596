package descartes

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
