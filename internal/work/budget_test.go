package work

import (
	"context"
	"errors"
	"testing"
)

func TestBudgetsNest(t *testing.T) {
	outer, stop := WithBudget(t.Context(), 25)
	defer stop()
	var paid []int
	for outer.Err() == nil {
		inner, stop := WithBudget(outer, 10)
		n := 0
		for Spend(inner, 1) == nil {
			n++
		}
		stop()
		paid = append(paid, n)
	}
	if len(paid) != 3 || paid[0] != 10 || paid[1] != 10 || paid[2] != 3 {
		t.Errorf("the inner budgets allowed %v units, want 10, 10 and 3", paid)
	}
	if cause := context.Cause(outer); !errors.Is(cause, ErrBudget) {
		t.Errorf("the cause is %v", cause)
	}
}

func TestBudgetEndsRace(t *testing.T) {
	ctx, stop := WithBudget(t.Context(), 10*firstRound)
	defer stop()
	endless := Runner{Run: func(ctx context.Context) bool {
		for Spend(ctx, 1000) == nil {
			continue
		}
		return false
	}}
	if err := Race(ctx, endless, endless); err != nil || !errors.Is(context.Cause(ctx), ErrBudget) {
		t.Errorf("the race gave %v, and the cause is %v", err, context.Cause(ctx))
	}
}

func TestTheGraceAfterABudgetIsWork(t *testing.T) {
	limited, stop := WithBudget(t.Context(), 100)
	defer stop()
	later, stopLater := WithGrace(limited, 50)
	defer stopLater()
	paid := 0
	for Spend(later, 1) == nil {
		paid++
	}
	if paid != 151 {
		t.Errorf("%d units were paid", paid)
	}
}
