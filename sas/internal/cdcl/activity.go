package cdcl

// An activityHeap orders variables by how often they took part in recent
// conflicts, and those that are equally active by their number.
type activityHeap struct {
	heap      []Var
	position  []int32 // in heap, or -1
	activity  []float64
	increment float64 // what a conflict adds now
}

// grow makes room for one more variable.
func (h *activityHeap) grow() {
	h.position = append(h.position, -1)
	h.activity = append(h.activity, 0)
	if h.increment == 0 {
		h.increment = 1
	}
}

func (h *activityHeap) before(a, b Var) bool {
	return h.activity[a] > h.activity[b] || h.activity[a] == h.activity[b] && a < b
}

func (h *activityHeap) place(v Var, i int) { h.heap[i], h.position[v] = v, int32(i) }

func (h *activityHeap) insert(v Var) {
	if h.position[v] < 0 {
		h.position[v] = int32(len(h.heap))
		h.heap = append(h.heap, v)
		h.raise(v)
	}
}

func (h *activityHeap) raise(v Var) {
	i := int(h.position[v])
	for ; i > 0 && h.before(v, h.heap[(i-1)/2]); i = (i - 1) / 2 {
		h.place(h.heap[(i-1)/2], i)
	}
	h.place(v, i)
}

// pop removes the first variable.
func (h *activityHeap) pop() {
	n := len(h.heap) - 1
	last := h.heap[n]
	h.position[h.heap[0]] = -1
	h.heap = h.heap[:n]
	if n == 0 {
		return
	}
	i := 0
	for child := 1; child < n; child = 2*i + 1 {
		if child+1 < n && h.before(h.heap[child+1], h.heap[child]) {
			child++
		}
		if !h.before(h.heap[child], last) {
			break
		}
		h.place(h.heap[child], i)
		i = child
	}
	h.place(last, i)
}

func (h *activityHeap) bump(v Var, weight float64) {
	h.activity[v] += float64(weight * h.increment) // not fused, so every machine searches alike
	if h.position[v] >= 0 {
		h.raise(v)
	}
}

// decay makes the conflicts so far count less than those to come.
func (h *activityHeap) decay() {
	const retained, huge = 0.95, 0x1p300
	h.increment /= retained
	if h.increment > huge {
		h.increment /= huge
		for v := range h.activity {
			h.activity[v] /= huge
		}
	}
}
