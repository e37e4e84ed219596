package main

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/rootbox/rootbox/sas"
)

type options struct {
	solver           sas.Solver
	shards           sas.ShardOptions
	each, json       bool
	output, logLevel string
}

const usage = `Usage: rootbox-cluster [flags] FILE...

It solves each system on an Apache Beam runner: by default Prism, within this process.
Beam's flags, such as -runner, -endpoint and -environment_type, choose another.
The exit statuses are those of rootbox solve; the first answer with a failure decides.

`

// parseFlags adds the command's flags to Beam's, and reads them all. It exits if they are bad.
func parseFlags() options {
	opt := options{logLevel: "warn"}
	own := flag.NewFlagSet("", flag.ExitOnError)
	own.BoolVar(&opt.each, "each", false, "give each system to one worker, instead of dividing it into shards")
	own.BoolVar(&opt.json, "json", false, "print a line of JSON for each system, as in the file of -output")
	own.StringVar(&opt.output, "output", "", "the `file` to which the workers write the answers, such as gs://bucket/answers.jsonl")
	own.Func("method", "auto, homotopy or subdivision", oneOf(&opt.solver.Method, map[string]sas.Method{
		"auto": sas.Auto{}, "homotopy": sas.Homotopy{}, "subdivision": sas.Subdivision{},
	}))
	own.Func("guarantee", "proven, probable or none", oneOf(&opt.solver.Guarantee, map[string]sas.Guarantee{
		"proven": sas.Proven, "probable": sas.Probable, "none": sas.Incomplete,
	}))
	own.IntVar(&opt.solver.Workers, "threads", 0, "goroutines for each shard or system (default: one for each core)")
	own.Func("shard_work", "about the `seconds` of one core that a shard gets (default 2)", seconds(&opt.shards.Work))
	own.Func("max_work", "about the most `seconds` of one core for any one step, or with -each for a system", seconds(&opt.solver.MaxWork))
	own.IntVar(&opt.shards.Rounds, "rounds", 0, "rounds of shards in the pipeline (default 6)")
	own.Func("beam_log", "the least `level` of Beam's log: debug, info, warn (the default) or error", oneOf(&opt.logLevel, map[string]string{
		"debug": "debug", "info": "info", "warn": "warn", "error": "error",
	}))
	own.BoolFunc("beam_help", "list Beam's flags too", func(string) error {
		flag.CommandLine.SetOutput(os.Stdout)
		flag.PrintDefaults()
		os.Exit(exitAnswered)
		return nil
	})
	own.VisitAll(func(f *flag.Flag) { flag.Var(f.Value, f.Name, f.Usage) })
	flag.Usage = func() {
		fmt.Fprint(own.Output(), usage)
		own.PrintDefaults()
	}
	flag.Parse()
	return opt
}

func oneOf[T any](target *T, choices map[string]T) func(string) error {
	return func(name string) error {
		choice, known := choices[name]
		if !known {
			return errors.New("it must be one of " + strings.Join(slices.Sorted(maps.Keys(choices)), ", "))
		}
		*target = choice
		return nil
	}
}

// seconds reads an amount of work, whose unit is about a nanosecond.
func seconds(target *int64) func(string) error {
	return func(text string) error {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || !(value > 0 && value <= 1e9) {
			return errors.New("it must be a number above 0 and at most 1e9")
		}
		*target = int64(math.Ceil(value * 1e9))
		return nil
	}
}
