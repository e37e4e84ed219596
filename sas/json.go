package sas

import (
	"math/big"
	"strconv"

	"github.com/rootbox/rootbox/poly"
)

// MarshalJSON returns r as the command's -json flag prints it:
//
//	{"vars": ["x"], "status": "finite", "complete": "proven", "count": 1,
//	 "method": "...", "proof": "...",
//	 "solutions": [{"box": [["5/8", "3/4"]], "cells": ["a"], "multiplicity": 1}],
//	 "unresolved": []}
//
// The ends of a side are exact, and null where an unresolved box has no bound.
// "cells" appears for piecewise systems, "boxes" after a subdivision, "complex"
// after a homotopy, "presolve" where rules simplified the system, "real" if Real
// is set, and "samples" and "spans" where there are any.
//
// A solution has "multiplicity" where that is known or as cheap as for [Result.String].
// After [Result.Exact] it also has "minimal_polynomials": for each unknown the coefficients
// from the constant one up, as in ["-2", "0", "1"], or null.
func (r Result) MarshalJSON() ([]byte, error) {
	out := appendList([]byte(`{"vars": `), r.Vars, ", ", appendQuoted)
	out = appendQuoted(append(out, `, "status": `...), r.Status.String())
	out = appendQuoted(append(out, `, "complete": `...), r.Complete.String())
	out = strconv.AppendInt(append(out, `, "count": `...), int64(len(r.Solutions)), 10)
	out = appendQuoted(append(out, ",\n \"method\": "...), r.Method)
	out = appendQuoted(append(out, `, "proof": `...), r.Proof)
	if r.Real {
		out = append(out, `, "real": true`...)
	}
	if len(r.Presolve) > 0 {
		out = appendList(append(out, `, "presolve": `...), r.Presolve, ", ", appendQuoted)
	}
	if r.Complex > 0 {
		out = strconv.AppendInt(append(out, `, "complex": `...), int64(r.Complex), 10)
	}
	if r.Boxes > 0 {
		out = strconv.AppendInt(append(out, `, "boxes": `...), int64(r.Boxes), 10)
	}
	out = appendList(append(out, ",\n \"solutions\": "...), withCheapMultiplicities(r.Solutions), ",\n  ", appendSolution)
	if r.Samples != nil {
		out = appendList(append(out, ",\n \"samples\": "...), r.Samples, ",\n  ", appendSolution)
	}
	if r.Spans != nil {
		out = appendList(append(out, ",\n \"spans\": "...), r.Spans, ",\n  ", appendSpan)
	}
	out = appendList(append(out, ",\n \"unresolved\": "...), r.Unresolved, ",\n  ", appendBox)
	return append(out, '}'), nil
}

// MarshalJSON returns d as the command's -json flag prints it:
//
//	{"vars": ["x"], "status": "satisfiable", "method": "...",
//	 "samples": [{"box": [["1/2", "1/2"]]}]}
//
// "samples" appears if there is a witness.
func (d Decision) MarshalJSON() ([]byte, error) {
	out := appendList([]byte(`{"vars": `), d.Vars, ", ", appendQuoted)
	out = appendQuoted(append(out, `, "status": `...), d.Verdict.String())
	out = appendQuoted(append(out, `, "method": `...), d.Method)
	if d.Witness != nil {
		out = appendList(append(out, ",\n \"samples\": "...), []Solution{*d.Witness}, "", appendSolution)
	}
	return append(out, '}'), nil
}

func appendSolution(out []byte, s Solution) []byte {
	out = appendBox(append(out, `{"box": `...), s.Box)
	if s.Cells != nil {
		out = appendList(append(out, `, "cells": `...), s.Cells, ", ", appendQuoted)
	}
	known := s.known()
	if known.multiplicity > 0 {
		out = strconv.AppendInt(append(out, `, "multiplicity": `...), int64(known.multiplicity), 10)
	}
	if known.minimal != nil {
		out = appendList(append(out, `, "minimal_polynomials": `...), s.origin.system.Vars, ", ", func(out []byte, name string) []byte {
			if minimal, ok := known.minimal[name]; ok {
				return appendCoefficients(out, minimal.Coeffs(name))
			}
			return append(out, "null"...)
		})
	}
	return append(out, '}')
}

func appendCoefficients(out []byte, coeffs []poly.Poly) []byte {
	return appendList(out, coeffs, ", ", func(out []byte, c poly.Poly) []byte { return appendEnd(out, c.Constant()) })
}

func appendSpan(out []byte, span Span) []byte {
	return appendList(out, []*End{span.Lo, span.Hi}, ", ", func(out []byte, end *End) []byte {
		if end == nil {
			return append(out, "null"...)
		}
		out = appendBox(append(out, `{"box": `...), end.Box)
		out = strconv.AppendBool(append(out, `, "closed": `...), end.Closed)
		return append(appendQuoted(append(out, `, "zero_of": `...), end.ZeroOf.String()), '}')
	})
}

func appendList[T any](out []byte, list []T, separator string, appendItem func([]byte, T) []byte) []byte {
	out = append(out, '[')
	for i, item := range list {
		if i > 0 {
			out = append(out, separator...)
		}
		out = appendItem(out, item)
	}
	return append(out, ']')
}

func appendBox(out []byte, box Box) []byte {
	return appendList(out, box, ", ", func(out []byte, side Range) []byte {
		return appendList(out, []*big.Rat{side.Lo, side.Hi}, ", ", appendEnd)
	})
}

func appendEnd(out []byte, r *big.Rat) []byte {
	if r == nil {
		return append(out, "null"...)
	}
	out = appendWhole(append(out, '"'), r.Num())
	if !r.IsInt() {
		out = appendWhole(append(out, '/'), r.Denom())
	}
	return append(out, '"')
}

func appendWhole(out []byte, n *big.Int) []byte {
	if n.IsInt64() {
		return strconv.AppendInt(out, n.Int64(), 10)
	}
	return n.Append(out, 10)
}
