package certificate

import (
	"bytes"
	"encoding/json"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

const otherFormat = "it is not a rootbox certificate of version 1"

// Read reads the JSON of a certificate, and checks nothing but its shape. The error is
// an [*InvalidError], a [*LimitError] or that of r.
func Read(r io.Reader, limits Limits) (_ *Certificate, err error) {
	const bytesPerValue = 512 // more than any JSON value takes once it is decoded
	defer catchRefusal(&err)
	limits = limits.withDefaults()
	text, err := io.ReadAll(io.LimitReader(r, limits.Bytes+1))
	if err != nil {
		return nil, err
	}
	within(int64(len(text)) <= limits.Bytes, "Bytes")
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	var header struct{ Format, Version json.RawMessage }
	err = json.Unmarshal(text, &header)
	require(err == nil, "it is not a JSON object in UTF-8: %v", err)
	require(string(header.Format) == `"`+Format+`"` && string(header.Version) == "1", otherFormat)
	requirePlain(json.NewDecoder(bytes.NewReader(text)), new(limits.Memory/bytesPerValue))
	certificate, decoder := new(Certificate), json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(certificate)
	require(err == nil, "%.200v", err)
	return certificate, nil
}

// requirePlain reads one value of valid JSON, and counts down the values allowed. It refuses
// what other readers may take otherwise: null, and keys repeated or not in lower case.
func requirePlain(tokens *json.Decoder, values *int64) {
	*values--
	within(*values >= 0, "Memory")
	opening, err := tokens.Token()
	require(err == nil && opening != nil, "a value is null or out of range")
	if _, isNested := opening.(json.Delim); !isNested {
		return
	}
	for seen := map[string]bool{}; tokens.More(); requirePlain(tokens, values) {
		if opening == json.Delim('{') {
			token, _ := tokens.Token()
			key, _ := token.(string)
			require(!seen[key] && strings.Trim(key, "_abcdefghijklmnopqrstuvwxyz") == "", "the key %.40q is repeated or unknown", key)
			seen[key] = true
		}
	}
	_, _ = tokens.Token() // the closing bracket
}

func (c *checker) readStatement(system System, solutions []Solution) statement {
	s := statement{variables: len(system.Unknowns) + len(system.Auxiliary)}
	require(s.variables <= maxVariables, "there are too many variables")
	s.conditions = c.readConditions(system.Conditions, s.variables, 0)
	for _, cell := range system.Cells {
		s.cellNames, s.cells = append(s.cellNames, cell.Name), append(s.cells, c.readConditions(cell.Conditions, s.variables, 0))
	}
	if len(s.cells) > 0 {
		s.conditions = append(s.conditions, condition{relation: "or", alternatives: s.cells})
	}
	for _, names := range [][]string{s.cellNames, slices.Concat(system.Unknowns, system.Auxiliary)} {
		require(len(slices.Compact(slices.Sorted(slices.Values(names)))) == len(names), "two variables or two cells have one name")
		require(!strings.ContainsRune(strings.Join(names, " "), '\ufffd'), "a name is not valid Unicode") // JSON reads all such alike
	}
	for k, solution := range solutions {
		require(len(solution.Box) == len(system.Unknowns), "box %d has the wrong number of sides", k)
		b := box{cellNames: solution.Cells}
		for _, side := range solution.Box {
			require(len(side) == 2, "a side of box %d does not have two ends", k)
			b.addSide(c.readFraction(side[0]), c.readFraction(side[1]))
		}
		s.boxes = append(s.boxes, b)
	}
	return s
}

func (c *checker) readConditions(given []Condition, n, depth int) (conditions []condition) {
	require(depth < maxDepth, "a condition nests too deeply")
	c.hold(100 * int64(1+len(given)))
	for _, g := range given {
		k := condition{relation: g.Relation}
		if g.Relation != "or" || g.Polynomial != "" {
			require(allowed[g.Relation] != nil && len(g.Alternatives) == 0, "a condition with the relation %.9q is malformed", g.Relation)
			k.polynomial = c.readPolynomial(g.Polynomial, n)
		}
		for _, alternative := range g.Alternatives {
			k.alternatives = append(k.alternatives, c.readConditions(alternative, n, depth+1))
		}
		conditions = append(conditions, k)
	}
	return conditions
}

func pick[T any](list []T, position int) T {
	require(0 <= position && position < len(list), "the position %d is out of range", position)
	return list[position]
}

// mapped returns the value of f at each item.
func mapped[A, B any](list []A, f func(A) B) []B {
	values := make([]B, len(list))
	for i, item := range list {
		values[i] = f(item)
	}
	return values
}

// isDigits refuses a leading zero, which other readers may take for octal.
func isDigits(text string) bool {
	return text == "0" || text != "" && text[0] != '0' && strings.Trim(text, "0123456789") == ""
}

// readIndex reads a prefix and a number below limit.
func readIndex(text, prefix string, limit int) int {
	digits, hasPrefix := strings.CutPrefix(text, prefix)
	n, err := strconv.Atoi(digits)
	require(hasPrefix && isDigits(digits) && err == nil && n < limit, "%.40q is malformed or out of range", text)
	return n
}

func (c *checker) readInteger(text string) *big.Int {
	const piece = 4096 // digits that are read at once, so that the context can end a long number
	require(isDigits(strings.TrimPrefix(text, "-")), "%.40q is not an integer", text)
	within(3*int64(len(text)) <= c.limits.Bits, "Bits")
	c.hold(136 + int64(len(text)/2))
	head := (len(text)-2)%piece + 2 // it has the sign and a digit, and leaves whole pieces
	n, _ := new(big.Int).SetString(text[:head], 10)
	for digits := range slices.Chunk([]byte(text[head:]), piece) {
		low, _ := new(big.Int).SetString(string(digits), 10)
		n = plus(c.product(n, new(big.Int).Exp(big.NewInt(10), big.NewInt(piece), nil)), low.Mul(low, big.NewInt(int64(n.Sign()))))
	}
	return n
}

func (c *checker) readFraction(text string) fraction {
	numerator, denominator, isFraction := strings.Cut(text, "/")
	if !isFraction {
		denominator = "1"
	}
	num, den := c.readInteger(numerator), c.readInteger(denominator)
	require(den.Sign() > 0, "a denominator is not positive")
	return fraction{num, den}
}

// readProduct reads text such as "3*v0^2*v1" in n variables, which must rise. It
// returns what precedes the first star, and the monomial.
func (c *checker) readProduct(text string, n int) (string, monomial) {
	require(strings.Count(text, "*") <= n, "%.40q has too many factors", text)
	factors := strings.Split(text, "*")
	var powers []power
	for i, factor := range factors[1:] {
		name, exponent, hasExponent := strings.Cut(factor, "^")
		p := power{readIndex(name, "v", n), 1}
		if hasExponent {
			p.exponent = readIndex(exponent, "", maxDegree+1)
		}
		require(p.exponent > 0 && (i == 0 || powers[i-1].variable < p.variable), "%.40q is malformed", text)
		powers = append(powers, p)
	}
	c.hold(32 + 8*int64(len(powers)))
	return factors[0], newMonomial(powers)
}

// readPolynomial reads a polynomial in n variables. Its terms may come in any order.
func (c *checker) readPolynomial(text string, n int) polynomial {
	terms := sum{}
	for term := range strings.SplitSeq(text, " ") {
		coefficient, m := c.readProduct(term, n)
		require(terms[m] == nil, "the monomial of %.40q is repeated", term)
		terms[m] = c.readInteger(coefficient)
	}
	return terms.polynomial()
}

func (c *checker) readPolynomials(texts []string, n int) []polynomial {
	return mapped(texts, func(text string) polynomial { return c.readPolynomial(text, n) })
}
