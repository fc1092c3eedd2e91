package record

import (
	"hash/crc32"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"farebench/xlsx/internal/sheet"
)

// Content is what a cell holds, in a form that outlasts inserted rows, copied columns and another program's spelling.
type Content struct {
	Shape    string  `json:"shape,omitempty"` // of a formula, whose value does not count
	Text     string  `json:"text,omitempty"`
	Number   float64 `json:"number,omitempty"`
	IsNumber bool    `json:"is_number,omitempty"`
}

// ContentOf describes a cell. The namer may be nil.
func ContentOf(c sheet.Cell, name Namer) Content {
	if c.Formula != "" {
		return Content{Shape: Shape(c.Formula, name)}
	}
	return Content{Text: strings.Join(strings.Fields(c.Text), " "), Number: c.Number, IsNumber: c.IsNumber}
}

// lostDigits is how far a number can move when a spreadsheet program saves it with 15 digits.
const lostDigits = 1e-14

// SameNumber reports whether two numbers differ by no more than saving them can explain.
func SameNumber(a, b float64) bool { return math.Abs(a-b) <= lostDigits*math.Abs(a) }

// Same reports whether a cell is as it was.
func (c Content) Same(other Content) bool {
	return c.Shape == other.Shape && c.Text == other.Text && c.IsNumber == other.IsNumber && SameNumber(c.Number, other.Number)
}

// Mark is a short digest of the content. On the Scenarios sheet, where the row matters, it includes the row's label.
func (c Content) Mark(label string) uint32 {
	number := ""
	if c.IsNumber {
		number = strconv.FormatFloat(c.Number, 'e', 8, 64)
	}
	return crc32.ChecksumIEEE([]byte(strings.Join([]string{label, c.Shape, c.Text, number}, "\x00")))
}

// Marks are those that the content can have after it has been saved: two, when its number is about to round up.
func (c Content) Marks(label string) [2]uint32 {
	lower, higher := c, c
	lower.Number, higher.Number = c.Number*(1-lostDigits), c.Number*(1+lostDigits)
	return [2]uint32{lower.Mark(label), higher.Mark(label)}
}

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

const (
	textPattern    = `"(?:[^"]|"")*"`
	addressPattern = `(\$?[A-Za-z]{1,3}\$?[0-9]+|#REF!)`
	// The groups of a token are a sheet's name, two addresses, and a number.
	tokenPattern = textPattern + `|(?:('(?:[^']|'')+'|[\pL_][\pL\pN_.]*|#REF)!)?` + addressPattern + `(?::` + addressPattern + `)?` +
		`|[\pL_][\pL\pN_.]*|([0-9]*\.?[0-9]+(?:[Ee][-+]?[0-9]+)?)|\S`
)

var token = regexp.MustCompile(tokenPattern)

// Shape is a formula in one spelling, with names in place of its references.
func Shape(formula string, name Namer) string {
	var shape strings.Builder
	for _, t := range token.FindAllStringSubmatch(strings.TrimLeft(formula, "=+ "), -1) {
		ref, isRef := referenceOf(t)
		switch {
		case isRef && name != nil:
			shape.WriteString(name(ref))
		case t[2] != "":
			shape.WriteString(Elsewhere)
		case t[4] != "":
			number, _ := strconv.ParseFloat(t[4], 64) // the pattern allows nothing else
			shape.WriteString(strconv.FormatFloat(number, 'G', 15, 64))
		case t[0][0] == '"':
			shape.WriteString(t[0])
		default:
			shape.WriteString(strings.ToUpper(t[0]))
		}
	}
	return shape.String()
}

// References lists the cells and ranges that a formula reads, less those that were deleted.
func References(formula string) (refs []Reference) {
	for _, t := range token.FindAllStringSubmatch(formula, -1) {
		if ref, ok := referenceOf(t); ok {
			refs = append(refs, ref)
		}
	}
	return refs
}

func referenceOf(groups []string) (ref Reference, ok bool) {
	if groups[2] == "" {
		return ref, false
	}
	ref.Sheet = strings.ReplaceAll(strings.TrimSuffix(strings.TrimPrefix(groups[1], "'"), "'"), "''", "'")
	if ref.First, ok = place(groups[2]); groups[3] == "" || !ok {
		ref.Last = ref.First
		return ref, ok
	}
	ref.Last, ok = place(groups[3])
	return ref, ok
}

func place(address string) (sheet.At, bool) {
	column, row, err := excelize.CellNameToCoordinates(strings.ReplaceAll(address, "$", ""))
	return sheet.At{Row: row, Column: column}, err == nil
}
