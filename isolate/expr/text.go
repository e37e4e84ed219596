package expr

import (
	"fmt"
	"strings"

	"github.com/rootbox/rootbox/internal/syntax"
)

// MarshalText returns e after a list of its unknowns, as in "vars x, y; sin(x) - y",
// which is also how it stands in JSON. It fails if [Parse] would not read that back:
// for a name that is none in text, or for a part such as 1/0.
func (e Expr) MarshalText() ([]byte, error) {
	if e.Err() != nil {
		return nil, e.Err()
	}
	text, names := e.String(), Vars(e)
	for _, name := range names {
		if !syntax.IsName(name) {
			return nil, fmt.Errorf("expr: the name %q cannot be written as text", name)
		}
	}
	if len(names) > 0 {
		text = "vars " + strings.Join(names, ", ") + "; " + text
	}
	if _, err := Parse(text); err != nil {
		return nil, fmt.Errorf("expr: the text of an expression cannot be read back: %w", err)
	}
	return []byte(text), nil
}

// UnmarshalText sets e to what [Parse] reads. It leaves e as it is if that fails.
func (e *Expr) UnmarshalText(text []byte) error {
	parsed, err := Parse(string(text))
	if err == nil {
		*e = parsed
	}
	return err
}
