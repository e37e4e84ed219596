//go:build !amd64 || purego

package descartes

func addAhead(z []int64, stride int) { addAheadGeneric(z, stride) }

func rampAdd(z []float64, step, c float64) { rampAddGeneric(z, step, c) }
