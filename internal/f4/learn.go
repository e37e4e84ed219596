package f4

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/rootbox/rootbox/internal/modp"
	"github.com/rootbox/rootbox/internal/work"
)

// A learner is the state of F4.
type learner struct {
	matrix
	inputs   []element // not yet reduced, by rising degree
	members  []element // see Options
	found    []element // every polynomial that entered the basis
	active   []int32   // those whose leading monomial no later one divides
	pairs    []pair
	lcms     []uint64 // one for each pair
	top      int64    // the largest degree among found
	fell     bool
	complete bool

	fixedWidest int64 // see Options

	scratch, keys, minimal []uint64 // for update
}

// A pair names two members of learner.found whose S-polynomial is still to reduce.
type pair [2]int32

func (l *learner) start(n int, polys []Poly, field modp.Field, order Order) (err error) {
	degree := 0
	for _, p := range polys {
		degree = max(degree, p.Degree())
	}
	l.field = field
	if l.packing, err = newPacking(n, order, int64(degree)); err != nil {
		return err
	}
	for _, p := range polys {
		if err := l.input(p); err != nil {
			return err
		}
		if err := l.spend(50 * int64(len(p.Coeffs))); err != nil {
			return err
		}
	}
	return nil
}

// reduceAll takes steps until no input and no pair is left, up to a degree unless that is 0.
func (l *learner) reduceAll(maxDegree int64) error {
	slices.SortStableFunc(l.inputs, func(a, b element) int { return cmp.Compare(l.degree(a.monos), l.degree(b.monos)) })
	for len(l.pairs)+len(l.inputs) > 0 {
		degree := l.lowestDegree()
		if maxDegree > 0 && degree > maxDegree {
			break
		}
		if err := l.step(degree); err != nil {
			return err
		}
	}
	return nil
}

// reduceMembers reduces the members by a finished basis, and fails unless all vanish.
// Their degrees are often far above it, so they always climb.
func (l *learner) reduceMembers(basis []element) error {
	var degree int64
	for _, e := range l.members {
		degree = max(degree, l.degree(e.monos))
	}
	reducers, err := l.climb(basis, l.members, degree)
	if err == nil {
		err = l.build(reducers, l.members, degree, 0)
	}
	if err != nil {
		return err
	}
	found, err := l.echelon(true)
	if len(found) > 0 {
		return ErrUnlucky
	}
	return err
}

// input gives p a register. Its terms all stay, even those that the prime divides.
func (l *learner) input(p Poly) error {
	n := len(p.Coeffs)
	monos := make([]uint64, 0, n*l.words)
	for i := range n {
		monos = l.pack(monos, p.Term(i))
	}
	e := element{monos: make([]uint64, 0, len(monos)), coeffs: make([]uint32, n), id: l.program.register(n)}
	coeffs := make([]*big.Int, n)
	order, err := l.falling(l.ctx, monos)
	if err != nil {
		return err
	}
	for k, i := range order {
		coeffs[k] = p.Coeffs[i]
		e.monos = append(e.monos, l.at(monos, int(i))...)
		e.coeffs[k] = montgomery(l.field, l.field.FromInt(coeffs[k]))
	}
	for _, c := range coeffs {
		l.program.cost += inputCost(c)
	}
	l.inputs, l.program.inputs = append(l.inputs, e), append(l.program.inputs, coeffs)
	return nil
}

// lowestDegree returns the least degree of the inputs and the pairs that are left.
func (l *learner) lowestDegree() int64 {
	degree := int64(math.MaxInt64)
	if len(l.inputs) > 0 {
		degree = l.degree(l.inputs[0].monos)
	}
	for i := range l.pairs {
		degree = min(degree, l.degree(l.at(l.lcms, i)))
	}
	return degree
}

// step reduces all pairs and inputs of the lowest degree.
func (l *learner) step(degree int64) error {
	work.Report(l.ctx, "Gröbner basis, degree", int(degree), 0)
	count := 0
	for count < len(l.inputs) && l.degree(l.inputs[count].monos) == degree {
		count++
	}
	inputs := l.inputs[:count]
	l.inputs = l.inputs[count:]
	err := l.build(l.basis(), inputs, degree, l.widest(inputs, degree))
	if errors.Is(err, errWide) {
		var reducers []element
		if reducers, err = l.climb(l.basis(), inputs, degree); err == nil {
			err = l.build(reducers, inputs, degree, 0)
		}
	}
	if err != nil {
		return err
	}
	found, err := l.echelon(l.complete)
	if err != nil {
		return err
	}
	least := degree
	if len(found) > 0 {
		least = l.degree(found[len(found)-1].monos)
		l.top = max(l.top, l.degree(found[0].monos))
	}
	l.fell = l.fell || least < degree
	first := len(l.found)
	l.found = append(l.found, found...)
	if least == 0 && len(found) > 0 {
		l.active, l.pairs, l.inputs = []int32{int32(len(l.found) - 1)}, nil, nil
		return nil
	}
	if err := l.widen(2 * l.top); err != nil {
		return err
	}
	// The largest come first, so that none is divisible by an earlier one.
	for i := first; i < len(l.found); i++ {
		if err := l.update(int32(i)); err != nil {
			return err
		}
	}
	return nil
}

// build makes the matrix of some inputs and of the pairs of their degree. The
// limit is that of close.
func (l *learner) build(reducers, inputs []element, degree, limit int64) error {
	l.begin(reducers)
	for _, e := range inputs {
		if err := l.add(&l.rows, e, e.monos); err != nil {
			return err
		}
	}
	if err := l.selectPairs(degree); err != nil {
		return err
	}
	return l.close(limit)
}

