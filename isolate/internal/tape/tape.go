// Package tape holds expressions in compiled form: a list of instructions, each
// of which computes one slot from at most two earlier ones. It evaluates that
// list over intervals, with derivatives and slopes.
package tape

import (
	"math/big"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/isolate/internal/effort"
)

// An Op is what an instruction computes from its operands a and b.
type Op uint8

// The operations of arithmetic, ordered by their number of operands.
const (
	Var   Op = iota
	Const    // a number in Consts[K]
	Pi

	Neg
	Pown // a^K with K >= 2

	Add
	Sub
	Mul
	Div
	Pow // the real power

	calls // added to a function, it gives the operation that calls it
)

// The calls of functions.
const (
	Sqrt  = calls + Op(elementary.Sqrt)
	Exp   = calls + Op(elementary.Exp)
	Log   = calls + Op(elementary.Log)
	Sin   = calls + Op(elementary.Sin)
	Cos   = calls + Op(elementary.Cos)
	Tan   = calls + Op(elementary.Tan)
	Atan  = calls + Op(elementary.Atan)
	Sinh  = calls + Op(elementary.Sinh)
	Cosh  = calls + Op(elementary.Cosh)
	Tanh  = calls + Op(elementary.Tanh)
	Abs   = calls + Op(elementary.Abs)
	Sign  = calls + Op(elementary.Sign)
	Min   = calls + Op(elementary.Min)
	Max   = calls + Op(elementary.Max)
	Cbrt  = calls + Op(elementary.Cbrt)
	Asin  = calls + Op(elementary.Asin)
	Acos  = calls + Op(elementary.Acos)
	Atan2 = calls + Op(elementary.Atan2)
	Asinh = calls + Op(elementary.Asinh)
	Acosh = calls + Op(elementary.Acosh)
	Atanh = calls + Op(elementary.Atanh)
	Log10 = calls + Op(elementary.Log10)
	Log2  = calls + Op(elementary.Log2)
	Cot   = calls + Op(elementary.Cot)
	Sec   = calls + Op(elementary.Sec)
	Csc   = calls + Op(elementary.Csc)
	Erf   = calls + Op(elementary.Erf)
	Erfc  = calls + Op(elementary.Erfc)
)

// Call returns the operation that calls f.
func Call(f elementary.Function) Op { return calls + Op(f) }

// Function returns the function that op calls, if it calls one.
func (op Op) Function() (elementary.Function, bool) {
	return elementary.Function(op - calls), op > calls
}

// Arity returns the number of operands.
func (op Op) Arity() int {
	switch {
	case op < Neg:
		return 0
	case op < Add:
		return 1
	case op < calls:
		return 2
	default:
		return elementary.Function(op - calls).Facts().Arity
	}
}

// total reports whether op is defined for all operands.
func (op Op) total() bool {
	if f, ok := op.Function(); ok {
		return f.Total()
	}
	return op != Div && op != Pow
}

// kinked reports whether op is continuous, with bounded slopes, where it is not smooth.
func (op Op) kinked() bool {
	f, ok := op.Function()
	return ok && f.Facts().Break == elementary.Kink
}

// An Instr computes the slot of its own index.
type Instr struct {
	Op    Op
	Fixed bool  // the value depends on no unknown
	A, B  int32 // the operands' slots; B equals A if there is only one
	K     int32
}

// A Constant is some number between Lo and Hi, which are the same pointer if
// it is known exactly.
type Constant struct{ Lo, Hi *big.Rat }

// A Program is a compiled list of expressions. It does not change once built.
type Program struct {
	code    []Instr
	consts  []Constant
	outputs []int32
	vars    int

	once    sync.Once
	columns [][]int32
}

// Code returns the instructions. The first Vars of them are the unknowns.
func (p *Program) Code() []Instr { return p.code }

// Consts returns the constants that instructions refer to.
func (p *Program) Consts() []Constant { return p.consts }

// Outputs returns the slot of each expression.
func (p *Program) Outputs() []int32 { return p.outputs }

// Vars returns the number of unknowns.
func (p *Program) Vars() int { return p.vars }

// Price returns the work, in the units of work.Spend, of one pass over p.
func (p *Program) Price(prec uint) (price int64) {
	operation, function := effort.Operation(prec), effort.Function(prec)
	for _, in := range p.code {
		switch {
		case in.Fixed:
		case in.Op >= Pow:
			price += function
		case in.Op == Pown || in.Op == Div:
			price += 3 * operation
		default:
			price += operation
		}
	}
	return price
}

// HasRanges reports whether some constant is not known exactly.
func (p *Program) HasRanges() bool {
	for _, c := range p.consts {
		if c.Lo != c.Hi {
			return true
		}
	}
	return false
}

// Columns returns the unknowns that the i-th output depends on, ascending.
func (p *Program) Columns(i int) []int32 {
	p.once.Do(func() {
		p.columns = make([][]int32, len(p.outputs))
		pending := NewSet(len(p.code))
		for row, out := range p.outputs {
			var columns []int32
			pending.Add(out)
			for k, ok := pending.PopMax(); ok; k, ok = pending.PopMax() {
				switch in := p.code[k]; {
				case in.Op == Var:
					columns = append(columns, k)
				case !in.Fixed:
					pending.Add(in.A)
					pending.Add(in.B)
				}
			}
			slices.Reverse(columns)
			p.columns[row] = columns
		}
	})
	return p.columns[i]
}
