package xlsx

import (
	"farebench/internal/table"
	"farebench/pricing"
	"farebench/xlsx/internal/ladder"
)

// ErrNoLadder is wrapped by the error for a table that holds no ladder at all, as opposed to a faulty one.
var ErrNoLadder = ladder.ErrNone

// LadderOptions decide what a ladder's file does not make clear. Each matches the flag of the same name, and the zero
// value reads an ordinary file.
type LadderOptions struct {
	Sheet string
	// Columns gives the header, or the column's letter, that plays a role: class, fare, revenue, market, origin,
	// destination, currency, advance_purchase, trip, cabin, carrier, travel_from or travel_to. An empty header leaves the role without a column.
	Columns  map[string]string
	Decimal  string // "point" or "comma"
	Encoding string // such as "windows-1251"
	Dates    string // "dmy" or "mdy", for travel dates
	// Carrier and Cabin choose the fares to read, from a sheet that has several.
	Carrier, Cabin string
}

// A LadderReading is the ladders of a file, and how they were found.
type LadderReading struct {
	Ladders pricing.Ladders // by market, and then by season
	Layout  string          // a sentence that says which cells were read as classes, fares and markets
	Notices []string        // what was assumed or left out
}

// ReadLadders reads fare ladders from a workbook or a text file: one for all markets or one for each, as a list or as
// a grid either way round.
func ReadLadders(path string, o LadderOptions) (*LadderReading, error) {
	sheets, err := table.ReadSheets(path, o.forTable())
	if err != nil {
		return nil, err
	}
	return findLadders(path, sheets, o)
}

// PasteLadders is ReadLadders for cells copied from a spreadsheet.
func PasteLadders(text string, o LadderOptions) (*LadderReading, error) {
	const name = "The pasted text"
	sheets, err := table.ParseSheets(name, []byte(text), o.forTable())
	if err != nil {
		return nil, err
	}
	return findLadders(name, sheets, o)
}

func (o LadderOptions) forTable() table.Options {
	return table.Options{Sheet: o.Sheet, Decimal: o.Decimal, Dates: o.Dates, Encoding: o.Encoding}
}

func findLadders(name string, sheets []*table.Sheet, o LadderOptions) (*LadderReading, error) {
	reading, err := ladder.Read(name, sheets, ladder.Options{Columns: o.Columns, Carrier: o.Carrier, Cabin: o.Cabin})
	return (*LadderReading)(reading), err
}
