package sas

import (
	"encoding/json"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"sync"

	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/poly"
)

// UnmarshalJSON reads what [Result.MarshalJSON] writes, and ignores keys that it does not
// know. It leaves r as it is if that fails, with an [*InputError]. It checks the form and
// not the truth of the answer.
//
// A solution that is read has its box, its cells, its coordinates by name and any
// multiplicity and minimal polynomials that were written. What needs
// the system, such as [Solution.Refine], fails on it with an [*InputError].
func (r *Result) UnmarshalJSON(data []byte) error {
	return readAnswer(data, r, func(in *jsonAnswer) Result {
		read := Result{
			Vars: in.Vars, Status: nameIn(in, in.Status, PositiveDimensional), Complete: nameIn(in, in.Complete, Incomplete),
			Solutions: in.points(in.Solutions), Samples: in.points(in.Samples),
			Method: in.Method, Proof: in.Proof, Presolve: in.Presolve, Boxes: in.Boxes, Complex: in.Complex, Real: in.Real,
		}
		for _, box := range in.Unresolved {
			read.Unresolved = append(read.Unresolved, in.box(box))
		}
		for _, ends := range in.Spans {
			read.Spans = append(read.Spans, in.span(ends))
		}
		if in.Count != len(read.Solutions) {
			in.fail("the count is %d, and there are %d solutions", in.Count, len(read.Solutions))
		}
		return read
	})
}

// UnmarshalJSON reads what [Decision.MarshalJSON] writes, as [Result.UnmarshalJSON] does.
func (d *Decision) UnmarshalJSON(data []byte) error {
	return readAnswer(data, d, func(in *jsonAnswer) Decision {
		read := Decision{Vars: in.Vars, Verdict: nameIn(in, in.Status, Refuted), Method: in.Method}
		if samples := in.points(in.Samples); len(samples) > 0 {
			read.Witness = &samples[0]
		}
		return read
	})
}

// A jsonAnswer has the keys of a result and of a decision. Its methods convert its parts.
type jsonAnswer struct {
	Vars, Presolve                  []string
	Status, Complete, Method, Proof string
	Count, Boxes, Complex           int
	Real                            bool
	Solutions, Samples              []jsonPoint
	Spans                           [][]*jsonPoint
	Unresolved                      []jsonBox

	origin *origin
	err    error // the first fault in the parts
}

// A jsonPoint is a solution, a sample or an end of a span.
type jsonPoint struct {
	Box          jsonBox
	Cells        []string
	Multiplicity int
	Minimal      [][]string `json:"minimal_polynomials"`
	Closed       bool
	ZeroOf       string `json:"zero_of"`
}

type jsonBox [][]*string

// readAnswer sets the target to what convert makes of the data, unless that is null or bad.
func readAnswer[T Result | Decision](data []byte, target *T, convert func(*jsonAnswer) T) error {
	var in *jsonAnswer
	err := json.Unmarshal(data, &in)
	if err == nil && in != nil {
		in.Method, in.Proof = withoutGoQuotes(in.Method), withoutGoQuotes(in.Proof)
		in.Vars, in.Presolve = namesOf(in.Vars), namesOf(in.Presolve)
		in.origin = originOf(System{Vars: in.Vars})
		read := convert(in)
		if in.err == nil {
			*target = read
		}
		err = in.err
	}
	if err != nil {
		return &InputError{Reason: "bad JSON of an answer", Cause: err}
	}
	return nil
}

func (in *jsonAnswer) fail(format string, args ...any) {
	if in.err == nil {
		in.err = fmt.Errorf(format, args...)
	}
}

// namesOf returns the texts that some JSON strings stand for, or nil if there are none.
func namesOf(quoted []string) (names []string) {
	for _, name := range quoted {
		names = append(names, withoutGoQuotes(name))
	}
	return names
}

