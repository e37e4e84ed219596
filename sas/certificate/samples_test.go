package certificate_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
)

// samples names the files in testdata/v1, which are stored data: they are never made
// anew, and must pass for good. Each says whether it rests on the height bound.
var samples = map[string]bool{
	"form": false, "forms": false, "none": false, "radical": false, "invert": false, "cells": false, "or": false,
	"discs-bezout": false, "discs-triangular": false, "discs-integers": false, "discs-primes": true, "discs-gap": true,
	"discs-pinned": false, "witness-rational": false, "witness-disc": false,
}

type failer interface {
	Helper()
	Fatal(...any)
}

func sampleText(t failer, name string) []byte {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", "v1", name+".json"))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func sample(t failer, name string) *certificate.Certificate {
	t.Helper()
	c, err := certificate.Read(bytes.NewReader(sampleText(t, name)), certificate.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestSamplesOfVersionOnePass(t *testing.T) {
	for name, heightBound := range samples {
		system, err := sas.ReadFile(filepath.Join("testdata", "v1", name+".sas"))
		if err != nil {
			t.Fatal(err)
		}
		c := sample(t, name)
		report, err := sas.CheckCertificate(t.Context(), system, c, certificate.Limits{})
		if err != nil || report.HeightBound != heightBound {
			t.Errorf("%s: %+v, %v", name, report, err)
		}
		if diff := cmp.Diff(sample(t, name), c); diff != "" {
			t.Errorf("the check changed %s:\n%s", name, diff)
		}
	}
}

func TestExampleInTheManualPasses(t *testing.T) {
	page, err := os.ReadFile("../../docs/certificates.md")
	if err != nil {
		t.Fatal(err)
	}
	_, text, _ := strings.Cut(string(page), "```json\n")
	text, _, _ = strings.Cut(text, "```")
	c, err := certificate.Read(strings.NewReader(text), certificate.Limits{})
	if err == nil {
		_, err = certificate.Check(t.Context(), c, certificate.Limits{})
	}
	if err != nil {
		t.Error(err)
	}
}

func TestMalformedTextIsRefused(t *testing.T) {
	text := string(sampleText(t, "form"))
	for _, c := range []struct{ old, new, reason string }{
		{text, "", "not a JSON object"},
		{text, "[]", "not a JSON object"},
		{text, text[:len(text)/2], "not a JSON object"},
		{text, text + text, "not a JSON object"},
		{text, strings.Repeat(`{"cases":[`, 20_000), "not a JSON object"},
		{text, `{"vars": ["x"]}`, "version 1"},
		{`"version":1`, `"version":2,"novelty":true`, "version 1"},
		{`"claim":"all"`, `"claim":"some","claim":"all"`, `"claim" is repeated`},
		{`"claim"`, `"Claim"`, `"Claim" is repeated or unknown`},
		{`"claim"`, `"claims"`, `unknown field "claims"`},
		{`"all"`, `null`, "null"},
		{`"all"`, `1`, "cannot unmarshal"},
		{`"all"`, `"most"`, "claim is unknown"},
		{`">"`, `"<"`, `relation "<"`},
		{`">"`, `"or"`, `relation "or"`},
		{`["x"]`, `["x"],"auxiliary":["x"]`, "one name"},
		{`["x"]`, `["\ud800"]`, "not valid Unicode"},
		{`["x"]`, "[\"\xfe\"]", "not valid Unicode"},
		{`"1*v0"`, `"1*v0 2*v0"`, "is repeated"},
		{`"bound"`, `"stages":[{"power":-5}],"bound"`, "power is out of range"},
		{`"1*v0"`, `""`, "not an integer"},
		{`"1*v0"`, `"+1*v0"`, "not an integer"},
		{`"1*v0"`, `"010*v0"`, "not an integer"},
		{`"1*v0"`, `"1.5*v0"`, "not an integer"},
		{`"1*v0"`, `"1*v1"`, `"v1" is malformed or out of range`},
		{`"1*v0"`, `"1*v0^0"`, "malformed"},
		{`"1*v0"`, `"1*v0^99999999999999999999"`, "out of range"},
		{`"1*v0"`, `"1*v0*v0"`, "too many factors"},
		{`"box":[[`, `"box":[["0",`, "two ends"},
		{`"box":[[`, `"box":[["0","1"],[`, "number of sides"},
	} {
		if !strings.Contains(text, c.old) {
			t.Fatalf("the sample has no %s", c.old)
		}
		given, err := certificate.Read(strings.NewReader(strings.Replace(text, c.old, c.new, 1)), certificate.Limits{})
		if err == nil {
			_, err = certificate.Check(t.Context(), given, certificate.Limits{})
		}
		wantInvalid(t, c.new[:min(len(c.new), 40)], err, c.reason)
	}
	_, err := certificate.Check(t.Context(), nil, certificate.Limits{})
	wantInvalid(t, "nil", err, "version 1")
}

func wantInvalid(t *testing.T, name string, err error, reason string) {
	t.Helper()
	if invalid, ok := errors.AsType[*certificate.InvalidError](err); !ok || !strings.Contains(invalid.Reason, reason) {
		t.Errorf("%s: got %v, want a refusal with %q", name, err, reason)
	}
}

func TestLayoutAndByteOrderMarkDoNotCount(t *testing.T) {
	var indented bytes.Buffer
	if err := json.Indent(&indented, sampleText(t, "cells"), "", "\t"); err != nil {
		t.Fatal(err)
	}
	got, err := certificate.Read(strings.NewReader("\ufeff"+strings.ReplaceAll(indented.String(), "\n", "\r\n")), certificate.Limits{})
	if diff := cmp.Diff(sample(t, "cells"), got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

// addLongMonomial adds a short text whose evaluation passes through many long monomials.
func addLongMonomial(c *certificate.Certificate) {
	term, form := "1", &c.Witness.Zeros.Forms[0]
	for v := 2; v < 2000; v++ {
		term += fmt.Sprintf("*v%d^15", v)
		c.System.Auxiliary, form.Numerators = append(c.System.Auxiliary, fmt.Sprint("s", v)), append(form.Numerators, "0")
	}
	c.System.Conditions = append(c.System.Conditions, certificate.Condition{Polynomial: term, Relation: "="})
}

func TestLimitsAreNamed(t *testing.T) {
	keep := func(*certificate.Certificate) {}
	for _, c := range []struct {
		want, sample string
		limits       certificate.Limits
		edit         func(*certificate.Certificate)
	}{
		{"Bytes", "form", certificate.Limits{Bytes: 100}, keep},
		{"Memory", "form", certificate.Limits{Memory: 1000}, keep},
		{"Steps", "discs-primes", certificate.Limits{Steps: 100_000}, keep},
		{"Bits", "discs-gap", certificate.Limits{Bits: 100}, keep},
		{"Bits", "discs-gap", certificate.Limits{}, func(c *certificate.Certificate) { c.Proof.Zeros.Discs[0].Scale = 1 << 30 }},
		{"Bits", "form", certificate.Limits{Bits: 3000}, func(c *certificate.Certificate) { c.Solutions[0].Box[0][1] = strings.Repeat("9", 2000) }},
		{"Memory", "form", certificate.Limits{Memory: 1 << 20}, func(c *certificate.Certificate) { c.Proof.Zeros.Forms[0].Polynomial = "1*v0^1000000 -2" }},
		{"Steps", "none", certificate.Limits{Steps: 1 << 22}, func(c *certificate.Certificate) { // work on zeros is not free
			c.Proof.Stages = []certificate.Stage{{Radicals: slices.Repeat([]string{"0"}, 1000), Divisors: make([]int, 1000)}}
		}},
		{"Memory", "none", certificate.Limits{Memory: 1 << 23}, func(c *certificate.Certificate) { // one long number times a long pivot
			long := "1*v0^2000"
			for k := range 2000 {
				long += fmt.Sprintf(" 1*v1^%d", k+1)
			}
			c.System.Conditions[0].Polynomial, c.System.Conditions[1].Polynomial = long, strings.Repeat("7", 20_000)+"*v0^2000 1"
			c.Proof.Trace = []certificate.Round{{Pivots: []string{"f0"}, Rows: []string{"f1"}}}
		}},
		{"Memory", "witness-rational", certificate.Limits{Memory: 1 << 24}, addLongMonomial},
		{"Memory", "form", certificate.Limits{Memory: 1 << 20}, func(c *certificate.Certificate) { c.Proof.Cases = make([]certificate.Proof, 10_000) }},
	} {
		given := sample(t, c.sample)
		c.edit(given)
		text, _ := json.Marshal(given)
		given, err := certificate.Read(bytes.NewReader(text), c.limits)
		if err == nil {
			_, err = certificate.Check(t.Context(), given, c.limits)
		}
		if limited, ok := errors.AsType[*certificate.LimitError](err); !ok || limited.Limit != c.want {
			t.Errorf("%s within %+v: got %v, want the limit on %s", c.sample, c.limits, err, c.want)
		}
	}
}

func TestContextEndsTheCheck(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	endless := sample(t, "radical")
	endless.Proof.Stages[0].Radicals, endless.Proof.Stages[0].Power = []string{"1"}, 1<<20
	for _, c := range []*certificate.Certificate{sample(t, "form"), endless} {
		if _, err := certificate.Check(ctx, c, certificate.Limits{}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}

// FuzzRead wants no panic, a typed error for each refusal, and the truth of what passes.
func FuzzRead(f *testing.F) {
	for name := range samples {
		f.Add(sampleText(f, name))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if c := accepted(t, text); c != nil {
			wantTrue(t, c)
		}
	})
}
