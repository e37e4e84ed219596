package pieces

import (
	"context"
	"maps"
	"slices"

	"github.com/rootbox/rootbox/sas/internal/failure"
)

// Beside returns the piece of further constraints in the unknowns of p, and a copy of p
// that shares its table. In that table the symbols of p have the names that they had.
func (p *Piece) Beside(ctx context.Context, constraints ...Constraint) (own, other *Piece, err error) {
	table := *p.Symbols
	table.list, table.surds = slices.Clip(table.list), slices.Clip(table.surds)
	table.byName, table.byKey, table.ranges = maps.Clone(table.byName), maps.Clone(table.byKey), maps.Clone(table.ranges)
	own, other = new(*p), OfEquations(&table, nil)
	own.Symbols, other.Constraints = &table, constraints
	return own, other, failure.OfPolynomials(other.expand(ctx))
}

// Has reports whether the symbols that occur in a table that extends t are all in t.
func (t *Symbols) Has(list []*Symbol) bool {
	return !slices.ContainsFunc(list, func(s *Symbol) bool { return t.byName[s.Name] != s })
}
