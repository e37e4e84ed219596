package poly

import (
	"fmt"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax"
)

// MarshalText returns p with the variables of its ring, as in "vars x, y; x^2 - 1",
// which is also how it stands in JSON. It fails with the error of p, or for a
// variable whose name [Parse] would not read.
func (p Poly) MarshalText() ([]byte, error) {
	if p.err != nil {
		return nil, p.err
	}
	names := p.ring.names()
	for _, name := range names {
		if !syntax.IsName(name) {
			return nil, fmt.Errorf("poly: the name %q cannot be written as text", name)
		}
	}
	if len(names) == 0 {
		return []byte(p.String()), nil
	}
	return []byte("vars " + strings.Join(names, ", ") + "; " + p.String()), nil
}

// UnmarshalText sets p to what [Parse] reads, in a new ring. It leaves p as it is
// if that fails.
func (p *Poly) UnmarshalText(text []byte) error {
	parsed, err := Parse(string(text))
	if err == nil {
		*p = parsed
	}
	return err
}
