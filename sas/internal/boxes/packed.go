package boxes

import (
	"encoding/binary"
	"math/big"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/sas/internal/ranges"
)

// A packed holds the bounded sides of a box, and the coordinates that are known, in a
// tenth of the memory that they take as values. There can be millions of solutions.
//
// For each side it has the precision, the ends as integers times powers of two, and
// then the denominator of the coordinate, or 0, and its numerator.
type packed []byte

func pack(sides interval.BigBox, exact []*big.Rat) packed {
	var (
		p        = make([]byte, 0, 512)
		mantissa big.Int
	)
	for i, x := range sides {
		p = binary.AppendUvarint(p, uint64(x.Prec()))
		for _, end := range []*big.Float{x.Inf(), x.Sup()} {
			bits := int(end.MinPrec())
			exponent := end.MantExp(end)
			end.SetMantExp(end, bits).Int(&mantissa)
			p = appendInt(binary.AppendVarint(p, int64(exponent)), &mantissa)
		}
		if exact[i] == nil {
			p = appendInt(p, mantissa.SetInt64(0))
		} else {
			p = appendInt(appendInt(p, exact[i].Denom()), exact[i].Num())
		}
	}
	return append(packed(nil), p...)
}

// appendInt writes the length of n in bytes, with its sign, and then those bytes.
func appendInt(p []byte, n *big.Int) []byte {
	length := (n.BitLen() + 7) / 8
	p = append(binary.AppendVarint(p, int64(n.Sign()*length)), make([]byte, length)...)
	n.FillBytes(p[len(p)-length:])
	return p
}

// unpack returns what pack was given.
func (p packed) unpack() (sides interval.BigBox, exact []*big.Rat) {
	for len(p) > 0 {
		prec, size := binary.Uvarint(p)
		p = p[size:]
		var ends [2]*big.Float
		for k := range ends {
			exponent, mantissa := p.varint(), p.integer()
			ends[k] = new(big.Float).SetInt(mantissa)
			ends[k].MantExp(ends[k])
			ends[k].SetMantExp(ends[k], exponent)
		}
		var coordinate *big.Rat
		if denominator := p.integer(); denominator.Sign() != 0 {
			coordinate = new(big.Rat).SetFrac(p.integer(), denominator)
		}
		sides, exact = append(sides, interval.BigBetween(ends[0], ends[1]).WithPrec(uint(prec))), append(exact, coordinate)
	}
	return sides, exact
}

func (p *packed) varint() int {
	n, size := binary.Varint(*p)
	*p = (*p)[size:]
	return int(n)
}

func (p *packed) integer() *big.Int {
	signed := p.varint()
	length := max(signed, -signed)
	n := new(big.Int).SetBytes((*p)[:length])
	if *p = (*p)[length:]; signed < 0 {
		n.Neg(n)
	}
	return n
}

// boxOf returns the box with some sides, of which those with a known coordinate are points.
func boxOf(sides interval.BigBox, exact []*big.Rat) (_ ranges.Box, err error) {
	box := make(ranges.Box, len(sides))
	for i, x := range sides {
		if exact[i] != nil {
			box[i] = ranges.Range{Lo: new(big.Rat).Set(exact[i]), Hi: new(big.Rat).Set(exact[i])}
		} else if box[i], err = ranges.Of(x); err != nil {
			return nil, err
		}
	}
	box.Compact()
	return box, nil
}
