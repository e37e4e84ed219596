package f4

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/modvec"
	"github.com/rootbox/rootbox/internal/work"
)

// Lanes is the number of primes for which a [Machine] runs a program at once.
const Lanes = modvec.Lanes

// A Machine runs one program modulo several primes at once, one in each lane of
// the vector registers. It is not safe for concurrent use.
type Machine struct {
	program   *Program
	tables    []*modp.Table // of the inputs
	registers [][]uint32    // Lanes residues for each term, in Montgomery form
	sweep     modvec.Sweep
	fields    []modp.Field
	failed    [Lanes]bool
	one       modvec.Vec // R
	minus     modvec.Vec // -R^2
	values    []modvec.Vec
	image     Image
}

// NewMachine returns a machine for p.
func (p *Program) NewMachine(ctx context.Context) (*Machine, error) {
	offsets, terms := p.layout()
	var width int64
	for _, s := range p.steps {
		width = max(width, int64(s.width))
	}
	if err := work.Reserve(ctx, 4*Lanes*terms+sweepBytes*width); err != nil {
		return nil, err
	}
	m := &Machine{program: p, registers: make([][]uint32, len(p.sizes))}
	memory := make([]uint32, Lanes*terms)
	for id, n := range p.sizes {
		m.registers[id] = memory[Lanes*offsets[id]:][:Lanes*n]
	}
	return m, resize(ctx, &m.sweep, int(width))
}

// layout places the registers, counting in terms. One that no later step reads
// leaves its room to another.
func (p *Program) layout() (offsets []int64, total int64) {
	born, dies := make([][]int32, len(p.steps)+1), make([][]int32, len(p.steps)+1)
	last := slices.Repeat([]int{-1}, len(p.sizes))
	for id := range p.inputs {
		born[0], last[id] = append(born[0], int32(id)), 0
	}
	for i, s := range p.steps {
		for _, r := range s.pivots {
			last[r.id] = i
		}
		for _, o := range s.ops {
			if len(o.src.cols) > 0 {
				last[o.src.id] = i
			}
			if len(o.out.cols) > 0 && last[o.out.id] < 0 {
				born[i], last[o.out.id] = append(born[i], o.out.id), i
			}
		}
	}
	for _, e := range p.results {
		last[e.id] = len(p.steps)
	}
	for id, i := range last {
		dies[i] = append(dies[i], int32(id))
	}
	type room struct{ offset, size int64 }
	bySize := func(r room, size int64) int { return cmp.Compare(r.size, size) }
	var free []room // by rising size
	offsets, sizes := make([]int64, len(p.sizes)), make([]int64, len(p.sizes))
	for i := range born {
		for _, id := range born[i] {
			r := room{total, int64(p.sizes[id])}
			if at, _ := slices.BinarySearchFunc(free, r.size, bySize); at < len(free) {
				r = free[at]
				free = slices.Delete(free, at, at+1)
			} else {
				total += r.size
			}
			offsets[id], sizes[id] = r.offset, r.size
		}
		for _, id := range dies[i] {
			at, _ := slices.BinarySearchFunc(free, sizes[id], bySize)
			free = slices.Insert(free, at, room{offsets[id], sizes[id]})
		}
	}
	return offsets, total
}

// Run runs the program modulo the odd primes of at most [Lanes] fields. After an
// error the machine is of no further use.
func (m *Machine) Run(ctx context.Context, fields []modp.Field) error {
	meter := meter{ctx: ctx, idle: int64(Lanes - len(fields))}
	if err := m.load(&meter, fields); err != nil {
		return err
	}
	for _, s := range m.program.steps {
		if err := resize(ctx, &m.sweep, s.width); err != nil {
			return err
		}
		for i, r := range s.pivots {
			m.install(r)
			if err := poll(ctx, i); err != nil {
				return err
			}
		}
		for i := range s.ops {
			o := &s.ops[i]
			if len(o.src.cols) == 0 {
				m.sweep.Row[o.first()].Load(&m.one)
			}
			for k, c := range o.src.cols {
				m.sweep.Row[c].Load((*modvec.Vec)(m.registers[o.src.id][k*Lanes:]))
			}
			if err := reduce(&m.sweep, o.first(), s.entries, &meter); err != nil {
				return err
			}
			m.store(o)
			if err := meter.spend(opCost + 20*int64(len(o.src.cols)+len(o.out.cols))); err != nil {
				return err
			}
		}
	}
	return meter.flush()
}

