package enclosure

import (
	"encoding/binary"
	"math/big"

	"github.com/rootbox/rootbox/interval"
)

// A Packed holds a box in a fifth of the memory that it takes as a value. There can be
// millions of solutions, and each has several boxes. It is never changed in place.
//
// For each side it has the precision, and then each end: its form and, if that is
// finite, an exponent of two and an integer.
type Packed []byte

// The forms of an end.
const (
	finiteEnd = iota
	negativeInfinity
	positiveInfinity
)

// Pack returns a box in that form.
func Pack(box interval.BigBox) Packed {
	var (
		p        = make([]byte, 0, 512)
		mantissa big.Int
	)
	for _, x := range box {
		p = binary.AppendVarint(p, int64(x.Prec()))
		for _, end := range []*big.Float{x.Inf(), x.Sup()} {
			switch {
			case !end.IsInf():
				bits, exponent := int(end.MinPrec()), end.MantExp(end)
				end.SetMantExp(end, bits).Int(&mantissa)
				p = appendInt(binary.AppendVarint(binary.AppendVarint(p, finiteEnd), int64(exponent)), &mantissa)
			case end.Sign() < 0:
				p = binary.AppendVarint(p, negativeInfinity)
			default:
				p = binary.AppendVarint(p, positiveInfinity)
			}
		}
	}
	return append(Packed(nil), p...)
}

// appendInt writes the length of n in bytes, with its sign, and then those bytes.
func appendInt(p []byte, n *big.Int) []byte {
	length := (n.BitLen() + 7) / 8
	p = append(binary.AppendVarint(p, int64(n.Sign()*length)), make([]byte, length)...)
	n.FillBytes(p[len(p)-length:])
	return p
}

// Box returns what Pack was given, or nil if that had no sides.
func (p Packed) Box() (box interval.BigBox) {
	var lo, hi big.Float
	for len(p) > 0 {
		prec := p.varint()
		p.end(&lo)
		p.end(&hi)
		side := interval.BigBetween(&lo, &hi)
		if lo.Cmp(&hi) > 0 {
			side = side.ConstEmpty()
		}
		box = append(box, side.WithPrec(uint(prec)))
	}
	return box
}

func (p *Packed) varint() int {
	n, size := binary.Varint(*p)
	*p = (*p)[size:]
	return int(n)
}

// end reads one into x.
func (p *Packed) end(x *big.Float) {
	form := p.varint()
	if form != finiteEnd {
		x.SetInf(form == negativeInfinity)
		return
	}
	exponent, signed := p.varint(), p.varint()
	length := max(signed, -signed)
	var mantissa big.Int
	x.SetPrec(0).SetInt(mantissa.SetBytes((*p)[:length])).MantExp(x)
	x.SetMantExp(x, exponent)
	*p = (*p)[length:]
	if signed < 0 {
		x.Neg(x)
	}
}
