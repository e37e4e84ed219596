// Package lanes runs straight-line programs on eight complex numbers at once.
//
// A program reads and writes slots, each of which holds one number for every
// lane. What a lane computes depends on no other lane, apart from the sign of a
// zero, so work can be dealt to lanes in any order without changing a result.
//
// Every operation rounds to nearest. A product and a sum may or may not be
// fused, and the terms of a sum may be added in any order, so an error bound
// that holds for the plain loop in any order holds on every machine.
package lanes

import "unsafe"

// Width is the number of lanes.
const Width = 8

// SlotBytes is the size of a Slot.
const SlotBytes = 16 * Width

// MaxSlots is the most slots that a program can address.
const MaxSlots = 1 << 23

// A Slot holds one complex number for each lane.
type Slot struct{ Re, Im [Width]float64 }

// At returns the number in one lane.
func (s *Slot) At(lane int) complex128 { return complex(s.Re[lane], s.Im[lane]) }

// Set sets the number in one lane.
func (s *Slot) Set(lane int, z complex128) { s.Re[lane], s.Im[lane] = real(z), imag(z) }

// Fill sets the number in every lane.
func (s *Slot) Fill(z complex128) {
	for lane := range Width {
		s.Set(lane, z)
	}
}

// NewMemory returns n zero slots that start on a cache line.
func NewMemory(n int) []Slot {
	const line = 64
	words := make([]float64, (n*SlotBytes+line)/8)
	skip := -uintptr(unsafe.Pointer(&words[0])) % line / 8
	return unsafe.Slice((*Slot)(unsafe.Pointer(&words[skip])), n)
}

// A Layout hands out slot numbers. Its value is the number handed out so far.
type Layout int

// Take returns the first of n new slots.
func (l *Layout) Take(n int) int {
	first := int(*l)
	*l += Layout(n)
	return first
}
