package lanes

import (
	"math"

	"github.com/rootbox/rootbox/internal/twofold"
)

// These kernels are the specification of those in assembly.
var generic = [opcodes]kernel{
	mulGeneric, dotGeneric, combineGeneric, absGeneric,
	weighGeneric, normGeneric, decayGeneric, solveGeneric, twofoldDotGeneric,
}

const (
	// pivotRatio is how many times larger than the pivot an entry must be to
	// replace it. Exchanges are slow, and this makes them rare.
	pivotRatio = 8
	// lowestExponent keeps the exponential, and products with it, clear of the
	// subnormal numbers.
	lowestExponent = -300
)

func (s *Slot) abs(lane int) float64 { return math.Abs(s.Re[lane]) + math.Abs(s.Im[lane]) }

// addProduct adds sign*a*b to s, which must be neither a nor b.
func (s *Slot) addProduct(sign float64, a, b *Slot) {
	for l := range Width {
		re, im := sign*a.Re[l], sign*a.Im[l]
		s.Re[l] += re*b.Re[l] - im*b.Im[l]
		s.Im[l] += re*b.Im[l] + im*b.Re[l]
	}
}

func mulGeneric(mem []Slot, code []uint32, _ []float64) {
	for ; len(code) > 0; code = code[3:] {
		dst, a, b := &mem[code[0]/SlotBytes], &mem[code[1]/SlotBytes], &mem[code[2]/SlotBytes]
		for l := range Width {
			dst.Set(l, a.At(l)*b.At(l))
		}
	}
}

func dotGeneric(mem []Slot, code []uint32, _ []float64) {
	for len(code) > 0 {
		var sum Slot
		end := 2 + 2*int(code[1])
		for k := 2; k < end; k += 2 {
			sum.addProduct(1, &mem[code[k]/SlotBytes], &mem[code[k+1]/SlotBytes])
		}
		mem[code[0]/SlotBytes], code = sum, code[end:]
	}
}

// A compensated is a sum, and the sum of its rounding errors.
type compensated struct{ sum, rest float64 }

// addProduct adds (a + aRest) * (b + bRest), but for the product of the rests.
func (c *compensated) addProduct(a, aRest, b, bRest float64) {
	product, lost := twofold.Product(a, b)
	sum, rounded := twofold.Sum(c.sum, product)
	c.sum, c.rest = sum, c.rest+(lost+a*bRest+aRest*b+rounded)
}

func twofoldDotGeneric(mem []Slot, code []uint32, _ []float64) {
	for len(code) > 0 {
		dst, end := mem[code[0]/SlotBytes:], 2+2*int(code[1])
		for l := range Width {
			var re, im compensated
			for k := 2; k < end; k += 2 {
				a, b := mem[code[k]/SlotBytes:][:2], mem[code[k+1]/SlotBytes:][:2]
				re.addProduct(a[0].Re[l], a[1].Re[l], b[0].Re[l], b[1].Re[l])
				re.addProduct(-a[0].Im[l], -a[1].Im[l], b[0].Im[l], b[1].Im[l])
				im.addProduct(a[0].Re[l], a[1].Re[l], b[0].Im[l], b[1].Im[l])
				im.addProduct(a[0].Im[l], a[1].Im[l], b[0].Re[l], b[1].Re[l])
			}
			dst[0].Re[l], dst[1].Re[l] = twofold.Sum(re.sum, re.rest)
			dst[0].Im[l], dst[1].Im[l] = twofold.Sum(im.sum, im.rest)
		}
		code = code[end:]
	}
}

func combineGeneric(mem []Slot, code []uint32, consts []float64) {
	for len(code) > 0 {
		var sum Slot
		n := int(code[1])
		for k, c := range consts[:n] {
			a := &mem[code[2+k]/SlotBytes]
			for l := range Width {
				sum.Re[l] += c * a.Re[l]
				sum.Im[l] += c * a.Im[l]
			}
		}
		mem[code[0]/SlotBytes], code, consts = sum, code[2+n:], consts[n:]
	}
}

