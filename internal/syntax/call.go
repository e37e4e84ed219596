package syntax

import (
	"math/big"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// A callee is what the name of a function stands for: a function of package
// elementary, and a shape that says how the call is made from it.
type callee struct {
	f     elementary.Function
	shape shape
	base  *big.Rat // of a logarithm whose name holds it, or nil
}

type shape uint8

const (
	direct         shape = iota
	ofDegrees            // f(x*pi/180)
	inDegrees            // f(x)*180/pi
	reciprocal           // 1/f(x)
	minusOne             // f(x) - 1
	ofOnePlus            // f(1 + x)
	ofSumOfSquares       // f(x^2 + y^2)
)

// otherCallees has the names that are not those of the table.
var otherCallees = map[string]callee{
	"ln": {f: elementary.Log}, "sgn": {f: elementary.Sign}, "fabs": {f: elementary.Abs},
	"arcsin": {f: elementary.Asin}, "arccos": {f: elementary.Acos},
	"arctan": {f: elementary.Atan}, "arctan2": {f: elementary.Atan2},
	"arcsinh": {f: elementary.Asinh}, "arccosh": {f: elementary.Acosh}, "arctanh": {f: elementary.Atanh},
	"arsinh": {f: elementary.Asinh}, "arcosh": {f: elementary.Acosh}, "artanh": {f: elementary.Atanh},
	"cosec": {f: elementary.Csc},

	"sind": {f: elementary.Sin, shape: ofDegrees}, "cosd": {f: elementary.Cos, shape: ofDegrees},
	"tand": {f: elementary.Tan, shape: ofDegrees}, "cotd": {f: elementary.Cot, shape: ofDegrees},
	"secd": {f: elementary.Sec, shape: ofDegrees}, "cscd": {f: elementary.Csc, shape: ofDegrees},
	"asind": {f: elementary.Asin, shape: inDegrees}, "acosd": {f: elementary.Acos, shape: inDegrees},
	"atand": {f: elementary.Atan, shape: inDegrees}, "atan2d": {f: elementary.Atan2, shape: inDegrees},

	"coth": {f: elementary.Tanh, shape: reciprocal}, "sech": {f: elementary.Cosh, shape: reciprocal},
	"csch": {f: elementary.Sinh, shape: reciprocal}, "expm1": {f: elementary.Exp, shape: minusOne},
	"log1p": {f: elementary.Log, shape: ofOnePlus}, "hypot": {f: elementary.Sqrt, shape: ofSumOfSquares},
}

// findCallee looks up the name of a function, in any case.
func findCallee(name string) (callee, bool) {
	for f := range elementary.All() {
		if isWord(name, f.Facts().Name) {
			return callee{f: f}, true
		}
	}
	if c, ok := otherCallees[strings.ToLower(name)]; ok {
		return c, true
	}
	base := baseInName(name)
	return callee{f: elementary.Log, base: base}, base != nil
}

// baseInName returns 3 for each of log3, log_3, log[3] and log₃, and otherwise nil.
func baseInName(name string) *big.Rat {
	const prefix, longest = len("log"), 24
	if len(name) <= prefix || len(name) > longest || !isWord(name[:prefix], "log") {
		return nil
	}
	digits := plainName(name)[prefix:]
	if !isDigit(digits, 0) || digits[0] == '0' || digits == "1" || skipDigits(digits, 0) < len(digits) {
		return nil
	}
	base := new(big.Rat)
	setDigits(base.Num(), digits)
	return base
}

// functionList names the functions of the table, for a message.
func functionList() string {
	var names []string
	for f := range elementary.All() {
		names = append(names, f.Facts().Name)
	}
	return strings.Join(names, " ")
}

// isReserved reports whether name is a function wherever it is not declared. The
// other functions are such only before a bracket, and elsewhere are unknowns.
func isReserved(name string) bool {
	for f := elementary.Sqrt; f <= elementary.Tanh; f++ {
		if isWord(name, f.Facts().Name) {
			return true
		}
	}
	return isWord(name, "ln") || isWord(name, "arctan")
}

// calleeAt returns the function that the name t calls, if it calls one.
func (p *parser[T]) calleeAt(t token) (callee, bool) {
	name := p.spelling(t)
	if p.symbols[name] != nil || (!isReserved(name) || p.format == phcpackFormat) && scan(p.text, t.end).kind != tokOpen {
		return callee{}, false
	}
	return findCallee(name)
}

// call reads the arguments of the function c, whose name is t.
func (p *parser[T]) call(t token, c callee) value[T] {
	p.needReal(t.pos, "the function "+p.quote(t))
	if p.tok.kind != tokOpen {
		p.fail(t.pos, "%s is a function: write %[1]s(x) or %[1]s(x)^2, or declare an unknown of that name with vars", p.quote(t))
	}
	p.enter()
	args := []value[T]{p.sum()}
	var tightComma, beforeComma token // the first comma between two runs of digits
	for p.tok.kind == tokComma {
		if p.atDecimalComma() && tightComma.kind != tokComma {
			tightComma, beforeComma = p.tok, p.prev
		}
		p.next()
		if c.isLog() && len(args) == 1 && p.atWord("base") && p.peek().kind == tokEqual {
			return p.logBase(t.pos, args[0], p.namedBase())
		}
		args = append(args, p.sum())
	}
	// In max(0,5) the comma can only separate. In max(x, 0,5) it may be a decimal one.
	if tightComma.kind == tokComma && (len(args) > 2 || !c.hasTwoArguments()) {
		p.tok, p.prev = tightComma, beforeComma
		p.failDecimalComma()
	}
	p.leave(tokClose, `")"`)
	return p.apply(t, c, args)
}

// namedBase reads "base = b)".
func (p *parser[T]) namedBase() value[T] {
	p.next()
	p.next()
	base := p.sum()
	p.leave(tokClose, `")"`)
	return base
}

func (c callee) isLog() bool { return c == callee{f: elementary.Log} }

func (c callee) hasTwoArguments() bool { return c.f.Facts().Arity == 2 || c.shape == ofSumOfSquares }

// apply returns the call of c, whose name is t, on arguments that have been read.
func (p *parser[T]) apply(t token, c callee, args []value[T]) value[T] {
	p.checkArgumentCount(t, c, len(args))
	if p.called == nil {
		p.called = map[string]bool{}
	}
	p.called[p.spelling(t)] = true
	pos, b := t.pos, &p.builder
	if c.base != nil {
		return p.logBase(pos, args[0], p.constant(pos, c.base))
	}
	switch c.shape {
	case ofDegrees:
		return p.function(pos, c.f, p.degrees(pos, args[0]))
	case inDegrees:
		angle := p.function(pos, c.f, args...)
		return p.derived(pos, b.Div(b.Product(b.Const(big.NewRat(180, 1)), angle.node), p.constantPi(pos).node), angle)
	case reciprocal:
		v := p.function(pos, c.f, args...)
		return p.derived(pos, b.Div(b.Const(big.NewRat(1, 1)), v.node), v)
	case minusOne:
		v := p.function(pos, c.f, args...)
		return p.derived(pos, b.Sum(v.node, b.Const(big.NewRat(-1, 1))), v)
	case ofOnePlus:
		return p.function(pos, c.f, p.derived(pos, b.Sum(b.Const(big.NewRat(1, 1)), p.build(pos, &args[0])), args...))
	case ofSumOfSquares:
		squares := make([]T, len(args))
		for i := range args {
			two := p.constant(pos, big.NewRat(2, 1))
			square := p.raise(pos, &args[i], &two)
			squares[i] = p.build(pos, &square)
		}
		return p.function(pos, c.f, p.derived(pos, b.Sum(squares...), args...))
	}
	if len(args) > 2 { // of min or max; halves keep the depth low
		middle := len(args) / 2
		half := func(part []value[T]) value[T] {
			if len(part) == 1 {
				return part[0]
			}
			return p.apply(t, c, part)
		}
		return p.function(pos, c.f, half(args[:middle]), half(args[middle:]))
	}
	return p.function(pos, c.f, args...)
}

func (p *parser[T]) checkArgumentCount(t token, c callee, count int) {
	switch {
	case c.f == elementary.Atan2 && count != 2:
		p.fail(t.pos, "%s takes two arguments, the ordinate first: write %[1]s(y, x)", p.quote(t))
	case c.hasTwoArguments() && count < 2:
		p.fail(t.pos, "%s takes two or more arguments", p.quote(t))
	case c.hasTwoArguments() || count == 1:
	case c.isLog() && count == 2:
		p.fail(t.pos, "languages differ on which argument of %s(a, b) is the base: write log(x, base=b), or log_3(x) for a whole base", p.quote(t))
	case c.f == elementary.Atan && count == 2:
		p.fail(t.pos, "languages differ on the order of the arguments of %s(a, b): write atan2(y, x)", p.quote(t))
	default:
		p.fail(t.pos, "%s takes one argument", p.quote(t))
	}
}

// function returns f of as many arguments as it takes. The call starts at pos.
func (p *parser[T]) function(pos int, f elementary.Function, args ...value[T]) value[T] {
	if outsideDomain(f, args) {
		p.fail(pos, "%s is not a real number", glyph.Excerpt(p.text[pos:p.prev.end]))
	}
	// A short constant such as sqrt(2) is one atom wherever it stands.
	var key callKey
	if len(args) == 1 && args[0].rat != nil && args[0].digits < 20 {
		key = callKey{f, args[0].rat.RatString()}
		if v, ok := p.calls[key]; ok {
			return v
		}
	}
	nodes := make([]T, len(args))
	for i := range args {
		nodes[i] = p.build(pos, &args[i])
	}
	v := p.derived(pos, p.builder.Call(f, nodes...), args...)
	if key.arg != "" {
		if p.calls == nil {
			p.calls = map[callKey]value[T]{}
		}
		p.calls[key] = v
	}
	return v
}

// outsideDomain reports whether the arguments are rational and f is undefined there.
func outsideDomain[T any](f elementary.Function, args []value[T]) bool {
	if slices.ContainsFunc(args, func(v value[T]) bool { return v.rat == nil }) {
		return false
	}
	facts, x := f.Facts(), args[0].rat
	passes := func(end elementary.End, outwards int) bool {
		side := x.Cmp(big.NewRat(end.At, 1))
		return end.Exists && (side == outwards || side == 0 && !end.Closed)
	}
	atOrigin := x.Sign() == 0 && args[len(args)-1].rat.Sign() == 0
	return passes(facts.Lower, -1) || passes(facts.Upper, 1) || atOrigin && (facts.Punctured || facts.Divisor == elementary.Sin)
}

// derived returns the value of a node that is made from parts, and that nobody
// multiplies out. It nests one deeper than they do.
func (p *parser[T]) derived(pos int, node T, parts ...value[T]) value[T] {
	v, variable := value[T]{node: node, size: opaqueSize}, false
	for _, part := range parts {
		v.depth, variable = max(v.depth, part.depth+1), variable || part.variable
	}
	p.checkDepth(pos, v.depth)
	if !variable {
		v.size = p.newAtom(false)
	}
	return v
}

// logBase returns the logarithm of x to a base.
func (p *parser[T]) logBase(pos int, x, base value[T]) value[T] {
	switch b := base.rat; {
	case b == nil:
	case b.Sign() <= 0 || b.Cmp(big.NewRat(1, 1)) == 0:
		p.fail(pos, "the base of a logarithm must be positive and not 1")
	case b.Cmp(big.NewRat(2, 1)) == 0:
		return p.function(pos, elementary.Log2, x)
	case b.Cmp(big.NewRat(10, 1)) == 0:
		return p.function(pos, elementary.Log10, x)
	}
	num, den := p.function(pos, elementary.Log, x), p.function(pos, elementary.Log, base)
	return p.derived(pos, p.builder.Div(num.node, den.node), num, den)
}

// constantPi returns pi, whatever that name has been declared to be.
func (p *parser[T]) constantPi(pos int) value[T] {
	p.needReal(pos, "pi")
	if p.pi == nil {
		p.pi = &value[T]{node: p.builder.Pi(), size: p.newAtom(false)}
	}
	return *p.pi
}

// degrees returns an angle of v degrees, in radians.
func (p *parser[T]) degrees(pos int, v value[T]) value[T] {
	pi := p.constantPi(pos)
	var factors []T
	if v.rat != nil {
		v = p.fold(pos, tokDivide, v.rat, big.NewRat(180, 1))
	} else {
		factors = []T{p.builder.Const(big.NewRat(1, 180))}
	}
	angle := value[T]{node: p.builder.Product(append(factors, p.build(pos, &v), pi.node)...), size: v.size, depth: v.depth}
	angle.mul(&pi.size)
	p.check(pos, &angle.size, false)
	return angle
}

// degreeSign reads the sign ° after v, which starts at pos, if there is one.
func (p *parser[T]) degreeSign(pos int, v value[T]) value[T] {
	if p.tok.kind != tokInvalid || p.source(p.tok) != "°" {
		return v
	}
	p.needReal(p.tok.pos, "an angle in degrees")
	dividend, divides := strings.CutSuffix(strings.TrimRightFunc(p.text[:pos], glyph.IsSpace), "/")
	dividend = strings.TrimRightFunc(dividend, glyph.IsSpace)
	if divides && v.rat != nil && isDigit(dividend, max(len(dividend)-1, 0)) {
		p.fail(p.tok.pos, "it is ambiguous whether ° belongs to the divisor or to the fraction; add brackets")
	}
	p.next()
	if p.tok.kind == tokNumber || p.tok.kind == tokName && !p.atWord("in") && glyph.IsShort(p.source(p.tok)) {
		p.fail(p.prev.pos, "° marks an angle in degrees: leave out the unit of a temperature, write minutes as a decimal fraction, and write * before a factor")
	}
	return p.degrees(pos, v)
}
