package isolate

import "math/big"

// A factor is a positive power of one variable.
type factor struct{ variable, exponent int }

// readTerms calls visit with each non-zero term of p, and stops at the first
// error. The factors ascend by variable. Both arguments are valid only during
// the call.
func readTerms(p Polynomial, visit func(factors []factor, coeff *big.Rat) error) error {
	if p == nil {
		return inputErrorf("a polynomial is nil")
	}
	if failed, ok := p.(interface{ Err() error }); ok && failed.Err() != nil {
		return failed.Err()
	}
	terms := p.Terms()
	if terms == nil {
		return nil
	}
	var factors []factor
	for exponents, coeff := range terms {
		if coeff == nil {
			return inputErrorf("a coefficient is nil")
		}
		factors = factors[:0]
		for i, e := range exponents {
			if e < 0 {
				return inputErrorf("variable %d has the negative exponent %d", i+1, e)
			}
			if e > 0 {
				factors = append(factors, factor{i, e})
			}
		}
		if coeff.Sign() != 0 {
			if err := visit(factors, coeff); err != nil {
				return err
			}
		}
	}
	return nil
}

// variablesIn returns the number of variables up to the last that occurs.
func variablesIn(factors []factor) int {
	if len(factors) == 0 {
		return 0
	}
	return factors[len(factors)-1].variable + 1
}

// totalDegree returns the sum of the exponents, which an int might not hold.
func totalDegree(factors []factor) (degree float64) {
	for _, f := range factors {
		degree += float64(f.exponent)
	}
	return degree
}
