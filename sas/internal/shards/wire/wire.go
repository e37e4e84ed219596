// Package wire has the envelope and the encodings of the stored data of a solve in shards.
// docs/cluster.md specifies them. One function describes the fields of a type for both
// directions, so that its reader and its writer cannot disagree.
package wire

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

const (
	magic   = "RBXS"
	version = 1
	header  = len(magic) + 2
)

// A Kind says what a record holds.
type Kind byte

// The kinds.
const (
	Plan    Kind = 'P'
	Shard   Kind = 'S'
	Outcome Kind = 'O'
	Summary Kind = 'T'
)

func (k Kind) String() string {
	if name, ok := map[Kind]string{Plan: "a plan", Shard: "a shard", Outcome: "an outcome", Summary: "a summary"}[k]; ok {
		return name
	}
	return "something unknown"
}

// An ID is a SHA-256 hash. That of a record is its last bytes.
type ID [sha256.Size]byte

// IDOf returns the ID of a record that was written or read.
func IDOf(record []byte) ID { return ID(record[len(record)-sha256.Size:]) }

// Compare orders IDs.
func (id ID) Compare(other ID) int { return bytes.Compare(id[:], other[:]) }

// A Codec writes the fields that it is shown, or reads into them. While it writes it changes
// none. After a fault it reads nothing more.
type Codec struct {
	data    []byte // so far, or what is left
	reading bool
	err     error
}

// Bytes returns the encoding of some fields, without an envelope.
func Bytes(fields func(*Codec)) []byte {
	var c Codec
	fields(&c)
	return c.data
}

// Write returns a record.
func Write(kind Kind, fields func(*Codec)) []byte {
	c := Codec{data: append([]byte(magic), version, byte(kind))}
	fields(&c)
	sum := sha256.Sum256(c.data)
	return append(c.data, sum[:]...)
}

// Read fills in the fields from a record, which it does not keep.
func Read(record []byte, kind Kind, fields func(*Codec)) error {
	end := len(record) - sha256.Size
	switch {
	case !bytes.HasPrefix(record, []byte(magic)):
		return errors.New("it does not begin with " + magic + ", and so is of another format or was converted as text")
	case end < header || sha256.Sum256(record[:end]) != IDOf(record):
		return errors.New("its checksum is wrong, so it is corrupt or cut short")
	case record[len(magic)] != version:
		return fmt.Errorf("it has version %d, and this release reads version %d", record[len(magic)], version)
	case Kind(record[header-1]) != kind:
		return fmt.Errorf("it holds %v", Kind(record[header-1]))
	}
	c := Codec{data: record[header:end], reading: true}
	fields(&c)
	c.Require(len(c.data) == 0, "it has bytes after its last field")
	return c.err
}

// Require makes the reading fail, with a reason, unless a condition holds.
func (c *Codec) Require(holds bool, reason string) {
	if c.reading && !holds && c.err == nil {
		c.data, c.err = nil, errors.New(reason)
	}
}

// take returns the next n bytes, or zeros if there are too few.
func (c *Codec) take(n int) []byte {
	c.Require(n <= len(c.data), "a field is cut short")
	if c.err != nil {
		return make([]byte, n)
	}
	taken := c.data[:n]
	c.data = c.data[n:]
	return taken
}

func (c *Codec) unsigned(x *uint64) {
	if !c.reading {
		c.data = binary.AppendUvarint(c.data, *x)
		return
	}
	var size int
	*x, size = binary.Uvarint(c.data)
	c.Require(size > 0, "a number is cut short or too long")
	c.take(max(size, 0))
}

// Int is for an integer from lo to hi. After a fault it reads lo.
func Int[T ~int | ~int32 | ~int64](c *Codec, x *T, lo, hi T) {
	zigzag := uint64(int64(*x)<<1 ^ int64(*x)>>63)
	c.unsigned(&zigzag)
	if !c.reading {
		return
	}
	value := int64(zigzag>>1) ^ -int64(zigzag&1)
	c.Require(int64(lo) <= value && value <= int64(hi), "a number is out of range")
	*x = T(value)
	if c.err != nil {
		*x = lo
	}
}

// Count is for an integer that is not negative.
func (c *Codec) Count(x *int) { Int(c, x, 0, math.MaxInt) }

// List is for a length and that many elements, each of which takes a byte or more.
func List[S ~[]T, T any](c *Codec, list *S, element func(*T)) {
	n := len(*list)
	Int(c, &n, 0, len(c.data))
	if c.reading {
		const trusted = 512 // so that a false length costs little memory
		*list = slices.Grow(*list, min(n, trusted))
	}
	for i := 0; i < n && c.err == nil; i++ {
		if c.reading {
			*list = append(*list, *new(T))
		}
		element(&(*list)[i])
	}
}

// Text is for a length and that many bytes.
func (c *Codec) Text(text *string) {
	n := len(*text)
	Int(c, &n, 0, len(c.data))
	if c.reading {
		*text = string(c.take(n))
	} else {
		c.data = append(c.data, *text...)
	}
}

// ID is for a hash.
func (c *Codec) ID(id *ID) {
	if c.reading {
		*id = ID(c.take(len(id)))
	} else {
		c.data = append(c.data, id[:]...)
	}
}

// Float is for a finite number.
func (c *Codec) Float(x *float64) {
	if !c.reading {
		c.data = binary.LittleEndian.AppendUint64(c.data, math.Float64bits(*x))
		return
	}
	*x = math.Float64frombits(binary.LittleEndian.Uint64(c.take(8)))
	c.Require(math.Abs(*x) <= math.MaxFloat64, "a number is not finite")
}

// Box is for a bounded box. A side is its lower end and the number of steps from one float64 to
// the next that lead to its upper end, which is exact, and short if the side is narrow.
func (c *Codec) Box(box *interval.Box) {
	List(c, box, func(side *interval.Interval) {
		lo := atRank(rank(side.Inf()))
		steps := uint64(rank(side.Sup()) - rank(lo))
		c.Float(&lo)
		c.unsigned(&steps)
		c.Require(steps <= uint64(rank(math.MaxFloat64)-rank(lo)), "a side is not bounded")
		if c.reading {
			*side = interval.Between(lo, atRank(rank(lo)+int64(steps)))
		}
	})
}

// rank numbers the float64 values in their order. Both zeros have the rank 0.
func rank(x float64) int64 {
	magnitude := int64(math.Float64bits(math.Abs(x)))
	if x < 0 {
		return -magnitude
	}
	return magnitude
}

func atRank(r int64) float64 {
	if r < 0 {
		return -math.Float64frombits(uint64(-r))
	}
	return math.Float64frombits(uint64(r))
}
