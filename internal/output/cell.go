// Package output prints tables: aligned for reading, or as CSV or JSON for other programs.
package output

import "math"

// A Format is a way to print a table.
type Format string

// The formats. CSV and JSON carry every digit; Table rounds as each column says.
const (
	Table Format = "table"
	CSV   Format = "csv"
	JSON  Format = "json" // an array with one object for each row
)

// A Column heads one cell of every row.
type Column struct {
	Name string
	// Decimals is how many the Table format shows of a Number. A number too small for them gets three
	// significant digits instead, so that it never reads as zero.
	Decimals int
}

// A Cell is text, a number or, as the zero value, empty.
type Cell struct {
	kind   cellKind
	text   string
	number float64
}

type cellKind uint8

const (
	emptyCell cellKind = iota
	textCell
	numberCell
)

// Text is a cell that stays text: it cannot act as a spreadsheet formula or a terminal control code.
func Text(s string) Cell {
	if s == "" {
		return Cell{}
	}
	return Cell{kind: textCell, text: s}
}

// Number is a numeric cell, or an empty one for NaN and the infinities.
func Number(x float64) Cell {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{}
	}
	if x == 0 {
		x = 0 // never -0
	}
	return Cell{kind: numberCell, number: x}
}

// Count is a cell that holds a whole number.
func Count(n int) Cell { return Number(float64(n)) }
