// Package pattern has regular expressions that are compiled at their first use. Most
// runs of the command need none, and to compile them all would add a tenth to a short run.
package pattern

import (
	"regexp"
	"sync"
)

// A Regexp returns its regular expression.
type Regexp func() *regexp.Regexp

// New returns the Regexp of a text, which must be valid.
func New(text string) Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}
