package subdivision_test

import (
	"errors"
	"testing"

	"github.com/rootbox/rootbox/internal/work"
	"github.com/rootbox/rootbox/isolate/subdivision"
)

// Each system needs one of the tools for large ones. Without it, it takes many times the
// work allowed here, or more memory than a dense matrix may have.
func TestLargeSystemsTakeLittleWork(t *testing.T) {
	for name, c := range map[string]struct {
		system subdivision.System
		roots  int
	}{
		"sparse factors":           {broydenTridiagonal(t, 400), 2},
		"shooting":                 {bratu(t, 64), 2},
		"elimination and curves":   {yamamura(t, 20), 9},
		"elimination in intervals": {system(t, -100, 100, family(200, reaction)...), 1},
	} {
		ctx, release := work.WithMemoryLimit(t.Context(), 4<<20)
		ctx, stop := work.WithBudget(ctx, 6e8)
		r, err := subdivision.Solve(ctx, c.system, subdivision.Options{})
		if err != nil || len(r.Roots) != c.roots || len(r.Unresolved) > 0 {
			t.Errorf("%s: %d roots, %d unresolved boxes, error %v", name, len(r.Roots), len(r.Unresolved), err)
		}
		for _, root := range r.Roots {
			if _, err := root.Enclose(ctx, 128); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
		stop()
		release()
	}
}

// reaction is an equation of a diffusion with the sink (u + 1)^3, which has one solution by the maximum principle.
func reaction(i int, x func(int) string) string {
	return "2*" + x(i) + " - " + x(i-1) + " - " + x(i+1) + " + (" + x(i) + " + 1)^3/40000"
}

func TestADenseMatrixIsDeclared(t *testing.T) {
	ctx, release := work.WithMemoryLimit(t.Context(), 1<<16)
	defer release()
	r, err := subdivision.Solve(ctx, brown(t, 64), subdivision.Options{})
	if _, ok := errors.AsType[*work.MemoryError](err); !ok || len(r.Unresolved) == 0 {
		t.Errorf("got %d unresolved boxes and the error %v", len(r.Unresolved), err)
	}
}
