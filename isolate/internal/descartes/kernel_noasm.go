package descartes

func addAhead(z []int64, stride int) { addAheadGeneric(z, stride) }
