package smtlib

import (
	"context"
	"encoding/binary"
	"math/big"
	"slices"
)

// A sort is the type of a term.
type sort uint8

const (
	realSort sort = iota
	boolSort
)

func (s sort) String() string { return [...]string{"Real", "Bool"}[s] }

// An op says what a term does with its arguments. The other operators of the
// standard are written with these.
type op uint8

const (
	opNumber   op = iota
	opVariable    // a declared constant, or a parameter of a definition
	opAdd
	opMul
	opDiv
	opIte
	opLess
	opEqual // of two reals or of two Booleans
	opNot
	opAnd // true without arguments
	opOr  // false without arguments
)

// A term is a well-sorted expression without names. Equal terms are one pointer.
type term struct {
	id    int // above those of its arguments
	op    op
	sort  sort
	args  []*term
	value *big.Rat // of a number
	key   string
}

// A table makes terms.
type table struct {
	terms []*term
	byKey map[string]*term
}

func (t *table) add(candidate term) *term {
	if known := t.byKey[candidate.key]; known != nil {
		return known
	}
	candidate.id = len(t.terms)
	t.terms = append(t.terms, &candidate)
	if t.byKey == nil {
		t.byKey = make(map[string]*term)
	}
	t.byKey[candidate.key] = &candidate
	return &candidate
}

// truncate forgets all terms but the first n.
func (t *table) truncate(n int) {
	for _, forgotten := range t.terms[n:] {
		delete(t.byKey, forgotten.key)
	}
	t.terms = slices.Delete(t.terms, n, len(t.terms))
}

// number keeps r.
func (t *table) number(r *big.Rat) *term {
	key := r.Denom().Append(append(r.Num().Append([]byte{byte(opNumber)}, 16), '/'), 16)
	return t.add(term{op: opNumber, value: r, key: string(key)})
}

// variable returns a new variable.
func (t *table) variable(s sort) *term {
	key := binary.AppendUvarint([]byte{byte(opVariable)}, uint64(len(t.terms)))
	return t.add(term{op: opVariable, sort: s, key: string(key)})
}

// apply returns an operator applied to arguments of the right sorts, which it keeps.
func (t *table) apply(o op, args ...*term) *term {
	result := boolSort
	switch o {
	case opAdd, opMul, opDiv:
		result = realSort
	case opIte:
		result = args[1].sort
	}
	key := []byte{byte(o)}
	for _, arg := range args {
		key = binary.AppendUvarint(key, uint64(arg.id))
	}
	return t.add(term{op: o, sort: result, args: args, key: string(key)})
}

// subterms returns the distinct terms in the roots, each after its arguments. It
// leaves out those that are known, and does not look inside them.
func subterms(ctx context.Context, known func(*term) bool, roots ...*term) ([]*term, error) {
	var found []*term
	seen := make(map[*term]bool)
	for pending := slices.Clone(roots); len(pending) > 0; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		next := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if !seen[next] && !known(next) {
			seen[next] = true
			found, pending = append(found, next), append(pending, next.args...)
		}
	}
	slices.SortFunc(found, func(a, b *term) int { return a.id - b.id })
	return found, nil
}

// substitute returns body with the arguments in place of the parameters, which
// are the newest variables in it.
func (t *table) substitute(ctx context.Context, body *term, parameters, args []*term) (*term, error) {
	images := make(map[*term]*term)
	for i, parameter := range parameters {
		images[parameter] = args[i]
	}
	image := func(u *term) *term {
		if replaced := images[u]; replaced != nil {
			return replaced
		}
		return u
	}
	tooOld := func(u *term) bool { return u.id < parameters[0].id }
	parts, err := subterms(ctx, tooOld, body)
	if err != nil {
		return nil, err
	}
	for _, u := range parts {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(u.args) == 0 {
			continue
		}
		replaced := make([]*term, len(u.args))
		for i, arg := range u.args {
			replaced[i] = image(arg)
		}
		images[u] = t.apply(u.op, replaced...)
	}
	return image(body), nil
}
