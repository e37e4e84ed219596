package pasted

import "github.com/rootbox/rootbox/internal/syntax/glyph"

// substitute returns v with the rules applied. Some languages apply them in turn
// and others at once, so no replacement may hold what another rule replaces.
func (in *interpreter) substitute(pos int, v value, rules []rule) value {
	replaced := map[*term]*term{}
	for _, r := range rules {
		old := in.asUnknowns(pos, r.old)
		if len(old) != 1 || replaced[old[0]] != nil {
			refuse(pos, "only an unknown can be replaced, and only by one value")
		}
		replaced[old[0]] = in.asNumber(pos, r.replacement)
	}
	for _, r := range rules {
		for _, u := range in.unknownsOf(in.asNumber(pos, r.replacement)) {
			if len(rules) > 1 && replaced[in.unknowns[u.name]] != nil {
				refuse(pos, "one replacement holds %s, which another replaces: make them one at a time", glyph.Excerpt(u.name))
			}
		}
	}
	var results list
	for _, leaf := range in.flatten(pos, v) {
		t, ok := leaf.(*term)
		if !ok {
			t = in.asNumber(pos, leaf)
		}
		in.walk([]*term{t}, func(t *term) { replaceOperands(t, replaced) })
		results = append(results, replaced[t])
	}
	if _, isList := v.(list); !isList {
		return results[0]
	}
	return results
}

// replaceOperands records what t becomes, given what its children become.
func replaceOperands(t *term, replaced map[*term]*term) {
	var operands []*term
	for _, child := range t.children() {
		operands = append(operands, replaced[child])
	}
	switch {
	case replaced[t] != nil:
	case len(operands) == 0:
		replaced[t] = t
	case t.unknown != nil:
		replaced[t] = operands[0]
	default:
		replaced[t] = newTerm(t.pos, t.parts, operands)
		replaced[t].role = t.role
	}
}
