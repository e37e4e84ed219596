package pasted

type nodeKind uint8

const (
	nodeNumber    nodeKind = iota // text is the number
	nodeName                      // text is the name
	nodeString                    // text is the content
	nodeChain                     // a sum, a product or a power, with operators
	nodeNegative                  // one operand
	nodeRelations                 // with operators
	nodeLogic                     // text is the connective
	nodeRange                     // the two ends
	nodeList                      // text is the opening bracket, or "" for a bare one
	nodeCall                      // the head, then the arguments; text is the opening bracket
	nodeField                     // text is the name after the dot
	nodeTranspose                 // one operand
	nodeRule                      // what is replaced, and by what
	nodeReplace                   // an expression and rules
	nodeAssuming                  // an expression and a condition
	nodeFunction                  // the parameters, then the body
)

// A node is an expression as it was written.
type node struct {
	kind      nodeKind
	pos       int
	text      string
	operands  []*node
	operators []string // operators[i] stands after operands[i]
	bracketed bool     // it stood alone in round brackets
}

func newNode(kind nodeKind, pos int, text string, operands ...*node) *node {
	return &node{kind: kind, pos: pos, text: text, operands: operands}
}

// link adds an operand to a chain or to relations.
func (n *node) link(operator string, operand *node) {
	n.operators, n.operands = append(n.operators, operator), append(n.operands, operand)
}

// simplified returns the operand of a chain that has only one.
func (n *node) simplified() *node {
	if len(n.operands) == 1 {
		return n.operands[0]
	}
	return n
}

// isBare reports whether n is a chain of the given operator, without brackets.
func (n *node) isBare(operator string) bool {
	return n.kind == nodeChain && n.operators[0] == operator && !n.bracketed
}

func binary(left *node, operator string, right *node) *node {
	n := newNode(nodeChain, left.pos, "", left)
	n.link(operator, right)
	return n
}

// root returns a of a.b.c, and any other node as it is.
func (n *node) root() *node {
	for n.kind == nodeField {
		n = n.operands[0]
	}
	return n
}
