package syntax

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"
)

// A few characters can ask for a long number, as in 9^99999, so all arithmetic
// on constants draws on one allowance, which keeps time and memory linear in the
// text. Its unit is a digit that is stored, or about 10 ns.
const (
	allowancePerByte  = 64
	allowancePerLimit = 200    // times Limits.Digits
	digitsPerPass     = 32     // the digits that one unit copies or adds
	pairsPerProduct   = 20_000 // the pairs of digits that one unit multiplies
	pairsPerGCD       = 2_000  // the same for a greatest common divisor
)

func (p *parser[T]) spend(pos int, cost float64) {
	if p.allowance -= cost; p.allowance < 0 {
		p.exceed(pos, "Digits", p.limits.Digits, "the text computes too many long numbers for the limit of %d digits")
	}
}

// constant returns r as a value, which owns it.
func (p *parser[T]) constant(pos int, r *big.Rat) value[T] {
	v := value[T]{rat: r, size: unitSize}
	v.digits = max(lengths(r))
	p.checkDigits(pos, v.digits)
	return v
}

// smallIntegers is how many of the least whole numbers are built only once.
const smallIntegers = 32

// number returns the exact value of a tokNumber.
func (p *parser[T]) number(t token) value[T] {
	text := p.text[t.pos:t.end]
	if len(text) <= 19 && len(text) <= p.limits.Digits && skipDigits(text, 0) == len(text) {
		n, _ := strconv.ParseUint(text, 10, 64) // 19 digits always fit
		if n >= smallIntegers {
			return p.constant(t.pos, new(big.Rat).SetUint64(n))
		}
		if p.small[n] == nil {
			v := p.constant(t.pos, new(big.Rat).SetUint64(n))
			p.build(t.pos, &v)
			p.small[n] = &v
		}
		return *p.small[n]
	}
	exponent := 0.0
	if e := strings.IndexAny(text, "eE"); e >= 0 {
		p.noteExponent(t, e)
		digits := skipSign(text, e+1)
		exponent, _ = strconv.ParseFloat(text[digits:], 64) // +Inf if too large
		if digits > e+1 && text[e+1] != '+' {
			exponent = -exponent
		}
		text = text[:e]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	fraction = strings.TrimRight(fraction, "0")
	exponent -= float64(len(fraction))
	digits := strings.TrimLeft(whole+fraction, "0")
	p.checkDigits(t.pos, max(float64(len(digits))+max(exponent, 0), -exponent))
	r := new(big.Rat)
	setDigits(r.Num(), digits)
	if exponent != 0 {
		p.spend(t.pos, math.Abs(exponent)+float64(len(digits))*max(-exponent, 0)/pairsPerGCD)
		scale := powerOfTen(int(math.Abs(exponent)))
		if exponent > 0 {
			r.Num().Mul(r.Num(), scale)
		} else {
			r.SetFrac(r.Num(), scale)
		}
	}
	return p.constant(t.pos, r)
}

func powerOfTen(n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// splitDigits is the length from which halving beats Horner's rule; see
// BenchmarkSetDigits.
const splitDigits = 8000

// setDigits sets z to the whole number with the given decimal digits.
func setDigits(z *big.Int, digits string) {
	if len(digits) < splitDigits {
		hornerDigits(z, digits)
		return
	}
	var low big.Int
	half := len(digits) / 2
	setDigits(z, digits[:len(digits)-half])
	setDigits(&low, digits[len(digits)-half:])
	z.Add(z.Mul(z, powerOfTen(half)), &low)
}

// hornerDigits is setDigits in quadratic time, a word of digits at each step.
func hornerDigits(z *big.Int, digits string) {
	const perWord = 9 + 10*(bits.UintSize/64)
	words := make([]big.Word, 0, len(digits)/perWord+1)
	for digits != "" {
		n := min(perWord, len(digits))
		carry, scale := uint(0), uint(1)
		for _, c := range []byte(digits[:n]) {
			carry, scale = carry*10+uint(c-'0'), scale*10
		}
		for i, w := range words {
			hi, lo := bits.Mul(uint(w), scale)
			lo, c := bits.Add(lo, carry, 0)
			words[i], carry = big.Word(lo), hi+c
		}
		if carry != 0 {
			words = append(words, big.Word(carry))
		}
		digits = digits[n:]
	}
	z.SetBits(words)
}

// fold returns a op b for constants, where op is +, * or /.
func (p *parser[T]) fold(pos int, op kind, a, b *big.Rat) value[T] {
	an, ad := lengths(a)
	bn, bd := lengths(b)
	if op == tokDivide {
		bn, bd = bd, bn
	}
	num, den := an+bn, ad+bd
	if op == tokPlus {
		num = max(an+bd, bn+ad)
	}
	p.spend(pos, (num+den)/digitsPerPass+(an+ad)*(bn+bd)/pairsPerProduct+num*den/pairsPerGCD)
	r := new(big.Rat)
	switch op {
	case tokPlus:
		r.Add(a, b)
	case tokTimes:
		r.Mul(a, b)
	default:
		r.Quo(a, b)
	}
	return p.constant(pos, r)
}

// negate returns -v.
func (p *parser[T]) negate(pos int, v value[T]) value[T] {
	if v.rat == nil {
		v.node, v.name = p.builder.Neg(v.node), nil
		return v
	}
	if v.built { // so it may be shared
		p.spend(pos, v.digits/digitsPerPass)
		v.rat, v.built = new(big.Rat).Set(v.rat), false
	}
	v.rat.Neg(v.rat)
	return v
}

// foldPower returns the constant base to the whole power k. As for polynomials,
// 0^0 is 1.
func (p *parser[T]) foldPower(pos int, base *value[T], k *big.Int) value[T] {
	r := new(big.Rat).Set(base.rat)
	if k.Sign() < 0 {
		if r.Sign() == 0 {
			p.fail(pos, "division by zero")
		}
		r.Inv(r)
	}
	n := new(big.Int).Abs(k)
	if base.digits == 0 && n.BitLen() > 1 { // a power of 0, 1 or -1 depends on parity alone
		n.SetUint64(2 + uint64(n.Bit(0)))
	}
	times, _ := n.Float64()
	p.checkDigits(pos, base.digits*times)
	p.spend(pos, base.digits*(times+1))
	// Powers of coprime numbers are coprime, so r stays in lowest terms.
	r.Num().Exp(r.Num(), n, nil)
	r.Denom().Exp(r.Denom(), n, nil)
	return p.constant(pos, r)
}