func absGeneric(mem []Slot, code []uint32, _ []float64) {
	for ; len(code) > 0; code = code[2:] {
		dst, a := &mem[code[0]/SlotBytes], &mem[code[1]/SlotBytes]
		for l := range Width {
			dst.Re[l], dst.Im[l] = a.abs(l), 0
		}
	}
}

func weighGeneric(mem []Slot, code []uint32, _ []float64) {
	for ; len(code) > 0; code = code[3:] {
		dst, a, floor := &mem[code[0]/SlotBytes], &mem[code[1]/SlotBytes], &mem[code[2]/SlotBytes]
		for l := range Width {
			w := a.abs(l) + floor.Re[l]
			dst.Re[l], dst.Im[l] = w, 1/w
		}
	}
}

func normGeneric(mem []Slot, code []uint32, _ []float64) {
	for len(code) > 0 {
		var sum Slot
		end := 2 + 2*int(code[1])
		for k := 2; k < end; k += 2 {
			a, w := &mem[code[k]/SlotBytes], &mem[code[k+1]/SlotBytes]
			for l := range Width {
				re, im := a.Re[l]*w.Im[l], a.Im[l]*w.Im[l]
				sum.Re[l] += re*re + im*im
			}
		}
		mem[code[0]/SlotBytes], code = sum, code[end:]
	}
}

func decayGeneric(mem []Slot, code []uint32, consts []float64) {
	for ; len(code) > 0; code, consts = code[4:], consts[3:] {
		dst, slope := &mem[code[0]/SlotBytes], &mem[code[1]/SlotBytes]
		time, rate := &mem[code[2]/SlotBytes], &mem[code[3]/SlotBytes]
		for l := range Width {
			s := time.Re[l]
			x := -rate.Re[l] * s
			e := math.Exp(max(x, lowestExponent))
			re, im := s*consts[1]*e, s*consts[2]*e
			value := re + consts[0]*e
			dst.Re[l], dst.Im[l] = value, im
			slope.Re[l], slope.Im[l] = re+x*value, im+x*im
		}
	}
}

// solveGeneric is Gaussian elimination with scaled threshold pivoting. Each
// lane exchanges rows on its own.
func solveGeneric(mem []Slot, code []uint32, _ []float64) {
	first, weights := int(code[0]/SlotBytes), mem[code[2]/SlotBytes:]
	n, end, stride := int(code[3]/SlotBytes), int(code[4]/SlotBytes), int(code[5]/SlotBytes)
	row := func(i int) []Slot { return mem[first+i*stride:][:end+1] }
	subtract := func(i, k, from int) {
		target, pivot := row(i), row(k)
		if factor := &target[k]; *factor != (Slot{}) {
			for j := from; j < end; j++ {
				target[j].addProduct(-1, factor, &pivot[j])
			}
		}
	}
	for i := range n {
		r := row(i)
		var size [Width]float64
		for j := range n {
			for l := range Width {
				size[l] += r[j].abs(l) * weights[j].Re[l]
			}
		}
		for l := range Width {
			r[end].Re[l] = 1 / size[l]
		}
	}
	for k := range n {
		pivot := row(k)
		for i := k + 1; i < n; i++ {
			r := row(i)
			for l := range Width {
				if r[k].abs(l)*r[end].Re[l] > pivot[k].abs(l)*pivot[end].Re[l]*pivotRatio {
					for j := k; j <= end; j++ {
						z := r[j].At(l)
						r[j].Set(l, pivot[j].At(l))
						pivot[j].Set(l, z)
					}
				}
			}
		}
		for l := range Width {
			down := 1 / pivot[k].abs(l) // keeps the squares in range
			re, im := pivot[k].Re[l]*down, pivot[k].Im[l]*down
			scale := down / (re*re + im*im)
			inverse := complex(re*scale, -im*scale)
			for j := k + 1; j < end; j++ {
				pivot[j].Set(l, pivot[j].At(l)*inverse)
			}
		}
		for i := k + 1; i < n; i++ {
			subtract(i, k, k+1)
		}
	}
	for k := n - 1; k > 0; k-- {
		for i := k - 1; i >= 0; i-- {
			subtract(i, k, n)
		}
	}
}
