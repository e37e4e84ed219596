// Package sampletest keeps costly properties short in an ordinary run of the tests.
package sampletest

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// Check is rapid.Check on a quarter of the usual cases. A number that is chosen
// with -rapid.checks or RAPID_CHECKS, for a campaign, stands as it is.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	const usual, quarter = "100", "25"
	if checks := flag.Lookup("rapid.checks").Value; checks.String() == usual && checks.Set(quarter) == nil {
		defer func() { _ = checks.Set(usual) }()
	}
	rapid.Check(t, property)
}
