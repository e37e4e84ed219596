package modp

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootbox/rootbox/internal/modvec"
)

// digitBits is the size of the digits of a Table, which must be no larger than residues.
const digitBits = 31

// A Table holds integers that are to be reduced modulo many primes. Their digits
// form a matrix, whose product with the powers of the base is their residues. It
// is immutable. BenchmarkTable compares it with [Field.FromInt].
type Table struct {
	blocks   [][]uint32 // the interleaved digits of modvec.Lanes integers each
	negative []bool
	longest  int // in digits
}

// NewTable returns the table of some integers.
func NewTable(ints []*big.Int) *Table {
	t := &Table{negative: make([]bool, 0, len(ints))}
	for part := range slices.Chunk(ints, modvec.Lanes) {
		length := 0
		for _, n := range part {
			length = max(length, (n.BitLen()+digitBits-1)/digitBits)
		}
		block := make([]uint32, length*modvec.Lanes)
		for lane, n := range part {
			words := n.Bits()
			for k := 0; k*digitBits < n.BitLen(); k++ {
				at, shift := k*digitBits/bits.UintSize, k*digitBits%bits.UintSize
				digit := words[at] >> shift
				if at+1 < len(words) {
					digit |= words[at+1] << (bits.UintSize - shift)
				}
				block[k*modvec.Lanes+lane] = uint32(digit) & (1<<digitBits - 1)
			}
			t.negative = append(t.negative, n.Sign() < 0)
		}
		t.blocks, t.longest = append(t.blocks, block), max(t.longest, length)
	}
	return t
}

// Cost returns about the nanoseconds that Mod takes.
func (t *Table) Cost() int64 {
	return 100 + int64(t.longest)*int64(5+len(t.blocks)) + 5*int64(len(t.negative))
}

// Mod returns the integers modulo an odd prime.
func (t *Table) Mod(f Field) []uint32 {
	powers, power := make([]uint32, t.longest), uint32(1)
	for k := range powers {
		powers[k], power = power, f.Reduce(uint64(power)<<digitBits)
	}
	m, residues := modvec.NewModulus(f.p), make([]uint32, len(t.blocks)*modvec.Lanes)
	for i, block := range t.blocks {
		m.Combine((*modvec.Vec)(residues[i*modvec.Lanes:]), block, 0, modvec.Lanes, powers[:len(block)/modvec.Lanes])
	}
	for i, negative := range t.negative {
		if r := f.Neg(residues[i]); negative {
			residues[i] = r
		}
	}
	return residues[:len(t.negative)]
}
