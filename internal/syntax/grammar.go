package syntax

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// The grammar of expressions:
//
//	sum     = product {("+" | "-") product}
//	product = signs power {("*" | "/") signs power | power}
//	power   = primary ["°"] ["^" signs power | superscript]
//	primary = number | name | function "(" sum {"," sum} ")" | "(" sum ")" | "[" sum "," sum "]"
//
// A sum or a product becomes one node however long it is, so the depth of what
// is built follows the nesting of the text.

func (p *parser[T]) sum() value[T] {
	start := p.tok.pos
	total := p.product()
	base, count := len(p.stack), 1
	for p.tok.kind == tokPlus || p.tok.kind == tokMinus {
		pos := p.tok.pos
		term := p.product() // which takes the operator as its sign
		if total.rat != nil && term.rat != nil {
			total = p.fold(pos, tokPlus, total.rat, term.rat)
			continue
		}
		if count == 1 {
			p.stack = append(p.stack, p.build(start, &total))
			total.rat, total.name = nil, nil
		}
		p.stack = append(p.stack, p.build(pos, &term))
		total.add(&term.size)
		total.depth = max(total.depth, term.depth)
		count++
	}
	if count > 1 {
		p.check(start, &total.size, false)
		if !total.opaque {
			total.digits += math.Log10(float64(count))
		}
		total.node = p.builder.Sum(p.stack[base:]...)
		p.stack = p.stack[:base]
	}
	return total
}

// signs reads any signs and reports whether they make a minus.
func (p *parser[T]) signs() (negative bool) {
	for p.tok.kind == tokPlus || p.tok.kind == tokMinus {
		if strings.HasPrefix(p.text[p.tok.pos:], "-- ") {
			p.fail(p.tok.pos, "\"--\" may be two signs or start a comment: write +, or start the comment with #")
		}
		if strings.HasPrefix(p.text[p.tok.pos:], "++\n") || strings.HasPrefix(p.text[p.tok.pos:], "--\n") {
			p.fail(p.tok.pos, "two signs at the end of a line would join it to the next; write one, or start a title with #")
		}
		negative = negative != (p.tok.kind == tokMinus)
		p.nextOperand()
	}
	return negative
}

// product gathers the constant factors into one coefficient and the divisors
// into one denominator, which is zero exactly where one of them is.
func (p *parser[T]) product() value[T] {
	var (
		start, base = p.tok.pos, len(p.stack)
		negative    = false
		coefficient value[T]
		result      = value[T]{size: unitSize}
		divisors    []T
	)
	for op, first := tokTimes, true; op != tokEnd; first = false {
		negative = negative != p.signs()
		pos := p.tok.pos
		if p.atZeroImaginaryPart(op, coefficient.rat) {
			p.next()
			op = p.productOperator(pos, false, false)
			continue
		}
		factor, looseExponent := p.power()
		divides := op == tokDivide
		if op = p.productOperator(pos, divides, looseExponent); first && op == tokEnd && !negative {
			return factor
		}
		switch {
		case factor.rat == nil:
			if divides {
				divisors = append(divisors, factor.node)
				p.invert(pos, &factor.size)
			} else {
				p.stack = append(p.stack, factor.node)
			}
			multiplied := result.mul(&factor.size)
			result.depth = max(result.depth, factor.depth)
			p.check(pos, &result.size, multiplied)
		case divides && factor.rat.Sign() == 0:
			p.fail(pos, "division by zero")
		case divides && coefficient.rat == nil:
			coefficient = p.fold(pos, tokDivide, big.NewRat(1, 1), factor.rat)
		case divides:
			coefficient = p.fold(pos, tokDivide, coefficient.rat, factor.rat)
		case coefficient.rat == nil:
			coefficient = factor
		default:
			coefficient = p.fold(pos, tokTimes, coefficient.rat, factor.rat)
		}
	}
	switch c := coefficient.rat; {
	case c == nil:
	case len(p.stack) > base && coefficient.digits == 0 && c.Sign() != 0: // 1 or -1
		negative = negative != (c.Sign() < 0)
	default:
		if negative {
			coefficient, negative = p.negate(start, coefficient), false
		}
		if len(p.stack) == base && divisors == nil {
			return coefficient
		}
		result.digits += coefficient.digits
		p.check(start, &result.size, false)
		p.stack = slices.Insert(p.stack, base, p.build(start, &coefficient))
	}
	result.node = p.multiply(p.stack[base:])
	p.stack = p.stack[:base]
	if negative {
		result.node = p.builder.Neg(result.node)
	}
	if divisors != nil {
		result.node = p.builder.Div(result.node, p.multiply(divisors))
	}
	return result
}

