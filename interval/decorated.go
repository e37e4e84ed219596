package interval

import (
	"math"
	"math/big"
	"slices"
	"strings"
)

// A Decoration says what is proved about the computation that made an interval,
// over the box of its inputs. Each says more than the one before it.
type Decoration uint8

// The decorations of IEEE 1788.
const (
	Ill Decoration = iota // ill-formed: it is not an interval at all
	Trv                   // trivial: nothing is proved
	Def                   // the function is defined on the whole box
	Dac                   // and its restriction to the box is continuous
	Com                   // it is continuous at each point of the box, and every step was bounded
)

func decorationNames() []string { return []string{"ill", "trv", "def", "dac", "com"} }

// String returns the name of d in IEEE 1788, such as "dac".
func (d Decoration) String() string {
	if d > Com {
		return "invalid"
	}
	return decorationNames()[d]
}

// A Decorated is an interval with a [Decoration]. It carries through a formula
// what a [Monitor] notes beside one: a result has the least of the decorations of
// its operands and of what the operation itself proves.
//
// The zero value is NaI, "not an interval", which has the decoration [Ill]. Any
// operation on NaI gives NaI, any comparison false, and any measure NaN.
type Decorated[T Number[T]] struct {
	bare       T
	decoration Decoration // Trv if bare is empty, and at most Dac if it is unbounded
}

// Decorate returns x as the input of a computation: with [Com], or [Dac] if it is
// unbounded, or [Trv] if it is empty. This is newDec in IEEE 1788.
func Decorate[T Number[T]](x T) Decorated[T] { return DecorateAs(x, Com) }

// DecorateAs returns x with the decoration d, lowered to one that x can have. It
// returns NaI if d is [Ill] or invalid. This is setDec in IEEE 1788.
func DecorateAs[T Number[T]](x T, d Decoration) Decorated[T] {
	switch {
	case d == Ill || d > Com:
		return Decorated[T]{}
	case x.IsEmpty():
		d = Trv
	case !x.IsBounded():
		d = min(d, Dac)
	}
	return Decorated[T]{x, d}
}

// Bare returns the interval of x, which for NaI is empty.
func (x Decorated[T]) Bare() T {
	if x.IsNaI() {
		return x.bare.ConstEmpty()
	}
	return x.bare
}

// Decoration returns the decoration of x.
func (x Decorated[T]) Decoration() Decoration { return x.decoration }

// IsNaI reports whether x is not an interval.
func (x Decorated[T]) IsNaI() bool { return x.decoration == Ill }

// ParseDecorated reads what [Parse] does, with an optional decoration as in
// "[1, 2]_def", or "[nai]". The result has the type and precision of like. With a
// [*ParseError] it returns NaI.
func ParseDecorated[T Number[T]](text string, like T) (Decorated[T], error) {
	literal, suffix, decorated := strings.Cut(strings.TrimSpace(strings.ToLower(text)), "_")
	if !decorated && strings.Join(strings.Fields(literal), "") == "[nai]" {
		return Decorated[T]{}, nil
	}
	x, reason := parse(asTyped(literal), usable(like.Prec()))
	if reason != "" {
		return Decorated[T]{}, &ParseError{text, reason}
	}
	d := Com
	if decorated {
		i := slices.Index(decorationNames(), suffix)
		if i <= int(Ill) {
			return Decorated[T]{}, &ParseError{text, "the decoration is not com, dac, def or trv"}
		}
		// It is judged before the ends are rounded, since they may overflow.
		if d = Decoration(i); DecorateAs(x, d).decoration != d {
			return Decorated[T]{}, &ParseError{text, "an empty set can only be trv, and an unbounded one cannot be com"}
		}
	}
	return DecorateAs(like.ConstBig(x), d), nil
}

// String returns x as "[lo, hi]_com" or "[nai]", with the ends of [Interval.String].
func (x Decorated[T]) String() string { return x.withSuffix(x.bare.String()) }

func (x Decorated[T]) withSuffix(bare string) string {
	if x.IsNaI() {
		return "[nai]"
	}
	return bare + "_" + x.decoration.String()
}

