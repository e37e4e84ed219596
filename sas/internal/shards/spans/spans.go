// Package spans holds sets of path numbers as ranges.
package spans

import (
	"cmp"
	"slices"
)

// A Span is the numbers from From up to but not including To.
type Span struct{ From, To int }

// A Set has spans that are not empty, in ascending order and with gaps between them.
type Set []Span

// Below returns the numbers from 0 up to but not including n.
func Below(n int) Set {
	if n <= 0 {
		return nil
	}
	return Set{{0, n}}
}

// Of returns the set of some numbers.
func Of(numbers []int) Set {
	singles := make([]Span, len(numbers))
	for i, n := range numbers {
		singles[i] = Span{n, n + 1}
	}
	return Union(singles)
}

// Union returns the numbers in any of some spans, none of which is empty. It reorders them.
func Union(all []Span) (union Set) {
	slices.SortFunc(all, func(a, b Span) int { return cmp.Compare(a.From, b.From) })
	for _, s := range all {
		if last := len(union) - 1; last >= 0 && s.From <= union[last].To {
			union[last].To = max(union[last].To, s.To)
		} else {
			union = append(union, s)
		}
	}
	return union
}

// Without returns the numbers of s that are not in other.
func (s Set) Without(other Set) (rest Set) {
	for _, span := range s {
		for len(other) > 0 && other[0].From < span.To {
			if other[0].From > span.From {
				rest = append(rest, Span{span.From, other[0].From})
			}
			span.From = max(span.From, other[0].To)
			if other[0].To > span.To {
				break
			}
			other = other[1:]
		}
		if span.From < span.To {
			rest = append(rest, span)
		}
	}
	return rest
}

// Len returns how many numbers there are.
func (s Set) Len() (n int) {
	for _, span := range s {
		n += span.To - span.From
	}
	return n
}

// Numbers lists them.
func (s Set) Numbers() (numbers []int) {
	for _, span := range s {
		for n := span.From; n < span.To; n++ {
			numbers = append(numbers, n)
		}
	}
	return numbers
}

// Chunks divides s into sets of a positive size, but for the last.
func (s Set) Chunks(size int) (chunks []Set) {
	room := 0
	for _, span := range s {
		for span.From < span.To {
			if room == 0 {
				chunks, room = append(chunks, nil), size
			}
			taken := min(room, span.To-span.From)
			chunks[len(chunks)-1] = append(chunks[len(chunks)-1], Span{span.From, span.From + taken})
			span.From, room = span.From+taken, room-taken
		}
	}
	return chunks
}
