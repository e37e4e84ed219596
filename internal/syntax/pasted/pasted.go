// Package pasted translates what people paste from SymPy, NumPy, SciPy,
// Mathematica, MATLAB, Maple and Julia into the .sas format.
//
// The text goes through these steps, each in the files named:
//
//	prompts                 blanks the prompts and the output of a session
//	lex, language           split the text into tokens, whose marks tell the language
//	statement, expression   group tokens into statements, and make trees of them
//	run, declare, assign    carry out declarations, assignments and definitions
//	evaluate, call          turn a tree into a value
//	solver, arguments       find the call of a solver, and read what it poses
//	system, write           gather the system, and spell it in the .sas format
//
// A spelling that has one meaning is read in every language. One whose meaning
// depends on the language is read only where the marks tell which it is. Nothing
// that could change the system is skipped: it is carried out, or refused.
package pasted

import (
	"fmt"
	"sort"
)

// MaxBytes is the length of the longest text that is translated. Unlike the core
// grammar, a translation holds the tokens and the tree of the whole text.
const MaxBytes = 2 << 20

// Options say what the reader of a translation accepts.
type Options struct {
	MaxDepth   int                    // how deep brackets, calls and definitions may nest
	IsFunction func(name string) bool // whether the .sas format has such a function
	IsName     func(name string) bool // whether it can spell such a name
}

// A Translation is a system in the .sas format.
type Translation struct {
	Text     string
	Unknowns []string // in the order of the coordinates
	origins  []origin // ascending in from
}

// An origin says that the translation from an offset on stands for the pasted
// text at offset pos.
type origin struct{ from, pos int }

// Origin returns the offset in the pasted text that an offset in Text stands for.
func (t *Translation) Origin(offset int) int {
	after := sort.Search(len(t.origins), func(i int) bool { return t.origins[i].from > offset })
	if after == 0 {
		return 0
	}
	return t.origins[after-1].pos
}

// A Refusal says where and why a text has no translation.
type Refusal struct {
	Pos      int
	Message  string
	TooLarge bool // the text nests deeper than MaxDepth, or unfolds without bound
}

// Translate returns the system that text states. Both results are nil if the text
// bears no mark of another program. Its lines must end in "\n".
func Translate(text string, options Options) (translation *Translation, refusal *Refusal) {
	if len(text) > MaxBytes {
		return nil, nil
	}
	text, found := blankPrompts(text)
	found.addMarks(lex(text, 0, unsure), options)
	if !found.any {
		return nil, nil
	}
	refusal = catch(func() {
		in := newInterpreter(text, found, options)
		translation = in.write(in.run())
	})
	return translation, refusal
}

// refuse gives up on the text, by a panic that ends in catch.
func refuse(pos int, format string, args ...any) {
	panic(&Refusal{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// catch returns the refusal that f ends in, or nil.
func catch(f func()) (refusal *Refusal) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Refusal:
			refusal = r
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

// postpone is catch for a part of the text that the system may not need. A text
// that is too large is refused at once all the same.
func postpone(f func()) *Refusal {
	refusal := catch(f)
	if refusal != nil && refusal.TooLarge {
		panic(refusal)
	}
	return refusal
}

// A budget keeps the work linear in the text, and the recursion within the stack.
type budget struct {
	steps           int
	depth, maxDepth int
}

// Definitions that use one another can unfold to a size exponential in the text.
const (
	stepsPerByte = 8
	leastSteps   = 50_000
)

// spend pays for work on the text at offset pos.
func (b *budget) spend(pos, steps int) {
	b.steps -= steps
	if b.steps < 0 {
		refuse(pos, "the definitions unfold to far more than the text holds; write the system in the .sas format, where a let is shared")
	}
}

// descend pays for one step into a recursion. The caller defers ascend.
func (b *budget) descend(pos int) {
	b.spend(pos, 1)
	if b.depth >= b.maxDepth {
		message := fmt.Sprintf("brackets, calls and definitions nest deeper than the limit of %d, or a definition uses itself", b.maxDepth)
		panic(&Refusal{Pos: pos, Message: message, TooLarge: true})
	}
	b.depth++
}

func (b *budget) ascend() { b.depth-- }
