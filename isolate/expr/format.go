package expr

import (
	"strconv"
	"strings"
)

// String returns e in the syntax of .sas files. If a large subexpression or an
// interval coefficient is used more than once, the text starts with the
// statements that name it: "let t1 = [1, 2]; t1*x - t1".
func (e Expr) String() string {
	lets, texts := Format(nil, e)
	return strings.Join(append(lets, texts...), "; ")
}

// Format returns the text of each expression, and the let statements that must
// come before them. These name what is large and used more than once, so the
// text is linear in the number of nodes, and every shared interval coefficient,
// which would otherwise be read back as several. The new names differ from
// those of the unknowns and from those in taken.
func Format(taken []string, exprs ...Expr) (lets, texts []string) {
	used := map[string]bool{}
	for _, name := range taken {
		used[name] = true
	}
	uses := map[Expr]int{}
	for _, e := range exprs {
		uses[e]++
	}
	var nodes []Expr
	for e := range Nodes(exprs...) {
		nodes = append(nodes, e)
		used[e.Name()] = true
		for _, a := range e.args() {
			uses[a]++
		}
	}

	const large = 32 // nodes
	p := printer{names: map[Expr]string{}, piShadowed: used["pi"]}
	size := make(map[Expr]int, len(nodes))
	serial := 0
	for _, e := range nodes {
		n := 1
		switch e.Op() {
		case OpRange:
			n = large
		case OpConst:
			n += ratBits(e.rat()) / 32
		default:
			for _, a := range e.args() {
				n = min(n+size[a], large)
			}
		}
		if n >= large && uses[e] > 1 {
			name := ""
			for name == "" || used[name] {
				serial++
				name = "t" + strconv.Itoa(serial)
			}
			lets = append(lets, "let "+name+" = "+p.text(e))
			p.names[e], n = name, 1
		}
		size[e] = n
	}
	for _, e := range exprs {
		texts = append(texts, p.text(e))
	}
	return lets, texts
}

// A level says how tightly a piece of text binds.
type level uint8

const (
	levelSum    level = iota
	levelSigned       // a product that may start with a minus sign
	levelProduct
	levelPower
	levelAtom
)

type printer struct {
	names      map[Expr]string
	piShadowed bool // an unknown is called pi
}

// A piece is literal text or, if that is empty, an expression that gets
// parentheses unless it binds at least as tightly as need.
type piece struct {
	text string
	e    Expr
	need level
}

func (p printer) text(e Expr) string {
	var out strings.Builder
	var parts []piece
	for stack := []piece{{e: e}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if top.text != "" {
			out.WriteString(top.text)
			continue
		}
		var have level
		parts, have = p.split(parts[:0], top.e, top.need)
		if have < top.need {
			out.WriteByte('(')
			stack = append(stack, piece{text: ")"})
		}
		for i := len(parts) - 1; i >= 0; i-- {
			stack = append(stack, parts[i])
		}
	}
	return out.String()
}

// split appends the pieces of e's top node and says how tightly it binds.
func (p printer) split(parts []piece, e Expr, need level) ([]piece, level) {
	if name, ok := p.names[e]; ok {
		return append(parts, piece{text: name}), levelAtom
	}
	args := e.args()
	switch op := e.Op(); op {
	case OpConst:
		r, have := e.rat(), levelAtom
		if r.Sign() < 0 {
			have = levelSigned
		} else if !r.IsInt() {
			have = levelProduct
		}
		return append(parts, piece{text: r.RatString()}), have
	case OpVar:
		if e.n.name == "" {
			return append(parts, piece{text: `""`}), levelAtom
		}
		return append(parts, piece{text: e.n.name}), levelAtom
	case OpPi:
		if p.piShadowed {
			return append(parts, piece{text: "4*atan(1)"}), levelProduct
		}
		return append(parts, piece{text: "pi"}), levelAtom
	case OpRange:
		return append(parts, piece{text: "[" + e.n.lo.RatString() + ", " + e.n.hi.RatString() + "]"}), levelAtom
	case OpSum:
		parts = append(parts, piece{e: args[0]})
		for _, a := range args[1:] {
			parts = p.appendTerm(parts, a)
		}
		return parts, levelSum
	case OpProduct, OpDiv:
		first, sign, rest := levelSigned, "*", levelProduct
		if need == levelProduct {
			first = levelProduct
		}
		if op == OpDiv {
			sign, rest = "/", levelPower
		}
		parts = append(parts, piece{e: args[0], need: first})
		for _, a := range args[1:] {
			parts = append(parts, piece{text: sign}, piece{e: a, need: rest})
		}
		return parts, levelProduct
	case OpNeg:
		return append(parts, piece{text: "-"}, piece{e: args[0], need: levelProduct}), levelSigned
	case OpPow:
		return append(parts, piece{e: args[0], need: levelAtom}, piece{text: "^"}, piece{e: args[1], need: levelAtom}), levelPower
	default:
		parts = append(parts, piece{text: op.String() + "("}, piece{e: args[0]})
		for _, a := range args[1:] {
			parts = append(parts, piece{text: ", "}, piece{e: a})
		}
		return append(parts, piece{text: ")"}), levelAtom
	}
}

// appendTerm appends a term that is not the first of its sum, with its sign.
func (p printer) appendTerm(parts []piece, e Expr) []piece {
	sign, args := " + ", e.args()
	switch {
	case p.names[e] != "":
	case e.Op() == OpNeg, e.negative():
		sign, e = " - ", e.Neg()
	case e.Op() == OpProduct && args[0].negative() && p.names[args[0]] == "":
		sign, e = " - ", Product(append([]Expr{args[0].Neg()}, args[1:]...)...)
	}
	return append(parts, piece{text: sign}, piece{e: e, need: levelProduct})
}

func (e Expr) negative() bool { return e.Op() == OpConst && e.rat().Sign() < 0 }
