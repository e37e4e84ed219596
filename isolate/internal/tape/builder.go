package tape

import "math/big"

// A Builder assembles a Program. Asked twice for the same instruction or
// rational, it returns the same slot.
type Builder struct {
	code      []Instr
	total     []bool // the slot is defined everywhere
	consts    []Constant
	slots     map[Instr]int32
	rationals map[string]int32
	vars      int
}

// NewBuilder returns a Builder whose first slots are that many unknowns.
func NewBuilder(vars int) *Builder {
	b := &Builder{slots: map[Instr]int32{}, rationals: map[string]int32{}, vars: vars}
	for range vars {
		b.push(Instr{Op: Var}, true)
	}
	return b
}

func (b *Builder) push(in Instr, total bool) int32 {
	b.code, b.total = append(b.code, in), append(b.total, total)
	return int32(len(b.code) - 1)
}

func (b *Builder) intern(in Instr, total bool) int32 {
	k, ok := b.slots[in]
	if !ok {
		k = b.push(in, total)
		b.slots[in] = k
	}
	return k
}

// Rational returns the slot of r, which it keeps.
func (b *Builder) Rational(r *big.Rat) int32 {
	key := r.Num().Text(16) + "/" + r.Denom().Text(16)
	k, ok := b.rationals[key]
	if !ok {
		k = b.Range(r, r)
		b.rationals[key] = k
	}
	return k
}

// Range returns a new slot for a number between lo and hi, which it keeps.
func (b *Builder) Range(lo, hi *big.Rat) int32 {
	b.consts = append(b.consts, Constant{lo, hi})
	return b.push(Instr{Op: Const, Fixed: true, K: int32(len(b.consts) - 1)}, true)
}

// Pi returns the slot of pi.
func (b *Builder) Pi() int32 { return b.intern(Instr{Op: Pi, Fixed: true}, true) }

// Unary returns the slot of op(x).
func (b *Builder) Unary(op Op, x int32) int32 { return b.Binary(op, x, x) }

// Binary returns the slot of x op y.
func (b *Builder) Binary(op Op, x, y int32) int32 {
	if (op == Add || op == Mul || op == Min || op == Max) && x > y {
		x, y = y, x
	}
	return b.intern(Instr{Op: op, Fixed: b.Fixed(x) && b.Fixed(y), A: x, B: y}, op.total() && b.total[x] && b.total[y])
}

// Pown returns the slot of x^k for k >= 1.
func (b *Builder) Pown(x, k int32) int32 {
	if k == 1 {
		return x
	}
	return b.intern(Instr{Op: Pown, Fixed: b.Fixed(x), A: x, B: x, K: k}, b.total[x])
}

// Fixed reports whether a slot depends on no unknown.
func (b *Builder) Fixed(k int32) bool { return b.code[k].Fixed }

// Total reports whether a slot is defined everywhere, by its form alone.
func (b *Builder) Total(k int32) bool { return b.total[k] }

// Value returns the value of a slot that holds a rational, or nil.
func (b *Builder) Value(k int32) *big.Rat {
	if in := b.code[k]; in.Op == Const && b.consts[in.K].Lo == b.consts[in.K].Hi {
		return b.consts[in.K].Lo
	}
	return nil
}

// Program returns the instructions that the outputs need, and the unknowns.
func (b *Builder) Program(outputs []int32) *Program {
	live := make([]bool, len(b.code))
	for _, k := range outputs {
		live[k] = true
	}
	for k := len(b.code) - 1; k >= 0; k-- {
		if in := b.code[k]; live[k] && in.Op.Arity() > 0 {
			live[in.A], live[in.B] = true, true
		}
	}
	p := &Program{vars: b.vars}
	moved := make([]int32, len(b.code))
	for k, in := range b.code {
		if !live[k] && in.Op != Var {
			continue
		}
		moved[k] = int32(len(p.code))
		in.A, in.B = moved[in.A], moved[in.B]
		if in.Op == Const {
			p.consts = append(p.consts, b.consts[in.K])
			in.K = int32(len(p.consts) - 1)
		}
		p.code = append(p.code, in)
	}
	for _, k := range outputs {
		p.outputs = append(p.outputs, moved[k])
	}
	return p
}
