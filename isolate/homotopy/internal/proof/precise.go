package proof

import (
	"context"
	"errors"
	"math/cmplx"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/homotopy/internal/system"
)

// A realified is a complex system as a real one of twice the size. Unknown 2j
// is the real part of complex unknown j, and 2j+1 its imaginary part; the
// values are numbered in the same way.
// Its Jacobian determinant is the squared modulus of the complex
// one, so its regular zeros are the regular complex solutions.
type realified struct {
	ctx    context.Context
	sys    *system.System
	coeffs [][]interval.Big
}

func (f *realified) Dim() int { return 2 * f.sys.N }

func (f *realified) Eval(x, value, jacobian []interval.Interval) bool {
	return evaluate(f, x, value, jacobian)
}

func (f *realified) EvalBig(x, value, jacobian []interval.Big) bool {
	return evaluate(f, x, value, jacobian)
}

func evaluate[T interval.Number[T]](f *realified, x, value, jacobian []T) bool {
	n, one := f.sys.N, x[0].ConstInt(1)
	operation := int64(120) // the work of a product and a sum of intervals
	if words := int64(one.Prec() / 64); words > 0 {
		operation = 300 + 30*words
	}
	if work.Spend(f.ctx, operation*int64(2*f.sys.Size+4*len(f.sys.Products))) != nil {
		return abandon(value, jacobian)
	}
	monomials := make([]interval.Complex[T], 1, 1+n+len(f.sys.Products))
	monomials[0].Re = one
	for j := range n {
		monomials = append(monomials, interval.Complex[T]{Re: x[2*j], Im: x[2*j+1]})
	}
	for k, pair := range f.sys.Products {
		if k%256 == 0 && f.ctx.Err() != nil {
			return abandon(value, jacobian)
		}
		monomials = append(monomials, monomials[pair.A].Mul(monomials[pair.B]))
	}
	for i, eq := range f.sys.Equations {
		if f.ctx.Err() != nil {
			return abandon(value, jacobian)
		}
		var sum interval.Complex[T]
		coeffs := make([]T, len(eq))
		for t := range eq {
			coeffs[t] = one.ConstBig(f.coeffs[i][t])
			sum = sum.Add(monomials[eq[t].Monomial].Scale(coeffs[t]))
		}
		value[2*i], value[2*i+1] = sum.Re, sum.Im
		for j := 0; j < n && jacobian != nil; j++ {
			sum = interval.Complex[T]{}
			for _, d := range f.sys.Partials(i, j) {
				c := coeffs[d.Term]
				if e := eq[d.Term].Exps[j]; e > 1 {
					c = c.Mul(one.ConstInt(int64(e)))
				}
				sum = sum.Add(monomials[d.Monomial].Scale(c))
			}
			top, bottom := jacobian[4*n*i+2*j:], jacobian[4*n*i+2*n+2*j:]
			top[0], top[1], bottom[0], bottom[1] = sum.Re, sum.Im.Neg(), sum.Im, sum.Re
		}
	}
	return true
}

// abandon sets every output to the whole line.
func abandon[T interval.Number[T]](outputs ...[]T) bool {
	for _, output := range outputs {
		for i := range output {
			output[i] = output[i].ConstBig(interval.BigEntire())
		}
	}
	return false
}

// Precisely is Certify for one point, in interval arithmetic of up to the given
// precision. It returns nil and no error if it finds no proof.
func (c *Certifier) Precisely(ctx context.Context, point []complex128, bits uint) (*Solution, error) {
	s, err := c.precisely(ctx, point, bits)
	if _, undecided := errors.AsType[*isolate.PrecisionError](err); undecided || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return s, err
}

func (c *Certifier) precisely(ctx context.Context, point []complex128, bits uint) (*Solution, error) {
	n, opt := c.sys.N, isolate.Options{MaxPrecision: bits}
	guess := make(interval.BigBox, 2*n)
	for j, z := range point {
		if cmplx.IsNaN(z) || cmplx.IsInf(z) {
			return nil, nil
		}
		guess[2*j], guess[2*j+1] = side(real(z), 0, c.sys.Shifts[j]), side(imag(z), 0, c.sys.Shifts[j])
	}
	coeffs, err := c.sys.Coefficients(ctx, 2*bits)
	if err != nil {
		return nil, err
	}
	zero, err := isolate.Certify(ctx, &realified{ctx, c.sys, coeffs}, guess, opt)
	if err != nil {
		return nil, err
	}
	f, err := c.frame.function()
	if err != nil {
		return nil, err
	}
	s, realPart := &Solution{fine: make([]interval.Complex[interval.Big], n)}, make(interval.BigBox, n)
	for prec := uint(64); prec <= bits; prec *= 2 {
		box, wide := zero.Enclose(ctx, prec)
		if box == nil {
			return nil, wide
		}
		apart := false
		for j := range n {
			s.fine[j], realPart[j] = interval.Complex[interval.Big]{Re: box[2*j], Im: box[2*j+1]}, box[2*j]
			apart = apart || !box[2*j+1].ContainsZero()
		}
		if apart {
			return c.round(s), nil
		}
		// A regular zero of the real system is a regular real solution. If there
		// is one here, it is the one to report.
		if s.zero, err = isolate.Certify(ctx, f, realPart, opt); err == nil {
			box, _ = s.zero.Enclose(ctx, prec)
			if box != nil && !box.Disjoint(realPart) {
				for j := range box {
					s.fine[j] = interval.Complex[interval.Big]{Re: box[j]}
				}
				s.Real = true
				return c.round(s), nil
			}
		}
		s.zero = nil
		if wide != nil {
			break
		}
	}
	return nil, nil
}

// round sets the center and radius of s from its fine box. It returns nil if
// they overflow.
func (c *Certifier) round(s *Solution) *Solution {
	for j, z := range s.fine {
		re, im := z.Re.Ldexp(-c.sys.Shifts[j]).Interval(), z.Im.Ldexp(-c.sys.Shifts[j]).Interval()
		if !(max(re.Mag(), im.Mag()) < 0x1p900) {
			return nil
		}
		s.Center = append(s.Center, complex(re.Mid(), im.Mid()))
		s.Radius = append(s.Radius, max(re.Sub(re.Center()).Mag(), im.Sub(im.Center()).Mag()))
	}
	return s
}
