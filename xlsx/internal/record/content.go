package record

import (
	"hash/crc32"
	"math"
	"strconv"
	"strings"

	"farebench/xlsx/internal/sheet"
)

// Content is what a cell holds, in a form that stays the same when rows are inserted, columns are copied or another
// program rewrites the formula.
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
