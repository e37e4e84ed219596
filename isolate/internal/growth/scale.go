// Package growth encloses expressions where plain intervals see only inf - inf,
// 0*inf or 0/0: far out, at a pole, and at the edge of a domain.
//
// One subexpression, the gauge, is large or small throughout a region. With t for its
// magnitude or the reciprocal of that, each expression is written as a short sum of
// terms such as c * t^2 * log(t) * exp(-t), with an interval for each c. That is an
// identity at every point of the region and no limit: remainders are terms too.
// Dividing by the dominant term then leaves quotients that intervals can bound.
package growth

import (
	"math"
	"slices"

	"github.com/rootbox/rootbox/interval"
)

const (
	maxAtoms = 12
	maxTerms = 8 // beyond which the least are absorbed by the next

	atomLog, atomT = 0, 1 // log(t) and t
)

// A monomial is a product of atoms, given by their exponents. Each atom is a positive
// number that depends on the point.
type monomial [maxAtoms]float64

// isExact reports whether an exponent has so few bits that the sums and products which
// one instruction makes of such are not rounded.
func isExact(exponent float64) bool {
	return math.Abs(exponent) <= 0x1p14 && exponent*0x1p10 == math.Floor(exponent*0x1p10)
}

func (m monomial) times(n monomial) monomial {
	for i := range m {
		m[i] += n[i]
	}
	return m
}

func (m monomial) pow(exponent float64) monomial {
	for i := range m {
		m[i] *= exponent
	}
	return m
}

func (m monomial) over(n monomial) monomial { return m.times(n.pow(-1)) }

type term struct {
	coef interval.Interval
	monomial
}

// An expansion stands for a number that, at each point of the region, is the sum of its
// monomials times some members of their coefficients. Those may vary with the point.
// The monomials are distinct, and an expansion is never changed.
type expansion []term

func constant(x interval.Interval) expansion {
	if x.IsZero() {
		return nil
	}
	return expansion{{coef: x}}
}

func number(x float64) expansion { return constant(interval.Point(x)) }

func (e expansion) isConstant() bool {
	return len(e) == 0 || len(e) == 1 && e[0].monomial == monomial{}
}

func (e expansion) isExact() bool {
	return !slices.ContainsFunc(e, func(t term) bool {
		return t.coef.IsEmpty() || slices.ContainsFunc(t.monomial[:], func(x float64) bool { return !isExact(x) })
	})
}

// scaled returns e times one term.
func (e expansion) scaled(c interval.Interval, m monomial) expansion {
	if c.IsZero() {
		return nil
	}
	product := make(expansion, len(e))
	for i, t := range e {
		product[i] = term{t.coef.Mul(c), t.times(m)}
	}
	return product
}

func (e expansion) times(c interval.Interval) expansion { return e.scaled(c, monomial{}) }

func (e expansion) over(c interval.Interval) expansion {
	quotient := slices.Clone(e)
	for i, t := range e {
		quotient[i].coef = t.coef.Div(c)
	}
	return quotient
}

func (e expansion) neg() expansion { return e.times(interval.Point(-1)) }

// A scale holds the atoms of one region, in which log(t) is at least some number >= 1.
type scale struct {
	logT interval.Interval
	// logs has the logarithm of each atom but the first, in the atoms before it.
	logs  []expansion
	named map[atomName]int
	sizes map[monomial]interval.Interval

	steps   int64 // operations on terms that are not yet paid for
	pay     func(units int64) error
	stopped bool // pay has returned an error
}

// settle pays for the steps so far.
func (s *scale) settle() {
	const costPerStep = 120
	s.stopped = s.pay(s.steps*costPerStep) != nil
	s.steps = 0
}

// mayGoOn pays once the steps have added up, and reports whether all payments went well.
func (s *scale) mayGoOn() bool {
	const stepsPerPayment = 1 << 10
	if s.steps > stepsPerPayment {
		s.settle()
	}
	return !s.stopped
}

// An atomName says that an atom is exp(factor * monomial).
type atomName struct {
	factor factorName
	monomial
}

// A factorName tells apart the numbers whose enclosures may be equal. The zero value
// is the number 1.
type factorName struct {
	kind factorKind
	slot int32
}

type factorKind uint8

const (
	valueOfSlot factorKind = iota + 1
	logOfSlot
	oneThird
)

func (s *scale) reset(leastLog float64) {
	log := monomial{atomLog: 1}
	s.logT = interval.Between(leastLog, math.Inf(1))
	s.logs = append(s.logs[:0], nil, expansion{{interval.Point(1), log}})
	s.named, s.sizes = map[atomName]int{{monomial: log}: atomT}, map[monomial]interval.Interval{}
}

