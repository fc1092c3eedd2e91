// Package values parses numbers, dates and times, and infers one format for a column from all its cells.
package values

// A Kind is the type of a column's values.
type Kind uint8

// The kinds of column.
const (
	Label  Kind = iota
	Number      // may be written as a percentage
	Money       // may carry a currency, the same in the whole column
	Date        // read as days since 1 January 1970
	Time        // read as minutes after midnight
)