// nameIn returns the constant, from 0 to last, that has the given name.
func nameIn[T interface {
	~int
	String() string
}](in *jsonAnswer, name string, last T) T {
	for value := range last + 1 {
		if value.String() == name {
			return value
		}
	}
	in.fail("%.40q is no %T", name, last)
	return 0
}

func (in *jsonAnswer) points(list []jsonPoint) (points []Solution) {
	for _, p := range list {
		points = append(points, in.point(p))
	}
	return points
}

func (in *jsonAnswer) point(p jsonPoint) Solution {
	s := Solution{Box: in.box(p.Box), Cells: namesOf(p.Cells)}
	if slices.ContainsFunc(s.Box, func(side Range) bool { return side.Lo == nil || side.Hi == nil }) {
		in.fail("the box of a point has no bound")
	}
	if p.Multiplicity < 0 || p.Minimal != nil && len(p.Minimal) != len(in.Vars) {
		in.fail("a multiplicity is negative, or the minimal polynomials are not one for each unknown")
		return s
	}
	s.details = &details{multiplicity: p.Multiplicity}
	for i, coeffs := range p.Minimal {
		if coeffs != nil {
			s.details.learn(in.Vars[i], in.polynomial(in.Vars[i], coeffs))
		}
	}
	in.origin.claim(&s)
	return s
}

// polynomial takes the coefficients from the constant one up.
func (in *jsonAnswer) polynomial(name string, coeffs []string) poly.Poly {
	ring, _ := poly.NewRing(name) // a bad name leaves no ring, and so a polynomial with an error
	var terms []poly.Poly
	for k, c := range coeffs {
		terms = append(terms, ring.Var(name).Pow(k).Scale(in.number(&c)))
	}
	p := poly.Sum(terms...)
	if p.TotalDegree() < 1 {
		in.fail("the minimal polynomial of %.40q is constant", name)
	}
	return p
}

func (in *jsonAnswer) span(ends []*jsonPoint) Span {
	if len(ends) != 2 || len(in.Vars) != 1 {
		in.fail("a span has two ends, in one unknown")
		return Span{}
	}
	span := Span{Lo: in.end(ends[0]), Hi: in.end(ends[1])}
	if in.err == nil && span.Lo != nil && span.Hi != nil && span.Lo.Box[0].Lo.Cmp(span.Hi.Box[0].Lo) == 0 {
		span.Hi = span.Lo // the boxes of different ends are disjoint
	}
	return span
}

func (in *jsonAnswer) end(p *jsonPoint) *End {
	if p == nil {
		return nil
	}
	zeroOf, err := expr.Parse(p.ZeroOf)
	if err != nil {
		in.fail("zero_of: %v", err)
	}
	return &End{Solution: in.point(*p), Closed: p.Closed, ZeroOf: zeroOf}
}

func (in *jsonAnswer) box(sides jsonBox) Box {
	if len(sides) != len(in.Vars) {
		in.fail("a box has %d sides for %d unknowns", len(sides), len(in.Vars))
	}
	box := make(Box, len(sides))
	for i, ends := range sides {
		if len(ends) != 2 {
			in.fail("a side has %d ends", len(ends))
			break
		}
		lo, hi := in.number(ends[0]), in.number(ends[1])
		if lo != nil && hi != nil && lo.Cmp(hi) > 0 {
			in.fail("the ends of a side are out of order")
		}
		box[i] = Range{Lo: lo, Hi: hi}
	}
	return box
}

// fraction matches what appendEnd writes. Rat.SetString takes more: octal numbers, and
// exponents that make a short text a huge number.
var fraction = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(0|-?[1-9][0-9]*)(/[1-9][0-9]*)?$`) })

func (in *jsonAnswer) number(text *string) *big.Rat {
	const maxLength = 1 << 22 // above a numerator and a denominator of a million digits
	if text == nil {
		return nil
	}
	if len(*text) > maxLength || !fraction().MatchString(*text) {
		in.fail("%.40q is not an integer or a fraction of at most %d characters", *text, maxLength)
		return nil
	}
	r, _ := new(big.Rat).SetString(*text)
	return r
}