// load sets the primes and the input. Spare lanes hold zeros, modulo the first prime.
func (m *Machine) load(meter *meter, fields []modp.Field) error {
	m.fields, m.failed, m.one, m.minus = fields, [Lanes]bool{}, modvec.Vec{}, modvec.Vec{}
	for lane := range Lanes {
		m.sweep.Moduli.Set(lane, fields[lane%len(fields)].Prime())
	}
	for lane, f := range fields {
		m.one[lane] = montgomery(f, 1)
		m.minus[lane] = f.Neg(montgomery(f, m.one[lane]))
	}
	for id, coeffs := range m.program.inputs {
		clear(m.registers[id])
		if len(m.tables) == id {
			m.tables = append(m.tables, modp.NewTable(coeffs))
		}
		for lane, f := range fields {
			for k, residue := range m.tables[id].Mod(f) {
				m.registers[id][k*Lanes+lane] = montgomery(f, residue)
			}
			if err := meter.ctx.Err(); err != nil {
				return err
			}
		}
		for _, c := range coeffs {
			if err := meter.spend(inputCost(c)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (m *Machine) install(r row) {
	m.sweep.Pivots[r.cols[0]] = modvec.Pivot{Cols: r.cols, Coeffs: m.registers[r.id]}
}

// store puts what the sweep left in the op's register. A lane fails if it has a
// term that the op does not expect, or lacks the leading one.
func (m *Machine) store(o *op) {
	if len(o.out.cols) == 0 {
		m.align(nil)
		return
	}
	register := m.registers[o.out.id]
	if len(o.src.cols) == 0 {
		copy(register, m.one[:])
		modvec.Scale(register[Lanes:], m.align(o.out.cols[1:]), &m.minus, &m.sweep.Moduli)
	} else {
		values := m.align(o.out.cols)
		var scale modvec.Vec
		for lane, f := range m.fields {
			m.failed[lane] = m.failed[lane] || values[0][lane] == 0
			scale[lane] = f.Mul(f.Inv(values[0][lane]), m.minus[lane])
		}
		modvec.Scale(register, values, &scale, &m.sweep.Moduli)
	}
	m.install(o.out)
}

// align returns the entries that the sweep left in the given columns, and fails
// the lanes in which it left others.
func (m *Machine) align(cols []int32) []modvec.Vec {
	if slices.Equal(cols, m.sweep.Cols) {
		return m.sweep.Values
	}
	m.values = append(m.values[:0], make([]modvec.Vec, len(cols))...)
	for k, c := range m.sweep.Cols {
		if at, ok := slices.BinarySearch(cols, c); ok {
			m.values[at] = m.sweep.Values[k]
			continue
		}
		for lane, v := range m.sweep.Values[k] {
			m.failed[lane] = m.failed[lane] || v != 0
		}
	}
	return m.values
}

// Held reports whether the last run succeeded in a lane.
func (m *Machine) Held(lane int) bool { return !m.failed[lane] }

// Image returns the results in a lane where the last run succeeded. They are
// valid until the next call.
func (m *Machine) Image(lane int) Image {
	if m.image.Results == nil {
		m.image = m.program.newImage()
	}
	f := m.fields[lane]
	m.image.Field = f
	scale := f.Sub(f.Inv(m.one[lane]), 1)
	for i, e := range m.program.results {
		coeffs, register := m.image.Results[i], m.registers[e.id][lane:]
		for k := range coeffs {
			coeffs[k] = register[k*Lanes]
		}
		f.AddMul(coeffs, coeffs, scale)
	}
	return m.image
}
