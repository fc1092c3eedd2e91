// Package formula reads the formulas of a cell, such as =base*1.2+5. Syntax and precedence are Excel's, so a formula
// goes into a workbook by putting a cell's address in place of base.
package formula

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"farebench/internal/numfmt"
)

const longest = 500

// A Formula is arithmetic on the baseline's value of the same input.
type Formula struct {
	Text     string // in its standard spelling, with the leading =
	UsesBase bool
	root     term
}

type term func(base float64) float64

// Value works the formula out.
func (f Formula) Value(base float64) (float64, error) {
	x := f.root(base)
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%s gives no number: it divides by zero, or grows too large. Change the formula.", f.Text)
	}
	return x, nil
}

var spelling = strings.NewReplacer("×", "*", "÷", "/", "−", "-", ";", ",", "\t", " ")

// Parse reads a formula, with or without its leading =.
func Parse(text string) (Formula, error) {
	if len(text) > longest {
		return Formula{}, fmt.Errorf("the formula is longer than %d characters. Shorten it.", longest)
	}
	p := parser{rest: strings.ToLower(spelling.Replace(strings.TrimPrefix(strings.TrimSpace(text), "=")))}
	root := p.sum()
	if p.skipSpaces(); p.err == nil && p.rest != "" {
		p.unexpected()
	}
	if p.err != nil {
		return Formula{}, p.err
	}
	return Formula{Text: "=" + p.standard.String(), UsesBase: p.usesBase, root: root}, nil
}

// lastTerm matches a number that is added or taken away last of all.
var lastTerm = regexp.MustCompile(`^(.*[0-9e)%.])([+-][0-9.]+)$`)

// Shift adds an amount to a formula in its standard spelling, merging it with a number at the end.
func Shift(text string, by float64) string {
	size := math.Abs(by)
	if parts := lastTerm.FindStringSubmatch(text); parts != nil {
		if earlier, err := strconv.ParseFloat(parts[2], 64); err == nil {
			text, by = parts[1], by+earlier
		}
	}
	if math.Abs(by) <= 1e-6*size {
		return text
	}
	return text + numfmt.Signed(strconv.FormatFloat(numfmt.Tidy(by), 'f', -1, 64))
}

type parser struct {
	rest     string
	standard strings.Builder
	usesBase bool
	err      error // the first; after it, nothing more is read
}

func (p *parser) skipSpaces() { p.rest = strings.TrimLeft(p.rest, " ") }

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
	p.rest = ""
}

func (p *parser) unexpected() {
	switch {
	case p.rest == "":
		p.fail(errors.New("the formula is incomplete. Finish it, as in =base*1.2+5."))
	case p.rest[0] == ',':
		p.fail(errors.New("the formula has a comma out of place. Write numbers with a decimal point and no thousands marks."))
	default:
		p.fail(fmt.Errorf("the formula cannot be read from %q on. Write it like =base*1.2+5.", p.rest))
	}
}

// take reads one of the signs, or returns 0.
func (p *parser) take(signs string) byte {
	if p.skipSpaces(); p.rest == "" || strings.IndexByte(signs, p.rest[0]) < 0 {
		return 0
	}
	sign := p.rest[0]
	p.rest = p.rest[1:]
	p.standard.WriteByte(sign)
	return sign
}

func (p *parser) sum() term     { return p.chain("+-", p.product) }
func (p *parser) product() term { return p.chain("*/", p.power) }
func (p *parser) power() term   { return p.chain("^", p.signed) }

func (p *parser) chain(signs string, operand func() term) term {
	left := operand()
	for sign := p.take(signs); sign != 0; sign = p.take(signs) {
		left = combine(sign, left, operand())
	}
	return left
}

func combine(sign byte, left, right term) term {
	return func(base float64) float64 {
		x, y := left(base), right(base)
		if math.IsNaN(x + y) {
			return math.NaN()
		}
		switch sign {
		case '+':
			x += y
		case '-':
			x -= y
		case '*':
			x *= y
		case '/':
			x /= y
		default:
			x = math.Pow(x, y)
		}
		if math.IsInf(x, 0) {
			return math.NaN() // so that MIN or a further division cannot hide it
		}
		return x
	}
}

func (p *parser) signed() term {
	switch p.take("+-") {
	case '+':
		return p.signed()
	case '-':
		return combine('*', constant(-1), p.signed())
	}
	value := p.atom()
	for p.take("%") != 0 {
		value = combine('/', value, constant(100))
	}
	return value
}

func constant(x float64) term { return func(float64) float64 { return x } }

func (p *parser) atom() term {
	if p.take("(") != 0 {
		inner := p.sum()
		p.closeBracket()
		return inner
	}
	if word := p.run("abcdefghijklmnopqrstuvwxyz_"); word != "" {
		return p.named(word)
	}
	return p.number()
}

func (p *parser) closeBracket() {
	if p.take(")") == 0 {
		p.unexpected()
	}
}

func (p *parser) run(of string) string {
	rest := strings.TrimLeft(p.rest, of)
	run := p.rest[:len(p.rest)-len(rest)]
	p.rest = rest
	return run
}

func (p *parser) number() term {
	start := p.rest
	digits := p.run("0123456789.")
	if digits != "" && strings.HasPrefix(p.rest, "e") {
		digits += p.run("e") + p.run("+-") + p.run("0123456789")
	}
	x, err := strconv.ParseFloat(digits, 64)
	if err != nil {
		p.rest = start
		p.unexpected()
	}
	p.standard.WriteString(strings.ToUpper(digits))
	return constant(x)
}

func (p *parser) named(word string) term {
	if word == "base" {
		p.usesBase = true
		p.standard.WriteString(word)
		return func(base float64) float64 { return base }
	}
	apply := map[string]func(x, y float64) float64{"min": math.Min, "max": math.Max, "round": round}[word]
	if apply == nil {
		p.fail(fmt.Errorf("a formula cannot contain %q. Use base, numbers, + - * / ^ %%, brackets, MIN, MAX and ROUND.", word))
		return nil
	}
	p.standard.WriteString(strings.ToUpper(word))
	var arguments []term
	for next := p.take("("); next != 0; next = p.take(",") {
		arguments = append(arguments, p.sum())
	}
	if len(arguments) < 2 || word == "round" && len(arguments) > 2 {
		p.fail(fmt.Errorf("%s takes two values, as in %[1]s(base*1.2,0).", strings.ToUpper(word)))
	}
	p.closeBracket()
	return func(base float64) float64 {
		x := arguments[0](base)
		for _, argument := range arguments[1:] {
			x = apply(x, argument(base))
		}
		return x
	}
}

// round takes halves away from zero, judging by 15 digits as Excel does: 1.005 is 1.01.
func round(x, decimals float64) float64 {
	scale := math.Pow(10, math.Trunc(decimals))
	scaled, _ := strconv.ParseFloat(strconv.FormatFloat(x*scale, 'e', 14, 64), 64) // FormatFloat's output always parses
	return math.Round(scaled) / scale
}
