package quote

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"farebench/cmd/workbench/internal/describe"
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
}

// These roles are read, but are not inputs. They follow the inputs among the reader's fields.
var furtherRoles = []string{"origin", "destination", "bookings"}

// A queryReader reads a file's columns as the inputs of a sheet. Field i is input i.
type queryReader struct {
	*table.Reader
	inputs              []*scenario.Input
	origin, destination int  // fields
	joinsMarket         bool // from those two
	notices             []string
}

func (f File) open(sheet *scenario.Sheet) (r *queryReader, err error) {
	inputs := sheet.Inputs()
	r = &queryReader{inputs: inputs, origin: len(inputs), destination: len(inputs) + 1}
	fields := queryFields(sheet)
	// The other roles of --column are for the bookings or the ladder.
	f.Reading.Columns = slices.DeleteFunc(slices.Clone(f.Reading.Columns), func(c table.Column) bool {
		return !slices.ContainsFunc(fields[:r.destination+1], func(f table.Field) bool { return table.Key(f.Role) == table.Key(c.Role) })
	})
	if f.Path == "-" {
		r.Reader, err = table.NewReader("the standard input", f.Stdin, fields, f.Reading)
	} else {
		r.Reader, err = table.Open(f.Path, fields, f.Reading)
	}
	if err != nil {
		return nil, err
	}
	r.chooseColumns(f)
	if !slices.ContainsFunc(inputs, func(in *scenario.Input) bool { return r.gives(in.Name) }) && len(f.Fixed) == 0 {
		r.notices = append(r.notices, "No column of "+r.Name()+" is an input of this model, so every row gets the same price.")
	}
	return r, nil
}

func queryFields(sheet *scenario.Sheet) (fields []table.Field) {
	kinds := map[scenario.Unit]table.Kind{
		scenario.Money: table.Money, scenario.Date: table.Date, scenario.Clock: table.Time, scenario.Label: table.Label,
		scenario.Share: table.Number, scenario.Adjustment: table.Number, scenario.Quantity: table.Number, scenario.Count: table.Number,
	}
	for _, in := range sheet.Inputs() {
		field := table.Role(in.Name)
		field.Kind, field.Names = kinds[in.Unit], append(field.Names, in.Header, in.Label)
		fields = append(fields, field)
	}
	for _, role := range furtherRoles {
		if sheet.Field(role) != nil {
			role = "" // a factor of the model has that name, and the column
		}
		fields = append(fields, table.Role(role))
	}
	// A header that had to be named for the fit is understood from then on.
	for _, c := range sheet.Source().Model.Origin.Reading.Columns {
		if at := slices.IndexFunc(fields, func(f table.Field) bool { return table.Key(f.Role) == table.Key(c.Role) }); at >= 0 {
			fields[at].Names = append(fields[at].Names, c.Header)
		}
	}
	return fields
}

func (r *queryReader) field(input string) int {
	return slices.IndexFunc(r.inputs, func(in *scenario.Input) bool { return in.Name == input })
}

// gives reports whether the rows set an input.
func (r *queryReader) gives(input string) bool {
	field := r.field(input)
	return field >= 0 && (r.Has(field) || input == scenario.Market && r.joinsMarket)
}

// chooseColumns leaves out the columns that are not to count, and says so.
func (r *queryReader) chooseColumns(f File) {
	bookings := r.destination + 1
	isBookings := r.Has(bookings)
	r.Omit(bookings)
	r.joinsMarket = r.field(scenario.Market) >= 0 && !r.gives(scenario.Market) && r.Has(r.origin) && r.Has(r.destination)
	if !r.joinsMarket {
		r.Omit(r.origin)
		r.Omit(r.destination)
	}
	// A misspelt header would otherwise be priced at a typical value without a word.
	if unused := r.Unused(); len(unused) > 0 {
		r.notices = append(r.notices, fmt.Sprintf("%s: these columns are no inputs of the model, and were passed over: %s.",
			r.Name(), describe.SomeOf(unused, 12)))
	}
	if r.gives(scenario.SeatsLeft) && isBookings && !f.Seats {
		r.Omit(r.field(scenario.SeatsLeft))
		r.notices = append(r.notices, "Add --seats to have a bidprice suggested from each row's seats left. That takes milliseconds a row.")
	}
	var overruled []string
	for _, input := range append(f.Fixed, r.impliedDate(f.Fixed)) {
		if r.gives(input) {
			overruled, r.joinsMarket = append(overruled, input), r.joinsMarket && input != scenario.Market
			r.Omit(r.field(input))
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

// A run is consecutive queries, copied out of the reader so that it can go on.
type run struct {
	rows    []int
	columns []runColumn
}

type runColumn struct {
	input   *scenario.Input
	numbers []float64
	labels  []string
}

func (c *runColumn) value(i int) scenario.Value {
	switch c.input.Unit {
	case scenario.Label:
		return scenario.Text(c.labels[i])
	case scenario.Clock:
		return scenario.Number(c.numbers[i] / 60)
	default:
		return scenario.Number(c.numbers[i])
	}
}

// copyBlock refills a run, and reuses its memory.
func (r *queryReader) copyBlock(b *table.Block, into *run) {
	if into.columns == nil {
		for _, in := range r.inputs {
			if r.gives(in.Name) {
				into.columns = append(into.columns, runColumn{input: in})
			}
		}
	}
	into.rows = into.rows[:0]
	for i := range b.Len() {
		into.rows = append(into.rows, b.Row(i))
	}
	for i := range into.columns {
		c := &into.columns[i]
		switch field := r.field(c.input.Name); {
		case !r.Has(field):
			c.labels = r.appendMarkets(c.labels[:0], b)
		case c.input.Unit == scenario.Label:
			c.labels = c.labels[:0]
			for _, code := range b.Codes(field) {
				c.labels = append(c.labels, r.Levels(field)[code])
			}
		default:
			c.numbers = append(c.numbers[:0], b.Values(field)...)
		}
	}
}

func (r *queryReader) appendMarkets(markets []string, b *table.Block) []string {
	origins, destinations := r.Levels(r.origin), r.Levels(r.destination)
	for i, code := range b.Codes(r.origin) {
		market := origins[code] + "-" + destinations[b.Codes(r.destination)[i]]
		if market == "-" {
			market = ""
		}
		markets = append(markets, market)
	}
	return markets
}
