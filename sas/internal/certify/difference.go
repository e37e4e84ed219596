package certify

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rootbox/rootbox/sas/certificate"
)

// Difference says how another system differs from the statement, or returns "". The
// order of conditions and of terms does not count, nor do the auxiliary names.
func (s *Statement) Difference(other certificate.System) string {
	own := s.System()
	sameCell := func(a, b certificate.Cell) bool {
		return a.Name == b.Name && conditionsKey(a.Conditions) == conditionsKey(b.Conditions)
	}
	switch {
	case !slices.Equal(own.Unknowns, other.Unknowns) && slices.Equal(slices.Sorted(slices.Values(own.Unknowns)), slices.Sorted(slices.Values(other.Unknowns))):
		return "it has the unknowns in another order; declare them as \"vars " + strings.Join(other.Unknowns, ", ") + "\""
	case !slices.Equal(own.Unknowns, other.Unknowns) || len(own.Auxiliary) != len(other.Auxiliary):
		return "it has other variables"
	case conditionsKey(own.Conditions) != conditionsKey(other.Conditions):
		return "it has other conditions"
	case !slices.EqualFunc(own.Cells, other.Cells, sameCell):
		return "it has other cells"
	}
	return ""
}

// conditionsKey returns a text that two lists share only if they have the same
// conditions. Each part comes after its length, so no text can pose as several.
func conditionsKey(list []certificate.Condition) string {
	join := func(parts []string) string {
		var joined strings.Builder
		for _, part := range parts {
			fmt.Fprintf(&joined, "%d:%s", len(part), part)
		}
		return joined.String()
	}
	var keys []string
	for _, c := range list {
		parts := []string{c.Relation, join(slices.Sorted(strings.SplitSeq(c.Polynomial, " ")))}
		for _, alternative := range c.Alternatives {
			parts = append(parts, conditionsKey(alternative))
		}
		keys = append(keys, join(parts))
	}
	slices.Sort(keys)
	return join(slices.Compact(keys))
}
