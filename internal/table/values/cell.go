package values

import (
	"math"
	"strconv"
	"strings"
	"time"

	"farebench/internal/table/celltext"
)

// A CellType is the type that a file gives a cell. Every cell of a text file is a TextCell.
type CellType uint8

// The types of cell.
const (
	TextCell   CellType = iota
	NumberCell          // Number is its value
	DateCell            // Number is days since 1 January 1970, with the time of day as the fraction
	ErrorCell           // #DIV/0!, or a formula that has no value
)

// A Cell is one cell of a Sheet. An empty cell has no Text.
type Cell struct {
	Text     string // trimmed; a number has a decimal point and all its digits, and a date is ISO
	Number   float64
	Type     CellType
	Merged   bool // the cell lies in a merged range, whose value every cell of the range holds
	Currency string
}

// Format is the text of a number or date.
func (c Cell) Format() string {
	if c.Text != "" || c.Type == TextCell {
		return c.Text
	}
	const earliest, latest = -719162, 2932896 // the years 1 and 9999
	if c.Type == NumberCell || !(c.Number >= earliest && c.Number <= latest) {
		return strconv.FormatFloat(c.Number, 'f', -1, 64)
	}
	moment := time.Unix(int64(math.Round(c.Number*86400)), 0).UTC()
	switch {
	case c.Number < Epoch1904+1 && c.Number >= Epoch1900:
		return moment.Format("15:04")
	case moment.Unix()%86400 == 0:
		return moment.Format(time.DateOnly)
	}
	return moment.Format("2006-01-02 15:04")
}

// blanks are what databases and statistics programs write for a missing value.
var blanks = []string{"", "na", "n/a", "n.a.", "nan", "nat", "null", "(null)", "none", "<na>", "<null>", "[null]", "(blank)", `\n`, ".", "?"}

// IsDash reports whether a cell is a dash, alone or with the currency that Excel's accounting formats put beside it.
func IsDash(text string) bool {
	rest := strings.Trim(text, "-–—")
	return rest != text && !strings.Contains(text, "---") && (rest == "" || Currency(strings.TrimSpace(rest)) != "")
}

// IsUnit reports whether a cell under the header only says what the column is counted in.
func IsUnit(text string) bool {
	return Currency(text) != "" || celltext.EqualsAny(text, countUnits) || strings.Trim(text, "-=:%#") == "" ||
		strings.HasPrefix(text, "(") || strings.HasPrefix(text, "[")
}
