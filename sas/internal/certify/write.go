package certify

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/f4"
	"github.com/rootbox/rootbox/internal/zpoly"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// This file writes the parts of a certificate.

var relationNames = map[pieces.Relation]string{pieces.Equal: "=", pieces.NotEqual: "!=", pieces.Greater: ">", pieces.GreaterEqual: ">="}

func writeConditions(list []condition) []certificate.Condition {
	written := []certificate.Condition{}
	for _, c := range list {
		if !c.isOr {
			written = append(written, certificate.Condition{Polynomial: writePoly(c.Poly), Relation: relationNames[c.Relation]})
			continue
		}
		or := certificate.Condition{Relation: "or"}
		for _, alternative := range c.alternatives {
			or.Alternatives = append(or.Alternatives, writeConditions(alternative))
		}
		written = append(written, or)
	}
	return written
}

// writePower returns the text that multiplies by a power of a variable.
func writePower(variable, exponent int) string {
	switch exponent {
	case 0:
		return ""
	case 1:
		return "*v" + strconv.Itoa(variable)
	}
	return "*v" + strconv.Itoa(variable) + "^" + strconv.Itoa(exponent)
}

func writeTerms(terms []string) string {
	if len(terms) == 0 {
		return "0"
	}
	return strings.Join(terms, " ")
}

// writePoly writes a polynomial with integer coefficients.
func writePoly(p poly.Poly) string {
	var terms []string
	for powers, c := range p.SparseTerms() {
		term := c.RatString()
		for _, w := range powers {
			term += writePower(w.Var, w.Exp)
		}
		terms = append(terms, term)
	}
	return writeTerms(terms)
}

func writeUnivariate(u zpoly.Poly) string {
	var terms []string
	for k, c := range slices.Backward(u) {
		if c.Sign() != 0 {
			terms = append(terms, c.String()+writePower(0, k))
		}
	}
	return writeTerms(terms)
}

func writeRounds(rounds []f4.Round) []certificate.Round {
	write := func(multiples []f4.Multiple) (texts []string) {
		for _, m := range multiples {
			text := "f" + strconv.Itoa(m.Poly)
			for v, e := range m.Factor {
				text += writePower(v, int(e))
			}
			texts = append(texts, text)
		}
		return texts
	}
	var written []certificate.Round
	for _, r := range rounds {
		written = append(written, certificate.Round{Pivots: write(r.Pivots), Rows: write(r.Rows)})
	}
	return written
}

// discAround returns the disc with the midpoints of some sides as its centre, and the
// radii 2^exponents. A real disc has no imaginary sides.
func discAround(exponents []int, re, im []interval.Big) certificate.Disc {
	const spareBits = 8 // of the centre, beyond the least radius
	disc := certificate.Disc{Scale: max(spareBits-slices.Min(exponents), 0)}
	midpoint := func(x interval.Big) string {
		n, _ := x.Ldexp(disc.Scale).Mid().Int(nil)
		return n.String()
	}
	for v, exponent := range exponents {
		disc.Radii = append(disc.Radii, new(big.Int).Lsh(big.NewInt(1), uint(exponent+disc.Scale)).String())
		disc.Real = append(disc.Real, midpoint(re[v]))
		if im != nil {
			disc.Imaginary = append(disc.Imaginary, midpoint(im[v]))
		}
	}
	return disc
}
