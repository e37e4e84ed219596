package expr

import "slices"

// Substitute returns the expressions with the given values in place of the unknowns
// of those names, all at once. What the expressions share, the results share too,
// so an interval coefficient stays one number.
//
// Each result is what the same calls would have built from the values. So x^a
// becomes a power that is defined for every x if a becomes a whole number.
func Substitute(values map[string]Expr, exprs ...Expr) []Expr {
	return fold(exprs, func(e Expr, args []Expr) (Expr, bool) {
		if value, ok := values[e.Name()]; ok && e.Op() == OpVar {
			return value, true
		}
		if slices.Equal(args, e.args()) {
			return e, true
		}
		rebuilt, _ := Apply(e.Op(), args...) // which are as many as e has
		return rebuilt, true
	})
}
