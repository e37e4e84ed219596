package lifted

import "slices"

// An equation with one unknown left determines it. In chains, recurrences and systems
// around one hub, a few unknowns so determine all others. These are the tears: to cut
// or shave them is the method of shooting.

const (
	maxTears      = 3
	tearProposals = 24
)

// tears picks unknowns greedily, each for how many others it determines. It returns
// none unless they determine more than half.
func (g *graph) tears(rows []row) []int {
	n := g.program.Vars()
	unknowns := g.unknownsOf(rows)
	holders := make([][]int, n)
	for i, list := range unknowns {
		for _, j := range list {
			holders[j] = append(holders[j], i)
		}
	}
	// closure returns what the given unknowns determine, and how many each equation has left.
	closure := func(given []int) (known []bool, left []int, count int) {
		known, left = make([]bool, n), make([]int, len(unknowns))
		for i, list := range unknowns {
			left[i] = len(list)
		}
		g.pay(int64(n + len(left)))
		for todo := slices.Clone(given); len(todo) > 0; todo = todo[1:] {
			if j := todo[0]; !known[j] {
				known[j], count = true, count+1
				g.pay(8 * int64(len(holders[j])))
				for _, i := range holders[j] {
					if left[i]--; left[i] == 1 {
						todo = append(todo, unknowns[i]...)
					}
				}
			}
		}
		return known, left, count
	}
	var tears []int
	for len(tears) < maxTears {
		known, left, most := closure(tears)
		fewest := n + 1
		for _, count := range left {
			if count > 1 {
				fewest = min(fewest, count)
			}
		}
		best, proposals := -1, 0
		for i, list := range unknowns {
			for _, j := range list {
				if left[i] != fewest || known[j] || proposals == tearProposals {
					continue
				}
				proposals++
				_, _, count := closure(append(slices.Clip(tears), j))
				if best < 0 || count > most || count == most && len(holders[j]) > len(holders[best]) {
					best, most = j, count
				}
			}
		}
		if best < 0 {
			break
		}
		if tears = append(tears, best); 2*(most-len(tears)) > n {
			return tears
		}
	}
	return nil
}

// unknownsOf lists the unknowns of each equation.
func (g *graph) unknownsOf(rows []row) (lists [][]int) {
	visited := make([]int, len(g.atoms)) // by which equation, counted from 1
	var visit func(k int32)
	visit = func(k int32) {
		if k == unit || visited[k] == len(lists) {
			return
		}
		visited[k] = len(lists)
		g.pay(16)
		switch a := &g.atoms[k]; {
		case int(k) < g.program.Vars():
			lists[len(lists)-1] = append(lists[len(lists)-1], int(k))
		case a.kind == Call:
			visit(a.instr.A)
			visit(a.instr.B)
		default:
			for _, t := range a.sum {
				visit(t.atom)
			}
		}
	}
	for _, r := range rows {
		if r.equation && !g.failed() {
			lists = append(lists, nil)
			for _, t := range r.sum {
				visit(t.atom)
			}
		}
	}
	return lists
}
