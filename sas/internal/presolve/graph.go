package presolve

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/expr"
	"github.com/rootbox/rootbox/sas/internal/pieces"
)

// A graph holds expressions in which the parts that read alike are one node.
type graph struct {
	nodes   map[string]expr.Expr
	numbers map[expr.Expr]int
	varies  map[expr.Expr]bool // the node depends on an unknown
	visits  int64
}

func newGraph() *graph {
	return &graph{nodes: make(map[string]expr.Expr), numbers: make(map[expr.Expr]int), varies: make(map[expr.Expr]bool)}
}

// work returns the work since it was last called.
func (g *graph) work() int64 {
	const costPerVisit = 400
	units := costPerVisit * g.visits
	g.visits = 0
	return units
}

// share returns the constraints with their expressions in g.
func (g *graph) share(ctx context.Context, constraints []pieces.Constraint) ([]pieces.Constraint, error) {
	shared := make([]pieces.Constraint, len(constraints))
	for i, c := range constraints {
		shared[i] = pieces.Constraint{Relation: c.Relation, Expr: g.intern(c.Expression())}
		if err := work.Spend(ctx, g.work()); err != nil {
			return nil, err
		}
	}
	return shared, nil
}

// intern returns the node of g that reads as e does.
func (g *graph) intern(e expr.Expr) expr.Expr {
	return g.rewrite(e, func(expr.Expr, []expr.Expr) (expr.Expr, bool) { return expr.Expr{}, false })
}

// rewrite is intern with an image, which must be in g, in place of each node that has one.
// It gives imageOf the node's arguments as they are rewritten.
func (g *graph) rewrite(root expr.Expr, imageOf func(node expr.Expr, args []expr.Expr) (expr.Expr, bool)) expr.Expr {
	images := make(map[expr.Expr]expr.Expr)
	for e := range expr.Nodes(root) {
		g.visits++
		args := e.Args()
		for i, a := range args {
			args[i] = images[a]
		}
		image, replaced := imageOf(e, args)
		switch {
		case replaced:
		case slices.Equal(args, e.Args()):
			image = g.add(e)
		default:
			image = g.add(rebuild(e, args))
		}
		images[e] = image
	}
	return images[root]
}

// add returns the node of g that reads as e does.
func (g *graph) add(e expr.Expr) expr.Expr {
	if _, known := g.numbers[e]; known {
		return e
	}
	key := []string{e.Op().String(), e.Name()}
	switch e.Op() {
	case expr.OpConst:
		key = append(key, e.Value().Num().Text(16), e.Value().Denom().Text(16))
	case expr.OpRange: // each is a number of its own
		key = append(key, strconv.Itoa(len(g.numbers)))
	default:
	}
	varies := e.Op() == expr.OpVar
	for _, a := range e.Args() {
		a = g.add(a) // which is new only if rebuild has made it
		key, varies = append(key, strconv.Itoa(g.numbers[a])), varies || g.varies[a]
	}
	name := strings.Join(key, " ")
	if node, known := g.nodes[name]; known {
		return node
	}
	g.nodes[name], g.numbers[e], g.varies[e] = e, len(g.numbers), varies
	return e
}

// varying returns the arguments of a node that depend on an unknown.
func (g *graph) varying(e expr.Expr) []expr.Expr {
	return slices.DeleteFunc(e.Args(), func(a expr.Expr) bool { return !g.varies[a] })
}
