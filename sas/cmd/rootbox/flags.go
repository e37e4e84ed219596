package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rootbox/rootbox/poly"
	"github.com/rootbox/rootbox/sas"
	"github.com/rootbox/rootbox/sas/certificate"
	"github.com/rootbox/rootbox/sas/plot"
)

// options are what a command line says.
type options struct {
	command, file string
	json, version bool
	exact         bool
	method        string
	timeout       time.Duration
	solver        sas.Solver
	limits        sas.Limits
	plot          plot.Options
	certificate   string // the file that solve or decide writes, or that check reads
	checkLimits   certificate.Limits
	claim         sas.Formula // for prove, once the file is read
}

// parseArgs takes flags before, between and after the command and the file.
func parseArgs(args []string) (options, error) {
	var o options
	flags := flag.NewFlagSet("rootbox", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Usage = func() {}
	flags.BoolVar(&o.json, "json", false, "")
	flags.BoolVar(&o.solver.Real, "real", false, "")
	flags.BoolVar(&o.exact, "exact", false, "")
	flags.BoolVar(&o.version, "version", false, "")
	flags.StringVar(&o.certificate, "certificate", "", "")
	flags.StringVar(&o.plot.Title, "title", "", "")
	for name, set := range map[string]func(string) error{
		"width": o.setWidth, "method": o.setMethod, "guarantee": o.setGuarantee, "workers": o.setWorkers,
		"timeout": o.setTimeout, "memory": o.setMemory, "limit": o.setLimit, "view": o.setView,
	} {
		flags.Func(name, "", set)
	}
	var words []string
	for len(args) > 0 {
		if err := flags.Parse(args); err != nil {
			return o, err
		}
		if args = flags.Args(); len(args) > 0 {
			words, args = append(words, args[0]), args[1:]
		}
	}
	switch {
	case o.version:
		return o, nil
	case len(words) == 0:
		return o, errors.New("a command and a file are missing")
	case words[0] == "help":
		return o, flag.ErrHelp
	case words[0] == "smt" && len(words) == 1:
		words = append(words, "-")
	case words[0] != "smt" && commands[words[0]] == nil:
		return o, fmt.Errorf("there is no command %q", words[0])
	case o.certificate != "" && (words[0] != "solve" && words[0] != "decide" || o.certificate == "-"):
		return o, errors.New("-certificate is for solve and decide, and names a file")
	case o.certificate != "" && len(words) == 2 && sameFile(words[1], o.certificate):
		return o, errors.New("-certificate would overwrite the system's file")
	case words[0] == "check":
		if len(words) != 3 || words[1] == "-" && words[2] == "-" {
			return o, errors.New("check takes the system's file and the certificate's, of which one may be -")
		}
		o.certificate = words[2]
	case len(words) != 2:
		return o, fmt.Errorf("%s takes one file, or - for the standard input, and got %d", words[0], len(words)-1)
	}
	o.command, o.file = words[0], words[1]
	switch {
	case o.json && !slices.Contains([]string{"solve", "count", "decide", "prove", "check"}, o.command):
		return o, errors.New("-json is for solve and count, and for decide, prove and check")
	case o.exact && o.command != "solve":
		return o, errors.New("-exact is for solve")
	case o.solver.Real && o.method == nearSolve:
		return o, errors.New("-method nearsolve cannot go with -real")
	case o.command != "plot" && (o.plot.Title != "" || o.plot.View != nil):
		return o, errors.New("-view and -title are for plot")
	case o.method == nearSolve && o.command != "count":
		return o, errors.New("-method nearsolve gives no boxes, so it is for count")
	}
	return o, nil
}

// number reads an exact constant, such as 1e-30, 1/1024 or 2^-64. It is nil if
// the text is none.
func number(text string) *big.Rat {
	p, err := (*poly.Ring)(nil).Parse(text)
	if err != nil {
		return nil
	}
	return p.Constant()
}

func (o *options) setWidth(text string) error {
	if o.solver.Width = number(text); o.solver.Width == nil || o.solver.Width.Sign() <= 0 {
		return errors.New("want a positive number of at most 100000 digits, such as 1e-30 or 1/1024")
	}
	return nil
}

func (o *options) setMethod(text string) error {
	all := methods()
	if o.method, o.solver.Method = text, all[text]; o.solver.Method == nil {
		return errors.New("want one of " + strings.Join(slices.Sorted(maps.Keys(all)), ", "))
	}
	return nil
}

func (o *options) setGuarantee(text string) error {
	g, known := map[string]sas.Guarantee{"proven": sas.Proven, "probable": sas.Probable, "none": sas.Incomplete}[text]
	if !known {
		return errors.New("want proven or probable, or none")
	}
	o.solver.Guarantee = g
	return nil
}

func (o *options) setWorkers(text string) (err error) {
	if o.solver.Workers, err = strconv.Atoi(text); err != nil || o.solver.Workers < 0 {
		return errors.New("want a whole number, or 0 for one worker for each processor")
	}
	return nil
}

func (o *options) setTimeout(text string) (err error) {
	if o.timeout, err = time.ParseDuration(text); err != nil || o.timeout < 0 {
		return errors.New("want a duration with its unit, such as 30s or 2m")
	}
	return nil
}

// setMemory wants a unit, since 500 is more likely to mean megabytes than bytes.
func (o *options) setMemory(text string) error {
	upper := strings.ToUpper(text)
	amount := strings.TrimRight(upper, "KMGTIB")
	unit := strings.TrimSuffix(strings.TrimSuffix(upper[len(amount):], "B"), "I")
	power := slices.Index([]string{"", "K", "M", "G", "T"}, unit)
	if n := number(amount); n != nil && amount != upper && power >= 0 {
		value, _ := n.Float64()
		if bytes := math.Ldexp(value, 10*power); bytes >= 1 && bytes < 1<<62 {
			o.solver.MaxMemory = int64(bytes)
			return nil
		}
	}
	return errors.New("want a size with its unit, such as 500MB or 2GB")
}

func (o *options) setLimit(text string) error {
	l := &o.limits
	name, amount, _ := strings.Cut(text, "=")
	field := map[string]*int{"bytes": &l.Bytes, "depth": &l.Depth, "degree": &l.Degree, "terms": &l.Terms, "digits": &l.Digits}[name]
	n := number(amount)
	checkField := map[string]*int64{"steps": &o.checkLimits.Steps, "bits": &o.checkLimits.Bits}[name]
	if field == nil && checkField == nil || n == nil || !n.IsInt() || n.Sign() <= 0 {
		return errors.New("want bytes, depth, degree, terms or digits with a positive whole number, as in degree=2e6; for check also steps or bits")
	}
	if checkField != nil {
		*checkField = math.MaxInt64
		if n.Num().IsInt64() {
			*checkField = n.Num().Int64()
		}
		return nil
	}
	if *field = math.MaxInt; n.Num().Cmp(big.NewInt(math.MaxInt)) < 0 {
		*field = int(n.Num().Int64())
	}
	return nil
}

func (o *options) setView(text string) error {
	o.plot.View = nil
	for side := range strings.SplitSeq(text, ",") {
		lo, hi, _ := strings.Cut(side, ":")
		r := sas.Range{Lo: number(lo), Hi: number(hi)}
		if r.Lo == nil || r.Hi == nil || r.Lo.Cmp(r.Hi) >= 0 || len(o.plot.View) == 2 {
			return errors.New("want LO:HI for one axis or both, as in -3:3,0:1")
		}
		o.plot.View = append(o.plot.View, r)
	}
	return nil
}
