// Package sheet writes workbooks in which every formula also carries its value. It knows nothing of pricing.
package sheet

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A Cell is text, a number or, as the zero value, empty. With a Formula, that is the value which the formula gives.
type Cell struct {
	Formula  string // with no leading "="
	Text     string
	Number   float64
	IsNumber bool
	Style    Style
}

// Text is a cell that stays text, whatever it starts with.
func Text(s string) Cell { return Cell{Text: s} }

// Number is a numeric cell, or an empty one for NaN and the infinities.
func Number(x float64) Cell {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{}
	}
	if math.Abs(x) < smallestNumber {
		x = 0
	}
	return Cell{Number: x, IsNumber: true}
}

// smallestNumber is about the least that Excel holds: it has no subnormal numbers, and no −0.
const smallestNumber = 2.3e-308

// unixEpoch is the serial number of 1 January 1970.
const unixEpoch = 25569

// Day is the date so many days after 1 January 1970.
func Day(days float64) Cell { return Number(days + unixEpoch).Formatted(DateFormat) }

// Hour is a time of day: 7.5 is 07:30.
func Hour(hour float64) Cell { return Number(hour / 24).Formatted(TimeFormat) }

// From makes the cell's value the result of a formula.
func (c Cell) From(formula string) Cell {
	c.Formula = formula
	return c
}

// Formatted sets the cell's number format.
func (c Cell) Formatted(format string) Cell {
	c.Style.Format = format
	return c
}

// As sets the cell's look.
func (c Cell) As(look Look) Cell {
	c.Style.Look = look
	return c
}

// Aligned sets the side of the cell that its value keeps to.
func (c Cell) Aligned(side Side) Cell {
	c.Style.Side = side
	return c
}

// Wrapped lets the cell's text run over several lines, and makes its row tall enough for them.
func (c Cell) Wrapped() Cell {
	c.Style.Wrap = true
	return c
}

// Empty reports whether the cell has neither a value nor a formula.
func (c Cell) Empty() bool { return c.Formula == "" && c.Text == "" && !c.IsNumber }

// At is the place of a cell. Rows and columns count from 1.
type At struct{ Row, Column int }

// String is a reference that moves when its formula is copied, as in B7.
func (a At) String() string { return a.letters() + strconv.Itoa(a.Row) }

// Pinned is a reference that stays put, as in $B$7.
func (a At) Pinned() string { return "$" + a.letters() + "$" + strconv.Itoa(a.Row) }

// PinnedColumn is a reference that stays in its column, as in $B7.
func (a At) PinnedColumn() string { return "$" + a.String() }

// PinnedRow is a reference that stays in its row, as in B$7.
func (a At) PinnedRow() string { return a.letters() + "$" + strconv.Itoa(a.Row) }

func (a At) letters() string {
	name, _ := excelize.ColumnNumberToName(a.Column) // Write refuses a column past the last
	return name
}

// A Range is a block of cells.
type Range struct{ First, Last At }

// Down is so many cells of one column.
func Down(first At, cells int) Range { return Range{first, At{first.Row + cells - 1, first.Column}} }

// Across is so many cells of one row.
func Across(first At, cells int) Range { return Range{first, At{first.Row, first.Column + cells - 1}} }

// String is a reference that moves when its formula is copied, as in B7:B9.
func (r Range) String() string { return r.First.String() + ":" + r.Last.String() }

// Pinned is a reference that stays put, as in $B$7:$B$9.
func (r Range) Pinned() string {
	if r.First == r.Last {
		return r.First.Pinned()
	}
	return r.First.Pinned() + ":" + r.Last.Pinned()
}

// Literal writes a number for a formula, with every digit.
func Literal(x float64) string { return strconv.FormatFloat(x, 'G', -1, 64) }

// longestLiteral is the most characters that Excel allows between the quotes of a formula, less some for
// characters that it counts twice.
const longestLiteral = 120

// Quoted writes text for a formula.
func Quoted(s string) string {
	var pieces []string
	for piece := range slices.Chunk([]rune(s), longestLiteral) {
		pieces = append(pieces, `"`+strings.ReplaceAll(string(piece), `"`, `""`)+`"`)
	}
	return cmp.Or(strings.Join(pieces, "&"), `""`)
}
