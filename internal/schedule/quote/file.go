package quote

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"farebench/internal/flightcolumns"
	"farebench/internal/phrase"
	"farebench/internal/schedule"
	"farebench/internal/table"
	"farebench/scenario"
)

// A File is a table of queries.
type File struct {
	Path    string // "-" for Stdin
	Stdin   io.Reader
	Reading table.Options
	// Fixed names the inputs that hold for every row, whatever the file says.
	Fixed []string
	// Seats asks for suggested bidprices even when the file is one of bookings.
	Seats bool
	// Keep are the headers of columns to carry through to the output.
	Keep []string
}

// These roles are looked for, but are not inputs. They follow the inputs among the reader's fields.
const (
	origin = iota
	destination
	plainDate
	booked
)

var furtherRoles = [...]string{origin: "origin", destination: "destination", plainDate: "date", booked: "bookings"}

// A queryReader reads a file's columns as the inputs of a sheet.
type queryReader struct {
	*table.Reader
	inputs      []*scenario.Input
	fields      map[string]int    // by input
	further     int               // the first field of the further roles
	kept        []int             // the fields of File.Keep
	joinsMarket bool              // from origin and destination
	markets     []string          // the model's
	spellings   map[string]string // the model's name for each of the file's markets so far
	blank       []string          // the inputs whose empty cells have been noticed
	notices     []string
}

func (f File) open(sheet *scenario.Sheet) (r *queryReader, err error) {
	inputs := sheet.Inputs()
	r = &queryReader{inputs: inputs, fields: map[string]int{}, further: len(inputs)}
	r.markets, r.spellings = sheet.Source().Model.Inputs.Markets, map[string]string{}
	for i, in := range inputs {
		r.fields[in.Name] = i
	}
	fields := queryFields(sheet)
	f.Reading.Columns = schedule.ColumnsFor(fields[:r.further+booked], f.Reading.Columns)
	for _, header := range f.Keep {
		known := table.Role(header) // so that --keep flight finds a column "Flight No"
		r.kept, fields = append(r.kept, len(fields)), append(fields, table.Field{Role: header, Names: known.Names})
	}
	if f.Path == "-" {
		r.Reader, err = table.NewReader("the standard input", f.Stdin, fields, f.Reading)
	} else {
		r.Reader, err = table.Open(f.Path, fields, f.Reading)
	}
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(r.kept, func(field int) bool { return !r.Has(field) }); at >= 0 {
		return nil, errors.Join(fmt.Errorf("%s has no column %q to keep. Check --keep against its header.", r.Name(), f.Keep[at]), r.Close())
	}
	r.chooseMarket(f.Reading.Columns)
	if err := r.chooseDate(); err != nil {
		return nil, errors.Join(err, r.Close())
	}
	r.chooseColumns(f)
	if !slices.ContainsFunc(inputs, func(in *scenario.Input) bool { return r.gives(in.Name) }) && len(f.Fixed) == 0 {
		r.notices = append(r.notices, "No column of "+r.Name()+" is an input of this model, so every row gets the same price.")
	}
	return r, nil
}

func queryFields(sheet *scenario.Sheet) (fields []table.Field) {
	for _, in := range sheet.Inputs() {
		fields = append(fields, schedule.FieldOf(in))
	}
	for _, role := range furtherRoles {
		if sheet.Field(role) != nil {
			role = "" // a factor of the model has that name, and the column
		}
		fields = append(fields, table.Role(role))
	}
	schedule.LearnHeaders(fields, sheet.Source().Model.Origin.Reading.Columns)
	return fields
}

// gives reports whether the rows set an input.
func (r *queryReader) gives(input string) bool {
	field, isInput := r.fields[input]
	return isInput && (r.Has(field) || input == scenario.Market && r.joinsMarket)
}

// chooseMarket chooses between a market column and a pair of airports.
func (r *queryReader) chooseMarket(named []table.Column) {
	market, isInput := r.fields[scenario.Market]
	r.joinsMarket = isInput && flightcolumns.MarketFromAirports(r.Reader, named, market, r.further+origin, r.further+destination)
	if r.joinsMarket {
		r.Omit(market)
		return
	}
	for _, end := range []int{r.further + origin, r.further + destination} {
		if isInput && r.Has(end) && !r.Has(market) && len(r.markets) > 1 { // a hub's markets are named after the far end
			r.fields[scenario.Market] = end
		} else {
			r.Omit(end)
		}
	}
}

// chooseDate finds the part of a column that is just called "date".
func (r *queryReader) chooseDate() error {
	r.OmitGuessedThird()
	date := r.further + plainDate
	input, err := flightcolumns.PlainDate(r.Reader, date, flightcolumns.Dates{
		Departure: r.gives(scenario.DepartureDate), Booking: r.gives(scenario.BookingDate), DaysToDeparture: r.gives(scenario.DaysToDeparture),
	})
	if _, isInput := r.fields[input]; isInput {
		r.fields[input] = date
	} else {
		r.Omit(date)
	}
	return err
}

// chooseColumns leaves out the columns that are not to count, and says so.
func (r *queryReader) chooseColumns(f File) {
	isBookings := r.Has(r.further + booked)
	r.Omit(r.further + booked)
	for i, in := range r.inputs {
		if field := r.fields[in.Name]; r.Has(field) && (r.Guessed(field) || field != i) {
			r.notices = append(r.notices, fmt.Sprintf("%s: took column %q as %s. If that is wrong, use --column %[3]s=HEADER, or --column %[3]s= for none.",
				r.Name(), r.Header(field), in.Name))
		}
	}
	// A misspelt header would otherwise be priced at a typical value without a word.
	if unused := r.Unused(); len(unused) > 0 {
		r.notices = append(r.notices, fmt.Sprintf("%s: these columns are not inputs of the model, and were ignored: %s. To print one, give --keep HEADER.",
			r.Name(), phrase.Some(unused, 12)))
	}
	if r.gives(scenario.SeatsLeft) && isBookings && !f.Seats {
		r.Omit(r.fields[scenario.SeatsLeft])
		r.notices = append(r.notices, "Add --seats to have a bidprice suggested from each row's seats left. That takes milliseconds a row.")
	}
	var overruled []string
	for _, input := range append(f.Fixed, r.impliedDate(f.Fixed)) {
		if r.gives(input) {
			overruled, r.joinsMarket = append(overruled, input), r.joinsMarket && input != scenario.Market
			r.Omit(r.fields[input])
		}
	}
	if len(overruled) > 0 {
		r.notices = append(r.notices, fmt.Sprintf("--set overrules the file's %s in every row.", strings.Join(overruled, " and ")))
	}
}

// impliedDate is the date column that has to give way when --set changes one of the other two.
func (r *queryReader) impliedDate(fixed []string) string {
	dates := []string{scenario.BookingDate, scenario.DaysToDeparture, scenario.DepartureDate}
	free := slices.DeleteFunc(slices.Clone(dates), func(date string) bool { return slices.Contains(fixed, date) })
	if len(free) == 0 || len(free) == len(dates) || slices.ContainsFunc(free, func(date string) bool { return !r.gives(date) }) {
		return ""
	}
	return free[0]
}