// sum adds like terms.
func (s *scale) sum(summands ...expansion) expansion {
	var total expansion
	for _, e := range summands {
		for _, t := range e {
			s.steps++
			if i := slices.IndexFunc(total, func(u term) bool { return u.monomial == t.monomial }); i >= 0 {
				total[i].coef = total[i].coef.Add(t.coef)
			} else {
				total = append(total, t)
			}
		}
	}
	total = slices.DeleteFunc(total, func(t term) bool { return t.coef.IsZero() })
	for len(total) > maxTerms {
		i := s.extreme(total, -1)
		least := total[i]
		total = slices.Delete(total, i, i+1)
		next := &total[s.extreme(total, -1)]
		next.coef = next.coef.Add(least.coef.Mul(s.size(least.over(next.monomial))))
	}
	return total
}

func (s *scale) product(a, b expansion) expansion {
	summands := make([]expansion, len(b))
	for i, t := range b {
		summands[i] = a.scaled(t.coef, t.monomial)
	}
	return s.sum(summands...)
}

// extreme returns the index of the term that seems to grow fastest, or with the
// direction -1 slowest. A poor choice makes an enclosure wide, but not wrong.
func (s *scale) extreme(e expansion, direction float64) int {
	best := 0
	for i := 1; i < len(e); i++ {
		if s.size(e[best].over(e[i].monomial).pow(direction)).IsBounded() {
			best = i
		}
	}
	return best
}

// factor returns e as its dominant monomial times an expansion.
func (s *scale) factor(e expansion) (monomial, expansion) {
	if len(e) == 0 {
		return monomial{}, nil
	}
	lead := e[s.extreme(e, 1)].monomial
	return lead, e.scaled(interval.Point(1), lead.pow(-1))
}

// termwise encloses e by enclosing each term.
func (s *scale) termwise(e expansion) (total interval.Interval) {
	for _, t := range e {
		total = total.Add(t.coef.Mul(s.size(t.monomial)))
	}
	return total
}

// enclose returns the values of e on the region, and an interval that has their signs.
// The second tells more where a monomial comes arbitrarily near zero.
func (s *scale) enclose(e expansion) (value, signs interval.Interval) {
	lead, cofactor := s.factor(e)
	signs = s.termwise(cofactor)
	return s.termwise(e).Intersect(signs.Mul(s.size(lead))), signs
}

// size encloses a monomial. Its logarithm has only earlier atoms, so the recursion ends.
func (s *scale) size(m monomial) interval.Interval {
	s.steps++
	if m == (monomial{}) {
		return interval.Point(1)
	}
	size, known := s.sizes[m]
	if known {
		return size
	}
	if !s.mayGoOn() { // the recursion can be long
		return interval.Between(0, math.Inf(1))
	}
	rest := m
	rest[atomLog] = 0
	size = s.logT.Pow(interval.Point(m[atomLog]))
	if rest != (monomial{}) {
		log, _ := s.enclose(s.logOf(m))
		if m == rest {
			size = log.Exp()
		} else {
			size = size.Mul(s.size(rest)).Intersect(log.Exp())
		}
	}
	s.sizes[m] = size
	return size
}

// logOf returns the logarithm of a monomial. That of L = log(t) is L times log(L)/L,
// which is not negative for L >= 1, is greatest at L = e, and falls from there on.
func (s *scale) logOf(m monomial) expansion {
	var summands []expansion
	for i, exponent := range m {
		switch {
		case exponent == 0:
		case i == atomLog:
			peak := s.logT.Lower().Max(interval.Point(1).Exp())
			share := peak.Log().Div(peak).Hull(interval.Point(0))
			summands = append(summands, s.logs[atomT].times(share.Mul(interval.Point(exponent))))
		default:
			summands = append(summands, s.logs[i].times(interval.Point(exponent)))
		}
	}
	return s.sum(summands...)
}

// exponential returns exp(factor * t) as a monomial, or false if the atoms have run out.
// Whole multiples of one number share an atom, so that they can cancel.
func (s *scale) exponential(name factorName, factor interval.Interval, t term) (m monomial, ok bool) {
	if factor.IsPoint() {
		name, factor, t.coef = factorName{}, interval.Point(1), t.coef.Mul(factor)
	}
	key, exponent := atomName{name, t.monomial}, t.coef.Mid()
	shared := t.coef.IsPoint() && isExact(exponent)
	if !shared {
		factor, exponent = factor.Mul(t.coef), 1
	}
	i, known := s.named[key]
	if !known || !shared {
		if i = len(s.logs); i == maxAtoms {
			return m, false
		}
		s.logs = append(s.logs, expansion{{factor, t.monomial}})
	}
	if shared {
		s.named[key] = i
	}
	m[i] = exponent
	return m, true
}
