package poly

import (
	"math/big"
	"strconv"
)

// String returns p as text that [Ring.Parse] reads back, with its terms in
// falling lexicographic order: "x^2 - 3/2*x*y + 1".
func (p Poly) String() string {
	switch {
	case p.err != nil:
		return "<" + p.err.Error() + ">"
	case len(p.coef) == 0:
		return "0"
	}
	var (
		text []byte
		c    big.Rat
	)
	for i := range p.coef {
		switch negative := p.coef[i].Sign() < 0; {
		case i > 0 && negative:
			text = append(text, " - "...)
		case i > 0:
			text = append(text, " + "...)
		case negative:
			text = append(text, '-')
		}
		start := len(text)
		if size := c.Abs(setRatio(&c, p.coef[i], p.den)).RatString(); size != "1" || len(p.monos[i]) == 0 {
			text = append(text, size...)
		}
		for _, w := range p.monos[i] {
			if len(text) > start {
				text = append(text, '*')
			}
			text = append(text, p.ring.vars[w.variable()]...)
			if k := w.exponent(); k > 1 {
				text = strconv.AppendUint(append(text, '^'), uint64(k), 10)
			}
		}
	}
	return string(text)
}
