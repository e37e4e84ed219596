package main

import (
	"runtime"
	"runtime/debug"
)

const usageHint = `usage: rootbox solve|count|decide|prove|check|smt|plot|print [flags] FILE
Run "rootbox -h" for the flags and examples.
`

const help = `Rootbox finds the real solutions of equations and inequalities, with a proof.

Usage:
  rootbox solve  [flags] FILE   a box around each real solution
  rootbox count  [flags] FILE   the number of distinct real solutions
  rootbox decide [flags] FILE   whether there is a real solution, and one of them
  rootbox prove  [flags] FILE   whether the last statement follows from the others
  rootbox check  [flags] FILE CERTIFICATE   what a certificate proves about FILE
  rootbox smt    [flags] [FILE] the responses to an SMT-LIB script in QF_NRA
  rootbox plot   [flags] FILE   an SVG of a system in one or two unknowns
  rootbox print  [flags] FILE   the system as it was read, in the .sas format

FILE is in the .sas format or that of msolve or PHCpack, or pasted from SymPy, NumPy,
Mathematica, MATLAB, Maple or Julia; - is the standard input.

Flags, before or after the file:
  -json           print JSON with exact ends
  -real           only the real solutions matter, whatever the complex ones are
  -certificate F  for solve and decide: also write a certificate to the file F
  -exact          also each multiplicity and minimal polynomial, whatever it costs
  -width W        no side of a box is wider than W (default: 15 correct digits)
  -method M       auto (default), groebner, wu, homotopy, hansen, slack,
                  subdivision or taylor; for count also nearsolve
  -guarantee G    how sure it must be that no solution is missing:
                  proven (default), probable, or none: what a search finds
  -workers N      goroutines (default: one for each processor)
  -timeout D      give up after D, such as 30s
  -memory SIZE    give up beyond SIZE of heap, such as 500MB
                  (default: a third of what the process can have)
  -limit NAME=N   set the input's limit on bytes, depth, degree, terms or digits,
                  or check's on steps or bits
  -view X:X,Y:Y   for plot: the ranges of the axes, such as -3:3,0:1
  -title TEXT     for plot: a heading
  -version        print the version
  -h              print this help

Exit status:
  0  answered (no solution is an answer)
  1  an internal fault
  2  bad input or usage
  3  the equations do not have finitely many solutions (-real: real ones)
  4  not decided, also after Ctrl-C; what was proved is still printed
  5  the claim has a counterexample, or the certificate is not valid

Examples:
  echo 'x^2 + y^2 = 1, y = x^3, x > 0' | rootbox solve -
  echo 'sin(x) = x/10, x in [-20, 20]' | rootbox count -
  echo 'x > 0, x + 1/x >= 2' | rootbox prove -
  echo 'x^2 + y^2 = 0' | rootbox solve -real -
  rootbox solve -json -width 1e-50 system.sas
  rootbox solve system.ms -guarantee probable -timeout 1m
  rootbox plot curves.sas > curves.svg
`

// version returns the version of the module, and the toolchain that built it.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return module + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}
