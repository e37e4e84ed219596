package smtlib

import "slices"

// A scope is the assertion stack: what is declared, defined and asserted.
type scope struct {
	table   *table
	symbols map[string]*symbol
	sorts   map[string]sort // from define-sort
	levels  []*level        // never empty
	// global tells that names outlive the level at which they were given.
	global bool
}

// A symbol is a declared constant, whose body is a variable, or a definition.
type symbol struct {
	name       *sexpr
	parameters []*term
	body       *term
	origin     origin
}

// An origin is the way in which a symbol got its meaning.
type origin uint8

const (
	declared origin = iota
	defined
	annotated // by :named
)

// A level is what one push opened.
type level struct {
	repeats    int // further levels below it that the same push opened, and that are empty
	terms      int // the size of the table when it was opened
	symbols    []*symbol
	sorts      []string
	assertions []assertion
	// lacksName tells that a declaration or definition was beyond us, and
	// lacksAssertion that an assertion was lost in that way.
	lacksName, lacksAssertion bool
}

// An assertion has a name if an unsatisfiable core may list it.
type assertion struct {
	term *term
	text *sexpr
	name *sexpr
}

func newScope() *scope {
	return &scope{table: &table{}, symbols: map[string]*symbol{}, sorts: map[string]sort{}, levels: []*level{{}}}
}

func (s *scope) top() *level { return s.levels[len(s.levels)-1] }

// home returns the level that new names belong to.
func (s *scope) home() *level {
	if s.global {
		return s.levels[0]
	}
	return s.top()
}

// lacksName reports whether the script may have a name whose meaning was beyond us.
func (s *scope) lacksName() bool {
	return slices.ContainsFunc(s.levels, func(l *level) bool { return l.lacksName })
}

// depth returns the number of levels that can be popped.
func (s *scope) depth() int64 {
	var n int64
	for _, l := range s.levels[1:] {
		n += 1 + int64(l.repeats)
	}
	return n
}

func (s *scope) push(n int) {
	if n > 0 {
		s.levels = append(s.levels, &level{repeats: n - 1, terms: len(s.table.terms)})
	}
}

// pop closes n levels, which must be open.
func (s *scope) pop(n int) {
	for n > 0 {
		closed := s.top()
		s.levels = s.levels[:len(s.levels)-1]
		for _, gone := range closed.symbols {
			delete(s.symbols, gone.name.text)
		}
		for _, gone := range closed.sorts {
			delete(s.sorts, gone)
		}
		if !s.global {
			s.table.truncate(closed.terms)
		}
		n -= 1 + closed.repeats
	}
	s.push(-n) // what is left of a push of several
}

// withoutAssertions returns the scope after reset-assertions.
func (s *scope) withoutAssertions() *scope {
	if !s.global {
		return newScope()
	}
	s.levels = s.levels[:1]
	s.top().assertions, s.top().lacksAssertion = nil, false
	return s
}

// define adds all the symbols, or none if a name is taken.
func (s *scope) define(symbols ...*symbol) error {
	added := make(map[string]bool)
	for _, candidate := range symbols {
		name := candidate.name
		_, isOperator := signatures[name.text]
		switch {
		case name.kind != symbolKind:
			return mistake(name.at, "%s is not a name", name.brief())
		case s.symbols[name.text] != nil || added[name.text] || isOperator && !isExtension(name.text):
			return mistake(name.at, "%s has a meaning already", name.brief())
		}
		added[name.text] = true
	}
	for _, accepted := range symbols {
		s.symbols[accepted.name.text] = accepted
	}
	s.home().symbols = append(s.home().symbols, symbols...)
	return nil
}

// sort returns the sort that e names.
func (s *scope) sort(e *sexpr) (sort, error) {
	meaning, ok := s.sorts[e.text]
	switch {
	case e.kind != symbolKind:
	case e.text == "Real":
		return realSort, nil
	case e.text == "Bool":
		return boolSort, nil
	case ok:
		return meaning, nil
	}
	return 0, unsupported(e.at, "the sort %s is not supported: QF_NRA has Real and Bool", e.brief())
}

func (s *scope) assertions() []assertion {
	var all []assertion
	for _, l := range s.levels {
		all = append(all, l.assertions...)
	}
	return all
}

// symbolsFrom returns the symbols of one origin, the oldest first.
func (s *scope) symbolsFrom(o origin) []*symbol {
	var all []*symbol
	for _, l := range s.levels {
		for _, candidate := range l.symbols {
			if candidate.origin == o {
				all = append(all, candidate)
			}
		}
	}
	return all
}
