package sas

import "strings"

// MarshalText returns [System.String], which is also how s stands in JSON. It fails if
// [Parse] would not read that back: with a [*NameError] as [System.WriteTo] does, or with
// an [*InputError] for a part such as 1/0 or NaN.
func (s System) MarshalText() ([]byte, error) {
	for c := range s.constraints() {
		if err := (term{poly: c.given.Poly}).err(); err != nil {
			return nil, &InputError{Reason: "bad constraint", Cause: err}
		}
	}
	var text strings.Builder
	if _, err := s.WriteTo(&text); err != nil {
		return nil, err
	}
	if _, err := Parse(text.String()); err != nil {
		return nil, &InputError{Reason: "the text of the system cannot be read back", Cause: err}
	}
	return []byte(text.String()), nil
}

// UnmarshalText sets s to what [Parse] reads. It leaves s as it is if that fails.
func (s *System) UnmarshalText(text []byte) error {
	parsed, err := Parse(string(text))
	if err == nil {
		*s = parsed
	}
	return err
}

// MarshalText returns c after a list of its unknowns, as in "vars x; x^2 - 2 >= 0", which
// is also how it stands in JSON. It fails as [System.MarshalText] does. Constraints that
// share an interval coefficient must be marshalled as one system, or each gets its own.
func (c Constraint) MarshalText() ([]byte, error) { return marshalFormula(c) }

// MarshalText lets a formula stand in JSON as the system that has no other statement.
func (c *compound) MarshalText() ([]byte, error) { return marshalFormula(c) }

func marshalFormula(f Formula) ([]byte, error) {
	text, err := NewSystem(nil, f).MarshalText()
	if err != nil {
		return nil, err
	}
	return []byte(oneLine(string(text))), nil
}

// UnmarshalText sets c to the one relation that [Parse] reads in the text. It leaves c as it
// is if that fails, with a [*ParseError].
func (c *Constraint) UnmarshalText(text []byte) error {
	s, err := Parse(string(text))
	switch {
	case err != nil:
		return err
	case len(s.Constraints) != 1 || len(s.Formulas)+len(s.Cells) > 0:
		return &ParseError{Message: "a constraint is one relation; read this text as a system"}
	}
	*c = s.Constraints[0]
	return nil
}
