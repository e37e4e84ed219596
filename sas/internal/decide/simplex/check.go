package simplex

import (
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/cdcl"
)

// Check moves the values into their bounds and returns nil, or returns a clause
// which says that some of the bounds cannot all hold. After an error the tableau is
// unusable.
//
// It first chooses pivots that keep the tableau sparse. After many it follows
// Bland's rule, which cannot cycle.
func (t *Tableau) Check(ctx context.Context) ([]cdcl.Lit, error) {
	for pivots := 0; ; pivots++ {
		if err := t.Pay(ctx); err != nil {
			return nil, err
		}
		bland := pivots > len(t.vars)
		leaving, side := t.violated(bland)
		if leaving < 0 {
			return nil, nil
		}
		entering := t.repairer(leaving, side, bland)
		if entering < 0 {
			return t.explain(leaving, side), nil
		}
		if err := t.pivot(ctx, leaving, entering, t.vars[leaving].bounds[side].Value); err != nil {
			return nil, err
		}
	}
}

// Pay passes on the work and the memory so far, once that is worth a call. Whoever
// adds many bounds between two checks calls it too.
func (t *Tableau) Pay(ctx context.Context) error {
	const payAbove = 50_000
	if t.unpaid < payAbove {
		return nil
	}
	units, bytes := t.unpaid, t.unkept
	t.unpaid, t.unkept = 0, 0
	if err := work.Keep(ctx, bytes); err != nil {
		return err
	}
	return work.Spend(ctx, units)
}

// violated returns a basic variable that lies beyond its bound on some side, or -1.
func (t *Tableau) violated(bland bool) (best Var, bestSide Side) {
	best = -1
	t.unpaid += 25 * int64(len(t.suspects))
	kept := t.suspects[:0]
	for _, v := range t.suspects {
		x, side := &t.vars[v], Lower
		if x.bounds[Upper].beyond(Upper, x.value) > 0 {
			side = Upper
		}
		if !x.basic || x.bounds[side].beyond(side, x.value) <= 0 {
			x.suspect = false
			continue
		}
		kept = append(kept, v)
		if best < 0 || bland && v < best || !bland && len(x.row) < len(t.vars[best].row) {
			best, bestSide = v, side
		}
	}
	t.suspects = kept
	return best, bestSide
}

// blockingSide returns the bound of a term's variable that keeps a row from coming
// back across its own bound on the given side.
func blockingSide(term Term, violated Side) Side {
	if term.Coefficient.Sign() > 0 {
		return violated.opposite()
	}
	return violated
}

// repairer returns a variable in the row of b that is free to move b towards its
// bound, or -1.
func (t *Tableau) repairer(b Var, violated Side, bland bool) Var {
	best := Var(-1)
	t.unpaid += 20 * int64(len(t.vars[b].row))
	for _, term := range t.vars[b].row {
		x, side := &t.vars[term.Var], blockingSide(term, violated)
		switch {
		case x.bounds[side].beyond(side, x.value) >= 0:
		case bland:
			return term.Var
		case best < 0 || len(x.column) < len(t.vars[best].column):
			best = term.Var
		}
	}
	return best
}

// explain returns the clause for a row whose terms all sit on their blocking bounds.
// The row is an identity, so under those bounds b cannot come nearer to its own.
func (t *Tableau) explain(b Var, violated Side) []cdcl.Lit {
	clause := []cdcl.Lit{t.vars[b].bounds[violated].Reason.Not()}
	for _, term := range t.vars[b].row {
		clause = append(clause, t.vars[term.Var].bounds[blockingSide(term, violated)].Reason.Not())
	}
	return clause
}