// basis returns the active elements, by rising leading monomial.
func (l *learner) basis() []element {
	elements := make([]element, len(l.active))
	for k, i := range l.active {
		elements[k] = l.found[i]
	}
	slices.SortFunc(elements, func(a, b element) int { return l.compare(a.monos[:l.words], b.monos) })
	return elements
}

func (l *learner) lead(i int32) []uint64 { return l.found[i].monos[:l.words] }

// selectPairs moves the pairs of one degree into the matrix. Of the multiples
// that share a leading monomial, one is the pivot and the others are reduced.
func (l *learner) selectPairs(degree int64) error {
	type half struct {
		lcm   []uint64
		index int32
	}
	var halves []half
	for i, p := range l.pairs {
		if lcm := l.at(l.lcms, i); l.degree(lcm) == degree {
			halves = append(halves, half{lcm, p[0]}, half{lcm, p[1]})
		}
	}
	slices.SortFunc(halves, func(a, b half) int {
		if c := l.compare(a.lcm, b.lcm); c != 0 {
			return c
		}
		return cmp.Or(len(l.found[a.index].coeffs)-len(l.found[b.index].coeffs), int(a.index-b.index))
	})
	for i, h := range halves {
		e := l.found[h.index]
		var err error
		if i == 0 || !slices.Equal(h.lcm, halves[i-1].lcm) {
			err = l.add(&l.pivots, e, h.lcm)
		} else if h.index != halves[i-1].index {
			err = l.add(&l.rows, e, h.lcm)
		}
		if err != nil {
			return err
		}
		if err := l.charge(len(e.coeffs)); err != nil {
			return err
		}
	}
	l.dropPairs(func(_ pair, lcm []uint64) bool { return l.degree(lcm) == degree })
	return nil
}

func (l *learner) dropPairs(drop func(p pair, lcm []uint64) bool) {
	kept := 0
	for i, p := range l.pairs {
		if lcm := l.at(l.lcms, i); !drop(p, lcm) {
			if kept < i {
				l.pairs[kept] = p
				copy(l.at(l.lcms, kept), lcm)
			}
			kept++
		}
	}
	l.pairs, l.lcms = l.pairs[:kept], l.lcms[:kept*l.words]
}

// update makes found[h] active, and forms those of its pairs that the criteria
// of Gebauer and Möller leave.
func (l *learner) update(h int32) error {
	lead := l.lead(h)
	scratch := append(l.scratch[:0], make([]uint64, (len(l.active)+1)*l.words)...)
	l.scratch = scratch
	lcms, other := scratch[l.words:], scratch[:l.words]

	// An old pair follows from its members' pairs with h if both are smaller.
	l.dropPairs(func(p pair, lcm []uint64) bool {
		if !l.divides(lead, lcm) {
			return false
		}
		for _, i := range p {
			l.lcm(other, lead, l.lead(i))
			if slices.Equal(other, lcm) {
				return false
			}
		}
		return true
	})

	// Among the new pairs only one for each minimal lcm counts, and not even
	// that if coprime leading monomials have this lcm. The keys sort by degree,
	// then put coprime pairs first.
	keys := l.keys[:0]
	for k, i := range l.active {
		lcm := l.at(lcms, k)
		l.lcm(lcm, lead, l.lead(i))
		key := uint64(l.degree(lcm))<<32 | uint64(k)
		if l.degree(lcm) < l.degree(lead)+l.degree(l.lead(i)) {
			key |= 1 << 31
		}
		keys = append(keys, key)
	}
	slices.Sort(keys)
	minimal := l.minimal[:0]
	for _, key := range keys {
		k := int(key & (1<<31 - 1))
		lcm := l.at(lcms, k)
		if l.divisor(minimal, lcm) >= 0 {
			continue
		}
		minimal = append(minimal, lcm...)
		if key&(1<<31) != 0 {
			l.pairs, l.lcms = append(l.pairs, pair{l.active[k], h}), append(l.lcms, lcm...)
		}
	}
	l.keys, l.minimal = keys, minimal
	l.active = append(slices.DeleteFunc(l.active, func(i int32) bool { return l.divides(lead, l.lead(i)) }), h)
	return l.spend(int64(4*len(l.pairs)) + int64(len(keys))*int64(60+len(minimal)/4))
}

// widen makes the packing hold the given degree.
func (l *learner) widen(degree int64) (err error) {
	if l.holds(degree) {
		return nil
	}
	old := l.packing
	if l.packing, err = newPacking(l.vars, l.order, degree); err != nil {
		return err
	}
	l.inputs, l.members = l.convertAll(&old, l.inputs), l.convertAll(&old, l.members)
	l.found, l.lcms = l.convertAll(&old, l.found), l.convert(&old, l.lcms)
	return nil
}

// finish reduces the basis. If no degree fell, each element was reduced by all
// that can reduce it when it was found.
func (l *learner) finish() (*Basis, error) {
	elements := l.basis()
	if l.fell {
		l.begin(elements)
		var err error
		if elements, err = l.rewriteAll(l.leads); err != nil {
			return nil, err
		}
	}
	if len(l.members) > 0 {
		if err := l.reduceMembers(elements); err != nil {
			return nil, err
		}
	}
	l.program.finish(l.field, elements)
	return &Basis{ring: l.ring, elements: elements, program: l.program, journal: l.journal, fell: l.fell, cost: l.used}, l.flush()
}
