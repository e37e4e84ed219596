package interval_test

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rootbox/rootbox/interval"
)

// An itlCase is one statement of the Interval Test Library: "op args = want".
type itlCase struct {
	text, op   string
	args, want []string
}

var (
	itlComment   = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*`)
	itlBlock     = regexp.MustCompile(`(?m)testcase\s+[^\s{]+\s*\{|^\s*\}`)
	itlToken     = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]\w*|\{[^}]*\}|[^\s]+`)
	itlDecorated = regexp.MustCompile(`(?i)_(com|dac|def|trv|ill)\b|\[\s*nai\s*\]|^d-`)
)

func parseITL(text string) (cases []itlCase) {
	text = itlBlock.ReplaceAllString(itlComment.ReplaceAllString(text, ""), "")
	for statement := range strings.SplitSeq(text, ";") {
		tokens := itlToken.FindAllString(statement, -1)
		if i := slices.IndexFunc(tokens, func(s string) bool { return s == "=" || s == "<=" }); i > 0 {
			want := tokens[i+1:]
			if j := slices.Index(want, "<="); j >= 0 { // a looser result follows the tightest
				want = want[:j]
			}
			cases = append(cases, itlCase{strings.TrimSpace(statement), tokens[0], tokens[1:i], want})
		}
	}
	return cases
}

// withAllArguments gives a reverse operation its longest form. The short one leaves
// out the interval that is to be narrowed, which is then the whole line.
func (c itlCase) withAllArguments() itlCase {
	if strings.HasSuffix(c.op, "Rev") {
		position := 1 + count(c.op == "mulRev")
		c.args = slices.Insert(slices.Clone(c.args), position, "[entire]")
	}
	c.op = strings.TrimSuffix(strings.TrimSuffix(c.op, "Bin"), "Ten")
	return c
}

// corrected replaces a result of the suite that is wider than the narrowest.
func (c itlCase) corrected() itlCase {
	c.want = slices.Clone(c.want)
	switch {
	case c.op == "pownRev": // the seventh power of 0x1.588cea3f093bdp+153 is still below 2^1074
		c.want[0] = strings.Replace(c.want[0], "0x1.588cea3f093bcp+153", "0x1.588cea3f093bdp+153", 1)
	case c.op == "powRev2" && (c.args[0] == "[0.25, 0.5]" || c.args[0] == "[0.25, 1.0]") && c.args[1] == "[2.0, infinity]" && c.args[2] == "[entire]":
		c.want[0] = "[-infinity, -0.5]" // for a from 1/4 to 1, a^y >= 2 needs y <= -1/2
	}
	return c
}

func itlNumbers(t *testing.T, s string) (numbers []float64) {
	for number := range strings.SplitSeq(strings.Trim(s, "{}"), ",") {
		numbers = append(numbers, itlNumber(t, number))
	}
	return numbers
}

// itlNumber reads a number as the suite means it: the nearest float64.
func itlNumber(t *testing.T, s string) float64 {
	s = strings.ToLower(strings.TrimSpace(s))
	if strings.Contains(s, "0x") && !strings.Contains(s, "p") {
		s += "p0"
	}
	f, err := strconv.ParseFloat(s, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) {
		t.Fatal(err)
	}
	return f
}

func itlInterval(t *testing.T, s string) interval.Interval {
	s, _, _ = strings.Cut(s, "_")
	switch s = strings.ToLower(strings.Trim(s, "[] \t")); s {
	case "empty", "nai", "":
		return interval.Empty()
	case "entire":
		return interval.Entire()
	}
	lo, hi, pair := strings.Cut(s, ",")
	if !pair {
		hi = lo
	}
	return interval.Between(itlNumber(t, lo), itlNumber(t, hi))
}

// ulpsWider returns by how many float64 values got exceeds want on its worse
// side, or -1 if it does not contain want.
func ulpsWider(got, want interval.Interval) int {
	if !want.Subset(got) {
		return -1
	}
	for n := range 100 {
		if got.Subset(want) {
			return n
		}
		if !want.IsEmpty() {
			want = interval.Between(math.Nextafter(want.Inf(), math.Inf(-1)), math.Nextafter(want.Sup(), math.Inf(1)))
		}
	}
	return 100
}

