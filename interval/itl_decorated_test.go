package interval_test

import (
	"cmp"
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/interval"
)

type decorated = interval.Decorated[interval.Interval]

func itlDecoration(s string) interval.Decoration {
	d := interval.Com
	for d > interval.Ill && d.String() != s {
		d--
	}
	return d
}

// itlDecoratedInterval takes an interval without a decoration for a new input.
func itlDecoratedInterval(t *testing.T, s string) decorated {
	if strings.Contains(s, "nai") {
		return decorated{}
	}
	_, suffix, _ := strings.Cut(s, "_")
	return interval.DecorateAs(itlInterval(t, s), itlDecoration(cmp.Or(suffix, "com")))
}

// checkDecorated compares got with the i-th result.
func (c itlCase) checkDecorated(t *testing.T, i int, got decorated, ulps int) {
	_, suffix, _ := strings.Cut(c.want[i], "_")
	if n := ulpsWider(got.Bare(), itlInterval(t, c.want[i])); n < 0 || n > ulps || got.Decoration().String() != cmp.Or(suffix, "ill") {
		t.Errorf("%s: got %x_%v", c.text, got.Bare(), got.Decoration())
	}
}

// runDecoratedITL runs one case on decorated intervals. It reports whether it knows
// the operation.
func runDecoratedITL(t *testing.T, c itlCase) bool {
	arg := func(i int) decorated { return itlDecoratedInterval(t, c.args[i]) }
	switch c.op {
	case "d-textToInterval":
		got, err := interval.ParseDecorated(strings.Trim(c.args[0], `"`), interval.Interval{})
		if c.checkConstructor(t, got.Bare(), err) {
			c.checkDecorated(t, 0, got, 0)
		}
	case "d-numsToInterval":
		got, err := interval.FromEnds(itlNumber(t, c.args[0]), itlNumber(t, c.args[1]))
		if c.checkConstructor(t, got, err) {
			c.checkDecorated(t, 0, interval.Decorate(got), 0)
		}
	case "b-textToInterval": // which refuses a decoration
		return runFloatITL(t, c)
	case "newDec", "pos":
		c.checkDecorated(t, 0, arg(0), 0)
	case "setDec":
		c.checkDecorated(t, 0, interval.DecorateAs(itlInterval(t, c.args[0]), itlDecoration(c.args[1])), 0)
	case "midRad":
		c.checkNumber(t, 0, arg(0).Mid())
		c.checkNumber(t, 1, arg(0).Rad())
	case "mulRevToPair":
		first, second := arg(1).DivPair(arg(0))
		c.checkDecorated(t, 0, first, 0)
		c.checkDecorated(t, 1, second, 0)
	case "isMember":
		r := new(big.Rat).SetFloat64(itlNumber(t, c.args[0]))
		c.checkResult(t, reflect.ValueOf(r != nil && arg(1).Contains(r)))
	case "overlap":
		c.checkResult(t, reflect.ValueOf(interval.Overlap(arg(0).Bare(), arg(1).Bare())))
	default:
		return runDecoratedMethod(t, c)
	}
	return true
}

// runDecoratedMethod calls the method of the first argument that the case names.
func runDecoratedMethod(t *testing.T, c itlCase) bool {
	name := cmp.Or(map[string]string{
		"intervalPart": "Bare", "decorationPart": "Decoration", "isSingleton": "IsPoint", "isCommonInterval": "IsBounded",
		"intersection": "Intersect", "convexHull": "Hull", "fma": "FMA", "logp1": "Log1p",
		"roundTiesToAway": "Round", "roundTiesToEven": "RoundToEven",
	}[c.op], strings.ToUpper(c.op[:1])+c.op[1:])
	method := reflect.ValueOf(itlDecoratedInterval(t, c.args[0])).MethodByName(name)
	if !method.IsValid() {
		return false
	}
	var args []reflect.Value
	for _, s := range c.args[1:] {
		if strings.HasPrefix(s, "[") {
			args = append(args, reflect.ValueOf(itlDecoratedInterval(t, s)))
		} else {
			args = append(args, reflect.ValueOf(int(itlNumber(t, s))))
		}
	}
	c.checkResult(t, method.Call(args)[0])
	return true
}

func (c itlCase) checkResult(t *testing.T, result reflect.Value) {
	switch got := result.Interface().(type) {
	case decorated:
		type I = interval.Interval
		others := map[string]int{"pown": 2, "rootn": 2, "pownRev": 2}
		c.checkDecorated(t, 0, got, max(unaryOps[I]()[c.op].ulps, binaryOps[I]()[c.op].ulps, reverseOps[I]()[c.op].ulps, others[c.op]))
	case interval.Interval:
		c.checkConstructor(t, got, nil)
	case float64:
		c.checkNumber(t, 0, got)
	default:
		if fmt.Sprint(got) != c.want[0] {
			t.Errorf("%s: got %v", c.text, got)
		}
	}
}
