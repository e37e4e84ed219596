package interval

// The error function at any precision. With g(a) = e^-a² / √π, for a > 0,
//
//	erf a  = 2 g(a) Σ a (2a²)^k / (1·3···(2k+1))
//	erfc a ~ g(a)/a Σ 1·3···(2k-1) / (-2a²)^k
//
// The second series diverges, but a partial sum errs by less than the first term
// that it leaves out, and its least term is about e^-a².

// gauss encloses g(x).
func (x Big) gauss() Big { return x.Sqr().Neg().exp().Div(x.ConstPi().Sqrt()) }

// erfBits returns a little more than the number of bits that 1 - erf x cancels.
func (x Big) erfBits() float64 { return 1.4427*x.Sqr().Interval().hi + 8 }

// inTail reports whether the asymptotic series reaches the precision of x.
func (x Big) inTail() bool { return x.erfBits() > float64(x.bits())+16 }

// erfSeries encloses erf x for x >= 0 outside the tail.
func (x Big) erfSeries() Big {
	ratio := x.Sqr().Ldexp(1)
	// After term number halving, each is below half of the one before it. So it
	// exceeds the sum of all that follow.
	halving, prec := int64(ratio.Interval().hi)+1, int64(x.bits())
	sum, term := x, x
	for k := int64(1); ; k++ {
		if !x.spend(1) {
			return x.ConstEntire()
		}
		term = term.Mul(ratio).Div(x.ConstInt(2*k + 1))
		sum = sum.Add(term)
		if k >= halving && (term.magnitude() < sum.magnitude()-prec || k > halving+prec) {
			return sum.plusMinus(term).Mul(x.gauss()).Ldexp(1)
		}
	}
}

// erfcTail encloses erfc x for x > 0 in the tail.
func (x Big) erfcTail() Big {
	ratio := x.Sqr().Ldexp(1).Recip().Neg()
	leastTerm := x.Sqr().Interval().hi
	sum, term := x.ConstInt(1), ratio
	for k := int64(2); term.magnitude() > -int64(x.bits()) && float64(k) < leastTerm && x.spend(1); k++ {
		sum = sum.Add(term)
		term = term.Mul(ratio).Mul(x.ConstInt(2*k - 1))
	}
	return sum.plusMinus(term).Mul(x.gauss()).Div(x)
}

// erf encloses erf x for x >= 0.
func (x Big) erf() Big {
	switch {
	case x.IsZero():
		return x
	case x.inTail():
		return x.erfcTail().Neg().plus(1)
	}
	return x.erfSeries()
}

// erfc encloses 1 - erf x.
func (x Big) erfc() Big {
	switch {
	case !x.IsPositive():
		return x.Neg().erf().plus(1)
	case x.inTail():
		return x.erfcTail()
	}
	return x.WithPrec(x.bits() + uint(x.erfBits())).erfSeries().Neg().plus(1)
}

// Erf encloses the error function of every member of x: see [Interval.Erf].
func (x Big) Erf() Big { return x.rising(x.ConstEntire(), x.unit(), odd(Big.erf)) }

// Erfc encloses 1 - erf a for every a in x. It stays narrow where that is tiny.
func (x Big) Erfc() Big {
	return x.Neg().rising(x.ConstEntire(), x.unit().plus(1), func(a Big) Big { return a.Neg().erfc() })
}