// runITL runs one case on intervals of type T. It reports whether it knows the
// operation.
func runITL[T number[T]](t *testing.T, c itlCase, from func(interval.Interval) T) bool {
	arg := func(i int) T { return from(itlInterval(t, c.args[i])) }
	expect := func(ulps int, got ...T) {
		for i, z := range got {
			if n := ulpsWider(z.Interval(), itlInterval(t, c.want[i])); n < 0 || n > ulps {
				t.Errorf("%s: %T gives %x", c.text, z, z.Interval())
			}
		}
	}
	verdict := func(got bool) {
		if fmt.Sprint(got) != c.want[0] {
			t.Errorf("%s: %T gives %v", c.text, *new(T), got)
		}
	}
	if f, ok := unaryOps[T]()[c.op]; ok {
		expect(f.ulps, f.apply(arg(0)))
		return true
	}
	if f, ok := binaryOps[T]()[c.op]; ok {
		expect(f.ulps, f.apply(arg(0), arg(1)))
		return true
	}
	if f, ok := reverseOps[T]()[c.op]; ok {
		expect(f.ulps, f.apply(arg(0), arg(1)))
		return true
	}
	if f, ok := map[string]func(T) bool{
		"isEmpty": T.IsEmpty, "isEntire": T.IsEntire, "isSingleton": T.IsPoint, "isCommonInterval": T.IsBounded,
	}[c.op]; ok {
		verdict(f(arg(0)))
		return true
	}
	if f, ok := map[string]func(T, T) bool{
		"equal": T.Equal, "subset": T.Subset, "interior": T.Interior, "disjoint": T.Disjoint,
		"less": T.Less, "strictLess": T.StrictLess, "precedes": T.Precedes, "strictPrecedes": T.StrictPrecedes,
	}[c.op]; ok {
		verdict(f(arg(0), arg(1)))
		return true
	}
	switch c.op {
	case "pos":
		expect(0, arg(0))
	case "intersection":
		expect(0, arg(0).Intersect(arg(1)))
	case "convexHull":
		expect(0, arg(0).Hull(arg(1)))
	case "fma":
		expect(0, arg(0).FMA(arg(1), arg(2)))
	case "pown":
		expect(2, arg(0).Pown(int(itlNumber(t, c.args[1]))))
	case "rootn":
		expect(2, arg(0).Rootn(int(itlNumber(t, c.args[1]))))
	case "mulRevToPair":
		first, second := arg(1).DivPair(arg(0))
		expect(0, first, second)
	case "overlap":
		if got := interval.Overlap(arg(0), arg(1)); got.String() != c.want[0] {
			t.Errorf("%s: %T gives %v", c.text, arg(0), got)
		}
	case "cancelMinus":
		expect(0, interval.CancelMinus(arg(0), arg(1)))
	case "cancelPlus":
		expect(0, interval.CancelPlus(arg(0), arg(1)))
	case "pownRev":
		expect(2, interval.PownRev(arg(0), arg(1), int(itlNumber(t, c.args[2]))))
	case "mulRev":
		expect(0, interval.MulRev(arg(0), arg(1), arg(2)))
	case "powRev1":
		expect(reverseUlps, interval.PowRev1(arg(0), arg(1), arg(2)))
	case "powRev2":
		expect(reverseUlps, interval.PowRev2(arg(0), arg(1), arg(2)))
	case "isMember":
		f := itlNumber(t, c.args[0])
		r := new(big.Rat).SetFloat64(f)
		verdict(arg(1).Interval().ContainsFloat(f))
		verdict(r != nil && arg(1).Contains(r))
	default:
		return false
	}
	return true
}

// runFloatITL runs the cases whose arguments or results are float64 numbers or
// text. It reports whether it knows the operation.
func runFloatITL(t *testing.T, c itlCase) bool {
	type I = interval.Interval
	switch c.op {
	case "b-textToInterval":
		got, err := interval.Parse(strings.Trim(c.args[0], `"`))
		c.checkConstructor(t, got, err)
		return true
	case "b-numsToInterval":
		got, err := interval.FromEnds(itlNumber(t, c.args[0]), itlNumber(t, c.args[1]))
		c.checkConstructor(t, got, err)
		return true
	case "dot_nearest":
		c.checkNumber(t, 0, interval.Dot(itlNumbers(t, c.args[0]), itlNumbers(t, c.args[1]), big.ToNearestEven))
		return true
	}
	if f, ok := map[string]func([]float64, big.RoundingMode) float64{
		"sum_nearest": interval.Sum, "sum_abs_nearest": interval.SumAbs, "sum_sqr_nearest": interval.SumSqr,
	}[c.op]; ok {
		c.checkNumber(t, 0, f(itlNumbers(t, c.args[0]), big.ToNearestEven))
		return true
	}
	measures := map[string][]func(I) float64{
		"inf": {I.Inf}, "sup": {I.Sup}, "mid": {I.Mid}, "rad": {I.Rad}, "midRad": {I.Mid, I.Rad},
		"wid": {I.Wid}, "mag": {I.Mag}, "mig": {I.Mig},
	}[c.op]
	for i, f := range measures {
		c.checkNumber(t, i, f(itlInterval(t, c.args[0])))
	}
	return measures != nil
}

