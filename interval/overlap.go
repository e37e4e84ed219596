package interval

// An OverlapState is one of the sixteen ways in which an interval [a, b] can lie
// to another, [c, d]. They are Allen's thirteen relations, and three for empty sets.
type OverlapState uint8

// The states of IEEE 1788.
const (
	BothEmpty    OverlapState = iota
	FirstEmpty                // and the second is not
	SecondEmpty               // and the first is not
	Before                    // b < c
	Meets                     // a < b = c < d
	Overlaps                  // a < c < b < d
	Starts                    // a = c and b < d
	ContainedBy               // c < a and b < d
	Finishes                  // c < a and b = d
	Equals                    // a = c and b = d
	FinishedBy                // a < c and b = d
	Contains                  // a < c and d < b
	StartedBy                 // a = c and d < b
	OverlappedBy              // c < a < d < b
	MetBy                     // c < d = a < b
	After                     // d < a
)

// String returns the name of s in IEEE 1788, such as "containedBy".
func (s OverlapState) String() string {
	if s > After {
		return "invalid"
	}
	return [...]string{
		"bothEmpty", "firstEmpty", "secondEmpty", "before", "meets", "overlaps", "starts", "containedBy",
		"finishes", "equals", "finishedBy", "contains", "startedBy", "overlappedBy", "metBy", "after",
	}[s]
}

// Overlap tells how x lies to y.
func Overlap[T Number[T]](x, y T) OverlapState {
	switch {
	case x.IsEmpty() && y.IsEmpty():
		return BothEmpty
	case x.IsEmpty():
		return FirstEmpty
	case y.IsEmpty():
		return SecondEmpty
	case x.StrictPrecedes(y):
		return Before
	case y.StrictPrecedes(x):
		return After
	}
	u, v := x.Big(x.Prec()), y.Big(y.Prec())
	state := [3][3]OverlapState{ // by the order of the lower ends, and of the upper
		{Overlaps, FinishedBy, Contains},
		{Starts, Equals, StartedBy},
		{ContainedBy, Finishes, OverlappedBy},
	}[1+u.lo.Cmp(v.lo)][1+u.hi.Cmp(v.hi)]
	switch {
	case state == Overlaps && x.Precedes(y):
		return Meets
	case state == OverlappedBy && y.Precedes(x):
		return MetBy
	}
	return state
}
