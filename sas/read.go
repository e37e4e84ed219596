package sas

import (
	"cmp"
	"io"
	"math"
	"os"
	"strings"

	"github.com/rootbox/rootbox/internal/elementary"
	"github.com/rootbox/rootbox/internal/syntax"
	"github.com/rootbox/rootbox/isolate/expr"
)

// Limits bound what a text may ask for, so that input from anywhere is safe to
// read. Below them, reading takes time and memory linear in the text. A field
// that is not positive takes its default.
//
// Reading multiplies nothing out. Degree, Terms and Digits apply to cheap bounds
// on what that would give, which ignore cancellation.
type Limits struct {
	// Bytes bounds the length of the text. The default is 64 MiB.
	Bytes int
	// Depth bounds how deep brackets, exponents and lets nest. The default is
	// 5,000, and a value above 25,000 counts as that.
	Depth int
	// Degree bounds the total degree of each numerator and denominator, and each
	// whole exponent of something other than a rational number. The default is
	// 1,000,000.
	Degree int
	// Terms bounds the terms of all relations together. In a product or power of
	// sums, a term counts once for each 100 digits of its coefficient. The default
	// is 5,000,000.
	Terms int
	// Digits bounds the decimal digits of each numerator and denominator, written
	// or computed. The default is 100,000.
	Digits int
}

// A ParseError says where and why a text was refused. It has these fields:
//
//	File    string // the name of the input, if it has one
//	Line    int    // counted from 1; 0 if the fault has no one place
//	Column  int    // in characters, counted from 1
//	Message string // the cause and, where there is one, the fix
//	Excerpt string // the line, shortened if long, above a line with a caret
//	Limit   string // the field of Limits that was passed, or "" for bad syntax
//
// Its Error method returns one line, "file:line:column: message".
type ParseError = syntax.Error

// A Reader reads systems in the .sas format and in those of msolve and PHCpack,
// which it tells apart by their first lines. The text may be UTF-8, UTF-16 or
// UTF-32. Text with two readings is refused with a [*ParseError], never guessed
// at. The zero value is ready to use.
type Reader struct {
	// Name stands in errors. Its extension, .ms or .phc, chooses the format where
	// the first lines do not.
	Name   string
	Limits Limits
}

// Parse reads a system from text under the default limits. See [Reader].
func Parse(text string) (System, error) { return Reader{}.Parse(text) }

// ReadFile reads a system from a file under the default limits. See [Reader].
func ReadFile(path string) (System, error) { return Reader{}.ReadFile(path) }

// ReadFile reads a system from a file. Its path stands in for an empty Name.
func (r Reader) ReadFile(path string) (System, error) {
	file, err := os.Open(path)
	if err != nil {
		return System{}, err
	}
	defer func() { _ = file.Close() }() // nothing was written, so nothing is lost
	r.Name = cmp.Or(r.Name, path)
	return r.Read(file)
}

// Read reads a system from all of in. It takes at most one byte more than the
// limit on bytes. An error of in is returned as it is.
func (r Reader) Read(in io.Reader) (System, error) {
	text, err := r.readText(in)
	if err != nil {
		return System{}, err
	}
	return r.Parse(text)
}

func (r Reader) readText(in io.Reader) (string, error) {
	most := min(int64(syntax.Limits(r.Limits).Filled().Bytes), math.MaxInt64-1)
	var text strings.Builder
	_, err := io.Copy(&text, io.LimitReader(in, most+1))
	return text.String(), err
}

// Parse reads a system from text. Its constraints hold the expressions as they
// are written, with constants folded; each use of a let is the same [expr.Expr].
func (r Reader) Parse(text string) (System, error) {
	read, err := r.parse(text)
	if err != nil {
		return System{}, err
	}
	return systemOf(read), nil
}

// ReadClaim is [Reader.Read] for a text whose last statement is a claim, and whose
// others are the hypotheses. A cell that holds nothing but the claim is no cell.
func (r Reader) ReadClaim(in io.Reader) (hypotheses System, claim Formula, err error) {
	text, err := r.readText(in)
	if err != nil {
		return System{}, nil, err
	}
	read, err := r.parse(text)
	if err != nil {
		return System{}, nil, err
	}
	statements := &read.Statements
	if n := len(read.Cells); n > 0 {
		statements = &read.Cells[n-1].Statements
	}
	last := len(*statements) - 1
	if last < 0 {
		return System{}, nil, &ParseError{File: r.Name, Message: "the text must end with the claim, a relation or a formula"}
	}
	claim, *statements = readFormula((*statements)[last]), (*statements)[:last]
	if n := len(read.Cells); n > 0 && last == 0 {
		read.Cells = read.Cells[:n-1]
	}
	return systemOf(read), claim, nil
}

func (r Reader) parse(text string) (syntax.System[expr.Expr], error) {
	builder := syntax.Builder[expr.Expr]{
		Var: expr.Var, Const: expr.Const, Sum: expr.Sum, Product: expr.Product, Pi: expr.Pi, Range: expr.Range,
		Neg: expr.Expr.Neg, Div: expr.Expr.Div, Pow: expr.Expr.Pow,
		Call: func(f elementary.Function, args ...expr.Expr) expr.Expr {
			call, _ := expr.Apply(expr.Op(f), args...) // the parser has counted the arguments
			return call
		},
	}
	return syntax.ReadSystem(text, r.Name, builder, syntax.Limits(r.Limits))
}

func systemOf(read syntax.System[expr.Expr]) System {
	var shared Cell
	shared.add(read.Statements)
	system := System{Vars: read.Vars, Constraints: shared.Constraints, Formulas: shared.Formulas}
	for _, cell := range read.Cells {
		own := Cell{Name: cell.Name}
		own.add(cell.Statements)
		system.Cells = append(system.Cells, own)
	}
	return system
}

// add appends statements. Of a conjunction it appends the operands.
func (c *Cell) add(statements []syntax.Formula[expr.Expr]) {
	for _, f := range statements {
		switch f.Connective {
		case syntax.Atom:
			c.Constraints = append(c.Constraints, readConstraint(f.Constraint))
		case syntax.And:
			c.add(f.Operands)
		default:
			c.Formulas = append(c.Formulas, readFormula(f))
		}
	}
}

func readFormula(f syntax.Formula[expr.Expr]) Formula {
	if f.Connective == syntax.Atom {
		return readConstraint(f.Constraint)
	}
	joined := &compound{connective: f.Connective}
	for _, operand := range f.Operands {
		joined.operands = append(joined.operands, readFormula(operand))
	}
	return joined
}

func readConstraint(c syntax.Constraint[expr.Expr]) Constraint {
	relations := [...]Relation{
		syntax.Equal: Equal, syntax.Less: Less, syntax.LessEqual: LessEqual,
		syntax.NotEqual: NotEqual, syntax.Greater: Greater, syntax.GreaterEqual: GreaterEqual,
	}
	return Relate(c.Left, relations[c.Relation], c.Right)
}
