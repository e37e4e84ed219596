package decide

import (
	"cmp"
	"context"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/sas/internal/decide/cases"
	"github.com/rootbox/rootbox/sas/internal/decide/witness"
	"github.com/rootbox/rootbox/sas/internal/failure"
)

// A route returns a solution, or nil if it proves that there is none. With an error
// it has neither, and the race goes on without it.
type route struct {
	name  string
	share int
	run   func(ctx context.Context) (*witness.Witness, error)
}

// checked returns the route with an error in place of a witness that is not accepted.
// That is a fault if the route promised a solution.
func (r route) checked(accepts func(context.Context, *witness.Witness) (bool, error), promised bool) route {
	return route{r.name, r.share, func(ctx context.Context) (*witness.Witness, error) {
		w, err := r.run(ctx)
		if w == nil || err != nil {
			return nil, err
		}
		switch holds, err := accepts(ctx, w); {
		case holds || err != nil:
			return w, err
		case promised:
			return nil, &work.FaultError{Message: "the witness from " + r.name + " fails the formula"}
		}
		return nil, cases.ErrOpen
	}}
}

// race returns the first answer of the routes. If none has any, the error is that
// of ctx or else of the first route.
func race(ctx context.Context, routes []route) (Verdict, error) {
	var (
		verdict Verdict
		winner  = -1
		runners []work.Runner
	)
	witnesses, errs := make([]*witness.Witness, len(routes)), make([]error, len(routes))
	for i, r := range routes {
		runners = append(runners, work.Runner{Share: r.share, Run: func(racing context.Context) bool {
			witnesses[i], errs[i] = r.run(racing)
			if racing.Err() != nil || errs[i] != nil && !failure.IsFatal(errs[i]) {
				return false
			}
			winner = i
			return true
		}})
	}
	if fault := work.Race(ctx, runners...); fault != nil {
		return verdict, fault
	}
	switch {
	case winner >= 0:
		return Verdict{Witness: witnesses[winner], Method: routes[winner].name}, errs[winner]
	case ctx.Err() != nil:
		return verdict, ctx.Err()
	}
	return verdict, cmp.Or(append(errs, cases.ErrOpen)...)
}
