package expr_test

import (
	"errors"
	"testing"

	"github.com/rootbox/rootbox/interval"
	"github.com/rootbox/rootbox/isolate"
	"github.com/rootbox/rootbox/isolate/expr"
)

// Krawczyk's test needs the mean value theorem. That holds across a kink, but not across
// a jump, where a change of sign need be no zero.
func TestCertifyCrossesKinksButNoJumps(t *testing.T) {
	box := interval.BigBox{interval.Between(-0x1p-6, 0x1p-6).Big(53)}
	for _, c := range []struct {
		text   string
		proved bool
	}{
		{"4*x + abs(x)", true},
		{"4*x + max(x, 0)", true},
		{"x + sign(x)/1000 - 1/2000", false},          // no zero
		{"x - sign(x)/1000", false},                   // three zeros
		{"x + abs(sign(x) + 1)/1000 - 1/2000", false}, // no zero
		{"x + atan2(x, -1)/1000", false},              // no zero
		{"x - (atan2(x, -1) - pi)/1000", false},       // two zeros
	} {
		e, err := expr.Parse(c.text)
		if err != nil {
			t.Fatal(err)
		}
		program, err := expr.Compile(t.Context(), []string{"x"}, e)
		if err != nil {
			t.Fatal(err)
		}
		f, err := program.Function()
		if err != nil {
			t.Fatal(err)
		}
		for name, certify := range map[string]func() (*isolate.Zero, error){
			"Certify": func() (*isolate.Zero, error) {
				return isolate.Certify(t.Context(), f, box, isolate.Options{MaxPrecision: 128})
			},
			"CertifyIn": func() (*isolate.Zero, error) {
				return isolate.CertifyIn(t.Context(), f, box, isolate.Options{MaxPrecision: 128})
			},
		} {
			_, err := certify()
			if _, refused := errors.AsType[*isolate.PrecisionError](err); c.proved && err != nil || !c.proved && !refused {
				t.Errorf("%s(%s): error %v, want a proof: %v", name, c.text, err, c.proved)
			}
		}
	}
}