// checkNumber compares got with the i-th result.
func (c itlCase) checkNumber(t *testing.T, i int, got float64) {
	if want := itlNumber(t, c.want[i]); got != want && (!math.IsNaN(got) || !math.IsNaN(want)) {
		t.Errorf("%s: got %x", c.text, got)
	}
}

// checkConstructor reports whether a constructor gave an interval, as it should.
// Where the ends are too close to be ordered in float64, the suite allows an answer
// and an error alike.
func (c itlCase) checkConstructor(t *testing.T, got interval.Interval, err error) bool {
	switch signal := c.want[len(c.want)-1]; {
	case signal == "PossiblyUndefinedOperation" && err != nil:
	case (signal == "UndefinedOperation") != (err != nil), err == nil && got != itlInterval(t, c.want[0]):
		t.Errorf("%s: got %x, %v", c.text, got, err)
	}
	return err == nil
}

// runITLCases runs what it can of cases on both types, and counts by operation.
func runITLCases(t *testing.T, cases []itlCase) (ran, skipped map[string]int) {
	ran, skipped = map[string]int{}, map[string]int{}
	for _, c := range cases {
		var known bool
		full := c.withAllArguments().corrected()
		if itlDecorated.MatchString(c.text) {
			known = runDecoratedITL(t, full)
		} else {
			known = runFloatITL(t, full) ||
				runITL(t, full, interval.Interval.Interval) && runITL(t, full, func(x interval.Interval) interval.Big { return x.Big(53) })
		}
		ran[c.op] += count(known)
		skipped[c.op] += count(!known)
	}
	return ran, skipped
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// TestITF1788 runs the IEEE 1788 test vectors in the folder named by ITF1788_DIR.
func TestITF1788(t *testing.T) {
	dir := os.Getenv("ITF1788_DIR")
	if dir == "" {
		t.Skip("ITF1788_DIR is not set")
	}
	files, err := filepath.Glob(filepath.Join(dir, "*.itl"))
	if err != nil || len(files) == 0 {
		t.Fatalf("no .itl files in %s (%v)", dir, err)
	}
	var cases []itlCase
	for _, name := range files {
		text, err := os.ReadFile(name)
		if err != nil {
			t.Fatal(err)
		}
		cases = append(cases, parseITL(string(text))...)
	}
	ran, skipped := runITLCases(t, cases)
	total := 0
	for _, op := range slices.Sorted(maps.Keys(ran)) {
		t.Logf("%-20s ran %4d, skipped %4d", op, ran[op], skipped[op])
		total += ran[op]
		if skipped[op] > 0 {
			t.Errorf("the operation %s is unknown", op)
		}
	}
	t.Logf("in all: ran %d", total)
}

func TestITLSyntax(t *testing.T) {
	ran, skipped := runITLCases(t, parseITL(`
		/* a comment; with = in it */
		testcase a.b_test {
			add [1, 2] [0X1P0] = [2, 3]; // another; one
			add [1, 2]_com [1, 2]_com = [2, 4]_com;
			sum_nearest {1.0, 2.0} = 3.0;
			sqrRev [1, 4]_com = [-2, 2]_trv;
			gamma [1] = [1];
			exp [ 0.0 ]
				= [1, 1] <= [0.5, 2];
			b-textToInterval "[1, 0]" = [empty] signal UndefinedOperation;
			b-textToInterval "2.5?5u" = [2.5, 3];
		}`))
	got := fmt.Sprint(ran, skipped)
	if want := "map[add:2 b-textToInterval:2 exp:1 gamma:0 sqrRev:1 sum_nearest:1] map[add:0 b-textToInterval:0 exp:0 gamma:1 sqrRev:0 sum_nearest:0]"; got != want {
		t.Errorf("ran and skipped %s, want %s", got, want)
	}
}
