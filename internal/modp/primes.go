package modp

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"math/bits"
	"math/rand/v2"
)

// PrimeBits is a lower bound on log2 of every prime that [Primes] yields.
const PrimeBits = 30

// A Seed collects an input so that random choices can depend on all of it. Every
// run then makes the same ones, and only a search over inputs can steer them. That
// takes seconds for one prime, so no conclusion may rest on one unless it is proved.
// The zero value is ready to use.
type Seed struct{ data []byte }

// Uint64 adds n to the input.
func (s *Seed) Uint64(n uint64) { s.data = binary.AppendUvarint(s.data, n) }

// Text adds a text to the input.
func (s *Seed) Text(text string) {
	s.Uint64(uint64(len(text)))
	s.data = append(s.data, text...)
}

// Int adds n to the input.
func (s *Seed) Int(n *big.Int) {
	size := (n.BitLen() + 7) / 8
	s.Uint64(uint64(size)<<2 | uint64(n.Sign()+1))
	s.data = append(s.data, make([]byte, size)...)
	n.FillBytes(s.data[len(s.data)-size:])
}

// Primes returns the stream that belongs to the input so far.
func (s *Seed) Primes() *Primes {
	sum := sha256.Sum256(s.data)
	return &Primes{
		source: *rand.NewPCG(binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])),
		seen:   map[uint32]struct{}{},
	}
}

// Primes is a repeatable stream of distinct random primes between 2^30 and
// 2^31, of which there are fifty million. It is not safe for concurrent use.
type Primes struct {
	source rand.PCG
	seen   map[uint32]struct{}
	forced []uint32 // still to come before the random ones
}

type forcedKey struct{}

// WithPrimes returns a context under which the streams of a computation start with
// the given primes, which lie between 2^30 and 2^31. Tests use it to put unlucky
// ones first.
func WithPrimes(ctx context.Context, primes ...uint32) context.Context {
	return context.WithValue(ctx, forcedKey{}, primes)
}

// Force puts the primes of [WithPrimes], if ctx has any, next in s. It returns s.
func (s *Primes) Force(ctx context.Context) *Primes {
	s.forced, _ = ctx.Value(forcedKey{}).([]uint32)
	return s
}

// Exclude keeps the stream from yielding the primes of some fields.
func (s *Primes) Exclude(fields ...Field) {
	for _, f := range fields {
		s.seen[f.p] = struct{}{}
	}
}

// Next returns the field of a prime that the stream has not yielded before.
func (s *Primes) Next() Field {
	for {
		n := uint32(s.source.Uint64()>>34) | 1<<PrimeBits | 1
		if len(s.forced) > 0 {
			n, s.forced = s.forced[0], s.forced[1:]
		}
		if !isPrime(n) {
			continue
		}
		if _, ok := s.seen[n]; !ok {
			s.seen[n] = struct{}{}
			return NewField(n)
		}
	}
}

// Len returns the number of primes that the stream has yielded or excluded.
func (s *Primes) Len() int { return len(s.seen) }

// Uint64 returns a random word from the same stream.
func (s *Primes) Uint64() uint64 { return s.source.Uint64() }

// isPrime decides an odd n with 61 < n < 2^31. No composite below 4,759,123,141
// is a strong pseudoprime to the bases 2, 7 and 61 (Jaeschke 1993).
func isPrime(n uint32) bool {
	if n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 || n%17 == 0 ||
		n%19 == 0 || n%23 == 0 || n%29 == 0 || n%31 == 0 || n%37 == 0 || n%41 == 0 {
		return false
	}
	f := NewField(n)
	twos := bits.TrailingZeros32(n - 1)
	for _, base := range [...]uint32{2, 7, 61} {
		x := f.Pow(base, uint64(n-1)>>twos)
		if x == 1 {
			continue
		}
		for i := 1; i < twos && x != n-1; i++ {
			x = f.Mul(x, x)
		}
		if x != n-1 {
			return false
		}
	}
	return true
}
