package pasted

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax/glyph"
)

// constantOf returns the .sas spelling of the constant that an undeclared name
// stands for, or else why it can be neither a real constant nor an unknown.
func (in *interpreter) constantOf(u *unknown) (spelling, objection string) {
	hasCapitals := in.language == mathematica || in.language == python || in.language == unsure
	switch name := u.name; {
	case u.declared:
	case name == "E" && (in.language == mathematica && in.certain || in.starImport || hasCapitals && u.raised || in.language == python && in.declarations > 0):
		return "exp(1)", ""
	case name == "E" && hasCapitals:
		return "", "may be Euler's number or an unknown: write exp(1), or declare the unknowns with vars"
	case name == "I" && (hasCapitals || in.language == maple), (name == "i" || name == "j") && in.language == matlab, name == "im" && in.language == julia:
		return "", "is the imaginary unit, and complex coefficients are not supported: split each equation into its real and imaginary parts, or declare the unknowns with vars"
	case isInfinity(name):
		return "", "is not a real number: leave out a bound that is infinite"
	case slices.Contains([]string{"True", "False", "true", "false", "None", "EulerGamma", "GoldenRatio", "Catalan"}, name),
		name == "gamma" && in.language == maple, name == "eps" && in.language == matlab:
		return "", "is a constant that is not read: write its value out, or declare the unknowns with vars"
	}
	return "", ""
}

// coordinates returns the unknowns of the system in order, and whether the text
// declares them. It adds what is assumed of them to the formulas.
func (in *interpreter) coordinates(posed *system) (unknowns []*unknown, declared bool) {
	isCoordinate := map[*unknown]bool{}
	add := func(u *unknown) {
		if !isCoordinate[u] {
			isCoordinate[u], unknowns = true, append(unknowns, u)
		}
	}
	for _, t := range posed.listed {
		t.unknown.declared = true
		add(t.unknown)
	}
	admit := func(u *unknown) {
		if spelling, _ := in.constantOf(u); spelling == "" && !isCoordinate[u] {
			in.checkUnlisted(u, posed)
			add(u)
		}
	}
	for _, u := range in.unknownsOf(posed.formulas...) {
		admit(u)
	}
	for _, assumed := range in.assumptions {
		if held := in.unknownsOf(assumed); slices.ContainsFunc(held, func(u *unknown) bool { return isCoordinate[u] }) {
			posed.formulas = append(posed.formulas, assumed)
			for _, u := range held {
				admit(u)
			}
		}
	}
	if posed.listed == nil && in.declarations > 0 {
		slices.SortFunc(unknowns, func(a, b *unknown) int { return a.rank - b.rank })
	}
	for _, u := range unknowns {
		if !in.options.IsName(u.name) || slices.Contains([]string{"π", "not", "and", "or", "in", "implies"}, strings.ToLower(u.name)) {
			refuse(u.pos, "%s cannot be the name of an unknown: choose one of letters, digits and underscores", glyph.Excerpt(u.name))
		}
		if u.sign != "" {
			posed.formulas = append(posed.formulas, relate(&term{pos: u.pos, unknown: u}, u.sign, compose(u.pos, "0")))
		}
	}
	return unknowns, posed.listed != nil || in.declarations > 0
}

// checkUnlisted refuses a name that no solver is asked for, unless the text
// leaves it to be an unknown.
func (in *interpreter) checkUnlisted(u *unknown, posed *system) {
	name := glyph.Excerpt(u.name)
	_, objection := in.constantOf(u)
	restricted := posed.listed != nil || in.declarations > 0 && !u.declared
	switch {
	case objection != "":
		refuse(u.pos, "%s %s", name, objection)
	case restricted && name == "e":
		refuse(u.pos, "e has no value here: write exp(x) for a power of Euler's number, or list e among the unknowns")
	case restricted:
		refuse(u.pos, "%s has no value and is not among the unknowns: give it a value before the equations, or list it with them", name)
	}
}

// A writer spells terms in the .sas format.
type writer struct {
	*interpreter
	out     strings.Builder
	origins []origin
	lets    map[*term]string // the names of the terms that are used more than once
	serial  int              // the number in the last such name
}

// write returns the translation of the system. A shared term gets a let, so the
// text is linear in the size of the graph.
func (in *interpreter) write(posed system) *Translation {
	unknowns, declared := in.coordinates(&posed)
	w := writer{interpreter: in, lets: map[*term]string{}}
	var names []string
	for _, u := range unknowns {
		names = append(names, u.name)
		if declared {
			w.mark(u.pos)
			w.out.WriteString("vars " + u.name + "\n")
		}
	}
	uses := map[*term]int{}
	in.walk(posed.formulas, func(t *term) {
		for _, child := range t.children() {
			uses[child]++
		}
	})
	in.walk(posed.formulas, func(t *term) {
		const longNumber = 20
		if uses[t] > 1 && t.role == number && (len(t.children()) > 0 || t.unknown == nil && len(t.parts[0]) > longNumber) {
			name := w.freshName()
			w.out.WriteString("let " + name + " = ")
			w.statement(t)
			w.lets[t] = name
		}
	})
	for _, formula := range posed.formulas {
		w.statement(formula)
	}
	return &Translation{Text: w.out.String(), Unknowns: names, origins: w.origins}
}

// freshName returns a name that neither an unknown nor a let has.
func (w *writer) freshName() string {
	for {
		w.serial++
		if name := "_" + strconv.Itoa(w.serial); w.unknowns[name] == nil {
			return name
		}
	}
}

// mark records that what is written next stands for the text at offset pos.
func (w *writer) mark(pos int) { w.origins = append(w.origins, origin{w.out.Len(), pos}) }

func (w *writer) statement(t *term) {
	w.term(t)
	w.out.WriteByte('\n')
}

func (w *writer) term(t *term) {
	w.descend(t.pos)
	defer w.ascend()
	w.mark(t.pos)
	switch u := t.unknown; {
	case w.lets[t] != "":
		w.out.WriteString(w.lets[t])
	case u != nil && u.lateValue != nil:
		w.term(u.lateValue)
	case u != nil:
		w.unknown(u)
	case len(t.parts) == 3 && t.parts[1] == "^" && w.isEuler(t.operands[0]):
		w.term(compose(t.pos, "exp(_)", t.operands[1]))
	default:
		for i, operand := range t.operands {
			w.out.WriteString(t.parts[i])
			w.term(operand)
			w.mark(t.pos)
		}
		w.out.WriteString(t.parts[len(t.operands)])
	}
}

func (w *writer) unknown(u *unknown) {
	spelling, _ := w.constantOf(u)
	if spelling == "" {
		spelling = u.name
	}
	w.spend(u.pos, len(spelling)/elementsPerStep)
	w.out.WriteString(spelling)
}

func (w *writer) isEuler(t *term) bool {
	if t.unknown == nil {
		return t.parts[0] == "exp(1)"
	}
	spelling, _ := w.constantOf(t.unknown)
	return spelling != "" && t.unknown.lateValue == nil
}
