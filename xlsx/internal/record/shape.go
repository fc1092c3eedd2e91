package record

import (
	"iter"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"farebench/xlsx/internal/sheet"
)

// A Reference is a cell or a range in a formula.
type Reference struct {
	Sheet string // empty for the formula's own
	sheet.Range
}

// A Namer says what a reference stands for, in words that do not change when the cell moves.
type Namer func(Reference) string

// Elsewhere is the name of a reference that has no other.
const Elsewhere = "@"

// NameByLabel names the cells of the Scenarios sheet for a formula in one of its columns: [Bidprice] in that column,
// and base[Bidprice] in the baseline's.
func NameByLabel(label func(row int) string, own, baseline int) Namer {
	return func(r Reference) string {
		switch {
		case r.Sheet != "" && r.Sheet != ScenariosSheet, r.First != r.Last:
			return Elsewhere
		case r.First.Column == baseline:
			return "base[" + label(r.First.Row) + "]"
		case r.First.Column == own:
			return "[" + label(r.First.Row) + "]"
		}
		return Elsewhere
	}
}

// Shape is a formula in one spelling, with names in place of its references.
func Shape(formula string, name Namer) string {
	var shape strings.Builder
	for token := range tokens(strings.TrimLeft(formula, "=+ ")) {
		ref, isRef := referenceOf(token)
		switch {
		case token[0] == '"':
			shape.WriteString(token)
		case isRef && name != nil:
			shape.WriteString(name(ref))
		case isRef, strings.Contains(token, "#REF!"):
			shape.WriteString(Elsewhere)
		case isDigit(token[0]) || token[0] == '.':
			if number, err := strconv.ParseFloat(token, 64); err == nil {
				token = strconv.FormatFloat(number, 'G', 15, 64)
			}
			fallthrough
		default:
			shape.WriteString(strings.ToUpper(token))
		}
	}
	return shape.String()
}

// References lists the cells and ranges that a formula reads, less those that were deleted.
func References(formula string) (refs []Reference) {
	for token := range tokens(formula) {
		if ref, ok := referenceOf(token); ok {
			refs = append(refs, ref)
		}
	}
	return refs
}

// tokens yields a formula's texts, numbers, names, references and signs, without the spaces between them.
func tokens(formula string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for formula = strings.TrimSpace(formula); formula != ""; {
			size := max(wordLength(formula), 1)
			if !yield(formula[:size]) {
				return
			}
			formula = strings.TrimSpace(formula[size:])
		}
	}
}

func wordLength(formula string) (size int) {
	var quote byte
	for ; size < len(formula); size++ {
		switch b := formula[size]; {
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case b == '"' || b == '\'':
			quote = b
		case (b == '+' || b == '-') && size > 1 && isDigit(formula[0]) && strings.EqualFold(formula[size-1:size], "e"): // as in 1E-10
		case b == '(': // so that a function such as LOG10 is not taken for a cell
			return size + 1
		case !isDigit(b) && !isLetter(b) && !strings.ContainsRune("$:!#._", rune(b)):
			return size
		}
	}
	return size
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isLetter(b byte) bool { return 'A' <= b && b <= 'Z' || 'a' <= b && b <= 'z' || b >= utf8.RuneSelf }

func referenceOf(token string) (ref Reference, ok bool) {
	if token[0] == '"' || !isDigit(token[len(token)-1]) || isDigit(token[0]) {
		return ref, false
	}
	if at := strings.LastIndexByte(token, '!'); at >= 0 {
		ref.Sheet = strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(token[:at], "'"), "'"), "''", "'")
		token = token[at+1:]
	}
	first, last, isRange := strings.Cut(strings.ReplaceAll(token, "$", ""), ":")
	if ref.First, ok = place(first); !isRange || !ok {
		ref.Last = ref.First
		return ref, ok
	}
	ref.Last, ok = place(last)
	return ref, ok
}

func place(address string) (sheet.At, bool) {
	column, row, err := excelize.CellNameToCoordinates(address)
	return sheet.At{Row: row, Column: column}, err == nil
}