// MarshalText implements encoding.TextMarshaler. It loses nothing but the precision.
func (x Decorated[T]) MarshalText() ([]byte, error) {
	bare, err := x.bare.Big(x.bare.Prec()).MarshalText()
	return []byte(x.withSuffix(string(bare))), err
}

// UnmarshalText implements encoding.TextUnmarshaler with [ParseDecorated], at the
// precision that [Big.UnmarshalText] would take.
func (x *Decorated[T]) UnmarshalText(text []byte) error {
	like := x.bare
	if unset, ok := any(&like).(*Big); ok && unset.Prec() == 0 {
		*unset = unset.WithPrec(precisionOfText(string(text)))
	}
	z, err := ParseDecorated(string(text), like)
	if err == nil {
		*x = z
	}
	return err
}

// measure returns a measure of the narrowest [Interval] around x.
func (x Decorated[T]) measure(f func(Interval) float64) float64 {
	if x.IsNaI() {
		return math.NaN()
	}
	return f(x.bare.Interval())
}

// compare returns a relation between the intervals of x and y.
func (x Decorated[T]) compare(relation func(T, T) bool, y Decorated[T]) bool {
	return !x.IsNaI() && !y.IsNaI() && relation(x.bare, y.bare)
}

// Contains reports whether r is a member of x.
func (x Decorated[T]) Contains(r *big.Rat) bool { return x.Bare().Contains(r) }

// IsEmpty reports whether x is the empty set, which NaI is not.
func (x Decorated[T]) IsEmpty() bool { return !x.IsNaI() && x.bare.IsEmpty() }

// IsEntire is [Interval.IsEntire].
func (x Decorated[T]) IsEntire() bool { return x.Bare().IsEntire() }

// IsBounded is [Interval.IsBounded].
func (x Decorated[T]) IsBounded() bool { return x.Bare().IsBounded() }

// IsPoint is [Interval.IsPoint].
func (x Decorated[T]) IsPoint() bool { return x.Bare().IsPoint() }

// Equal is [Interval.Equal], whatever the decorations.
func (x Decorated[T]) Equal(y Decorated[T]) bool { return x.compare(T.Equal, y) }

// Subset is [Interval.Subset], whatever the decorations.
func (x Decorated[T]) Subset(y Decorated[T]) bool { return x.compare(T.Subset, y) }

// Interior is [Interval.Interior], whatever the decorations.
func (x Decorated[T]) Interior(y Decorated[T]) bool { return x.compare(T.Interior, y) }

// Disjoint is [Interval.Disjoint], whatever the decorations.
func (x Decorated[T]) Disjoint(y Decorated[T]) bool { return x.compare(T.Disjoint, y) }

// Less is [Interval.Less], whatever the decorations.
func (x Decorated[T]) Less(y Decorated[T]) bool { return x.compare(T.Less, y) }

// StrictLess is [Interval.StrictLess], whatever the decorations.
func (x Decorated[T]) StrictLess(y Decorated[T]) bool { return x.compare(T.StrictLess, y) }

// Precedes is [Interval.Precedes], whatever the decorations.
func (x Decorated[T]) Precedes(y Decorated[T]) bool { return x.compare(T.Precedes, y) }

// StrictPrecedes is [Interval.StrictPrecedes], whatever the decorations.
func (x Decorated[T]) StrictPrecedes(y Decorated[T]) bool { return x.compare(T.StrictPrecedes, y) }

// Inf is [Interval.Inf], in float64.
func (x Decorated[T]) Inf() float64 { return x.measure(Interval.Inf) }

// Sup is [Interval.Sup], in float64.
func (x Decorated[T]) Sup() float64 { return x.measure(Interval.Sup) }

// Mid is [Interval.Mid], in float64.
func (x Decorated[T]) Mid() float64 { return x.measure(Interval.Mid) }

// Rad is [Interval.Rad], in float64.
func (x Decorated[T]) Rad() float64 { return x.measure(Interval.Rad) }

// Wid is [Interval.Wid], in float64.
func (x Decorated[T]) Wid() float64 { return x.measure(Interval.Wid) }

// Mag is [Interval.Mag], in float64.
func (x Decorated[T]) Mag() float64 { return x.measure(Interval.Mag) }

// Mig is [Interval.Mig], in float64.
func (x Decorated[T]) Mig() float64 { return x.measure(Interval.Mig) }
