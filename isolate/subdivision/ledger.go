package subdivision

// Whether shaving or a linear program repays its work differs from one system to the
// next by orders of magnitude, and no rule tells beforehand. So a search keeps a ledger,
// and applies each on a share of the boxes that follows its yield. The ledger changes
// only between rounds, so the outcome does not depend on the number of workers.

// A tool is a way to contract that has an entry in the ledger.
type tool uint8

const (
	basics tool = iota // propagation and Newton's method, which every box gets
	relaxing
	shaving
	weighing
	tools
)

// A ledger holds what each tool has gained, and at what work. A gain is the mean share of
// their widths that the sides lost, or 1 for a box that is refuted.
type ledger [tools]struct{ gain, work float64 }

// merge adds the entries of one box, and lets the older ones fade.
func (l *ledger) merge(box *ledger) {
	for t := range l {
		if box[t].work > 0 {
			l[t].gain = float64(ledgerMemory*l[t].gain) + box[t].gain
			l[t].work = float64(ledgerMemory*l[t].work) + box[t].work
		}
	}
}

// share returns the share of boxes on which to use a tool: all if its yield is near the
// best, and else the square of the ratio, but enough to notice a change.
func (l *ledger) share(t tool) float64 {
	if l[t].work < leastRecord {
		return 1
	}
	yield := func(t tool) float64 { return l[t].gain / max(l[t].work, 1) }
	rival := max(basicWeight*yield(basics), yield(relaxing), yield(shaving))
	if yield(t)*generosity >= rival {
		return 1
	}
	ratio := yield(t) * generosity / rival
	return max(ratio*ratio, leastShare)
}

// use runs a contraction of the box x, unless the policy skips it, and records its yield.
// It reports false if the box is refuted.
func (w *worker[T]) use(t tool, x []T, contract func() bool) bool {
	if t != basics && float64(w.dice>>(16*t)&0xffff) >= w.policy.share(t)*0x10000 {
		return true
	}
	copy(w.before, x)
	spent := w.bill.spent
	feasible, gain := contract(), 1.0
	if feasible {
		_, gain = w.gains(w.before, x)
	}
	w.record[t].gain += gain
	w.record[t].work += float64(w.bill.spent - spent)
	return feasible
}