func (p *parser[T]) multiply(factors []T) T {
	if len(factors) == 1 {
		return factors[0]
	}
	return p.builder.Product(factors...)
}

// productOperator moves past the operator that follows the factor at pos and
// returns it: tokTimes if it is left out, and tokEnd if the product is over.
func (p *parser[T]) productOperator(pos int, divides, looseExponent bool) kind {
	switch op := p.tok.kind; op {
	case tokTimes, tokDivide:
		p.nextOperand()
		return op
	case tokName, tokOpen, tokNumber, tokOpenSquare:
		if p.lines && (p.atWord("in") || p.infix(p.tok) != Atom) {
			return tokEnd
		}
		p.checkJuxtaposition(pos, divides, looseExponent)
		return tokTimes
	}
	return tokEnd
}

// newAtom returns the size of something that is multiplied out as an unknown is.
func (p *parser[T]) newAtom(variable bool) size {
	p.atoms++
	return atomSize(p.atoms-1, variable)
}

func (p *parser[T]) invert(pos int, s *size) {
	p.needReal(pos, "a division by an unknown")
	s.num, s.den = s.den, s.num
}

// needReal refuses what if the text must be a polynomial.
func (p *parser[T]) needReal(pos int, what string) {
	if p.builder.Div == nil {
		p.fail(pos, "a polynomial with rational coefficients cannot hold %s", what)
	}
}

// power also reports whether a factor that touches its end could be meant as
// part of the exponent, as in 2^3x or e^2x. No one reads x^2y that way.
func (p *parser[T]) power() (v value[T], looseExponent bool) {
	start := p.tok.pos
	base := p.degreeSign(start, p.primary())
	pos := p.tok.pos
	var exponent value[T]
	switch p.tok.kind {
	case tokPower:
		exponential := !base.variable || base.name != nil && base.name.text == "e"
		if p.nextOperand(); base.name != nil && p.raiseUnknown(&base) {
			return base, exponential
		}
		p.descend(pos)
		negative := p.signs()
		exponent, looseExponent = p.power()
		p.nesting--
		if negative {
			exponent = p.negate(pos, exponent)
		}
		looseExponent = looseExponent || exponential && p.prev.kind == tokNumber
	case tokSuperscript:
		exponent = p.superscript()
	default:
		return base, false
	}
	return p.raise(pos, &base, &exponent), looseExponent
}

func (p *parser[T]) superscript() value[T] {
	pos, text := p.tok.pos, strings.Map(glyph.Superscript, p.source(p.tok))
	digits := text[skipSign(text, 0):]
	if digits == "" || skipDigits(digits, 0) != len(digits) {
		p.fail(pos, "a raised exponent must be one whole number; write any other as ^(...)")
	}
	p.checkDigits(pos, float64(len(digits)))
	r := new(big.Rat)
	setDigits(r.Num(), digits)
	if text[0] == '-' {
		r.Neg(r)
	}
	if p.next(); p.tok.kind == tokPower || p.tok.kind == tokSuperscript {
		p.fail(p.tok.pos, "a second exponent after a raised one is ambiguous; add brackets")
	}
	return p.constant(pos, r)
}

