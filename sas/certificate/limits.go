package certificate

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"math/bits"
)

// Limits bound what a certificate may cost. A field that is zero takes its default.
type Limits struct {
	Bytes  int64 // of its text; 64 MiB by default
	Steps  int64 // of work, each very roughly a nanosecond; 2^38 by default
	Memory int64 // about how many bytes the checker may hold; 2 GiB by default
	Bits   int64 // of precision, and of a number read or in a gcd; 2^22 by default
}

func (l Limits) withDefaults() Limits {
	or := func(given, fallback, most int64) int64 { return min(cmp.Or(given, fallback), most) }
	return Limits{or(l.Bytes, 1<<26, 1<<60), or(l.Steps, 1<<38, 1<<60), or(l.Memory, 1<<31, 1<<60), or(l.Bits, 1<<22, 1<<26)}
}

// Limits of the format, which keep all counts within 32 bits and all recursion shallow.
const (
	maxDegree    = 1 << 20
	maxVariables = 1 << 14
	maxDepth     = 200 // of nested conditions or proofs
)

// An InvalidError means that a certificate is malformed or does not prove its claim,
// which may be true all the same.
type InvalidError struct{ Reason string }

func (e *InvalidError) Error() string { return "the certificate is not valid: " + e.Reason }

// A LimitError means that a certificate was not judged, as that would pass the named
// field of [Limits].
type LimitError struct{ Limit string }

func (e *LimitError) Error() string { return "the certificate is over the limit on " + e.Limit }

// A checker counts the work of one check. Its methods end the check by a panic with a
// refusal, which [Check] returns as an error. So a method that returns has succeeded.
type checker struct {
	ctx    context.Context
	limits Limits
	report Report
	held   int64 // bytes
}

type refusal struct{ error }

// catchRefusal, when deferred, turns a refusal into an error.
func catchRefusal(err *error) {
	recovered := recover()
	if refused, ok := recovered.(refusal); ok {
		*err = refused.error
	} else if recovered != nil {
		panic(recovered)
	}
}

// require refuses the certificate unless ok.
func require(ok bool, format string, details ...any) {
	if !ok {
		panic(refusal{&InvalidError{fmt.Sprintf(format, details...)}})
	}
}

func within(ok bool, limit string) {
	if !ok {
		panic(refusal{&LimitError{limit}})
	}
}

func (c *checker) spend(steps int64) {
	before := c.report.Steps
	c.report.Steps += steps
	within(c.report.Steps <= c.limits.Steps, "Steps")
	if before>>16 != c.report.Steps>>16 && c.ctx.Err() != nil {
		panic(refusal{c.ctx.Err()})
	}
}

// hold accounts for memory, or for its release if bytes is negative.
func (c *checker) hold(bytes int64) {
	c.held += bytes
	within(c.held <= c.limits.Memory, "Memory")
	c.spend(max(bytes, 0) / 8)
}

// releaseTo forgets what was held since c.held had the given value.
func (c *checker) releaseTo(held int64) { c.held = held }

func bytesOf(numbers ...*big.Int) (bytes int64) {
	for _, x := range numbers {
		bytes += 48 + int64(x.BitLen()/8)
	}
	return bytes
}

// pay accounts for a product or a quotient of integers of the given lengths.
func (c *checker) pay(a, b int) {
	within(int64(max(a, b)) <= 8*c.limits.Bits, "Bits")
	long, short := int64(max(a, b)/64+1), int64(min(a, b)/64+1)
	if short > 64 { // Karatsuba's method takes less
		short = 8 << ((bits.Len64(uint64(short)) + 1) / 2)
	}
	c.spend(50 + long*short)
}

// product returns x*y, and pays for it.
func (c *checker) product(x, y *big.Int) *big.Int {
	c.pay(x.BitLen(), y.BitLen())
	return new(big.Int).Mul(x, y)
}

// gcd returns the greatest common divisor of x and y, and pays for it.
func (c *checker) gcd(x, y *big.Int) *big.Int {
	within(int64(max(x.BitLen(), y.BitLen())) <= c.limits.Bits, "Bits")
	c.spend(200 + 4*int64(x.BitLen()/64+1)*int64(y.BitLen()/64+8))
	return new(big.Int).GCD(nil, nil, x, y)
}