func (p *parser[T]) raise(pos int, base, exponent *value[T]) value[T] {
	if exponent.rat == nil || !exponent.rat.IsInt() {
		p.needReal(pos, "an exponent that is not a whole number")
		if base.rat != nil && base.rat.Sign() < 0 {
			p.fail(pos, "a negative number has real powers only for whole exponents; move the sign out of the power")
		}
		v := value[T]{size: opaqueSize, depth: max(base.depth, exponent.depth+1)}
		if !base.variable && !exponent.variable {
			v.size = p.newAtom(false)
		}
		v.node = p.builder.Pow(p.build(pos, base), p.build(pos, exponent))
		return v
	}
	if base.rat != nil {
		return p.foldPower(pos, base, exponent.rat.Num())
	}
	k := math.MaxInt32 + 1.0 // over every limit
	if n := exponent.rat.Num(); n.BitLen() < 32 {
		k = math.Abs(float64(n.Int64()))
	}
	v := value[T]{size: base.size, depth: base.depth}
	if exponent.rat.Sign() < 0 {
		p.invert(pos, &v.size)
	}
	v.num.degree = max(v.num.degree, 1-v.den.degree) // so that the exponent of x^0 is limited too
	v.pow(k)
	p.check(pos, &v.size, k > 1)
	if p.builder.Power != nil {
		v.node = p.builder.Power(base.node, int(k))
	} else {
		v.node = p.builder.Pow(base.node, p.build(pos, exponent))
	}
	return v
}

// raiseUnknown is the short way for the commonest power, an unknown to a literal
// exponent, of which each is built once. It reports whether the token is such an
// exponent, and then reads it and makes v the power.
func (p *parser[T]) raiseUnknown(v *value[T]) bool {
	if p.tok.kind != tokNumber {
		return false
	}
	k, err := strconv.Atoi(p.source(p.tok))
	if err != nil || k == 0 || k > p.limits.Degree {
		return false
	}
	if after := p.peek().kind; after == tokPower || after == tokSuperscript || after == tokNewline || after == tokInvalid {
		return false
	}
	p.next()
	key := powerKey{v.name.atom, k}
	node, ok := p.powers[key]
	if !ok {
		if p.builder.Power != nil {
			node = p.builder.Power(v.node, k)
		} else {
			node = p.builder.Pow(v.node, p.builder.Const(p.scratch.SetInt64(int64(k))))
		}
		if p.powers == nil {
			p.powers = map[powerKey]T{}
		}
		p.powers[key] = node
	}
	v.node, v.name, v.num.degree = node, nil, float64(k)
	return true
}

func (p *parser[T]) primary() value[T] {
	switch t := p.tok; t.kind {
	case tokNumber:
		p.next()
		return p.number(t)
	case tokName:
		return p.name()
	case tokOpen:
		return p.group()
	case tokOpenSquare:
		return p.coefficientRange()
	}
	p.unexpected("a number, a name or an opening bracket")
	return value[T]{}
}

func (p *parser[T]) group() value[T] {
	pos := p.tok.pos
	p.enter()
	v := p.sum()
	p.leave(tokClose, `")"`)
	v.depth++
	p.checkDepth(pos, v.depth)
	return v
}

// ends reads [lo, hi].
func (p *parser[T]) ends() (lo, hi value[T]) {
	pos := p.tok.pos
	p.enter()
	lo = p.sum()
	if p.tok.kind == tokCloseSquare {
		p.fail(pos, "square brackets hold the two ends of an interval, or the whole-number indices of a name; group with round ones")
	}
	if p.tok.kind != tokComma {
		p.unexpected("a comma between the ends of the interval")
	}
	comma, beforeComma := p.tok, p.prev
	p.next()
	hi = p.sum()
	if p.tok.kind == tokComma || p.tok.kind == tokSemicolon {
		if !p.atDecimalComma() {
			p.tok, p.prev = comma, beforeComma
		}
		if p.atDecimalComma() {
			p.failDecimalComma()
		}
		p.fail(pos, "an interval has two ends")
	}
	p.leave(tokCloseSquare, `"]"`)
	return lo, hi
}

func (p *parser[T]) coefficientRange() value[T] {
	pos := p.tok.pos
	lo, hi := p.ends()
	p.needReal(pos, "an interval coefficient")
	if lo.rat == nil || hi.rat == nil {
		p.fail(pos, "the ends of an interval coefficient must be rational numbers")
	}
	p.spend(pos, lo.digits+hi.digits+lo.digits*hi.digits/pairsPerProduct)
	if lo.rat.Cmp(hi.rat) > 0 {
		p.fail(pos, "this interval coefficient is empty; write its lower end first")
	}
	return value[T]{node: p.builder.Range(lo.rat, hi.rat), size: p.newAtom(false)}
}
