package sensitivity

import (
	"slices"
	"strings"

	"farebench/internal/table"
)

// A File is where a table is, and how to read it. Each option has the flag of its name.
type File struct {
	Path     string   `json:"path"`
	Sheet    string   `json:"sheet,omitempty"`
	Decimal  string   `json:"decimal,omitempty"`
	Times    string   `json:"times,omitempty"`
	Encoding string   `json:"encoding,omitempty"`
	Columns  []Column `json:"columns,omitempty"`
}

// A Column names the header that plays a role.
type Column struct {
	Role   string `json:"role"`
	Header string `json:"header"`
}

// The fields, in the order of the list below.
const (
	marketField = iota
	daysField
	weekdayField
	timeField
	frat5Field
	elasticityField
	marginField
	slopeField
	baseFareField
	priceField
	demandField
	alpha0Field
	alpha1Field
)

var measureFields = []int{frat5Field, elasticityField, marginField, slopeField}

var fields = []table.Field{
	required(table.Role("market")),
	named(table.Role("days_to_departure"), "DCP", "data collection point"),
	{Role: "weekday", Names: []string{"day of week", "DOW", "departure weekday", "departure day", "Wochentag"}},
	table.Role("departure_time"),
	{Role: string(Frat5), Kind: table.Number, Names: []string{"FRAT5 value", "fare ratio at 50%"}},
	{Role: string(Elasticity), Kind: table.Number, Names: []string{"price elasticity", "Elastizität", "Preiselastizität", "élasticité", "elasticidad"}},
	{Role: string(ProfitMargin), Kind: table.Money},
	{Role: string(Slope), Kind: table.Number, Names: []string{"price slope"}},
	{Role: "base_fare", Kind: table.Money, Names: []string{"lowest fare", "p0"}},
	named(table.Role("price"), "reference price", "at price"),
	{Role: "demand", Kind: table.Number, Names: []string{"daily demand", "bookings per day"}},
	{Role: "alpha0", Kind: table.Money, Names: []string{"cost per seat"}},
	{Role: "alpha1", Kind: table.Number, Names: []string{"cost share"}, Share: true},
}

func required(f table.Field) table.Field {
	f.Required = true
	return f
}

func named(f table.Field, more ...string) table.Field {
	f.Names = slices.Concat(f.Names, more)
	return f
}

func hasRole(fields []table.Field, role string) bool {
	return slices.ContainsFunc(fields, func(f table.Field) bool { return strings.EqualFold(f.Role, role) })
}

// options keep the column choices that concern this file. One list of them serves all the files of a command.
func (f File) options() table.Options {
	o := table.Options{Sheet: f.Sheet, Decimal: f.Decimal, Times: f.Times, Encoding: f.Encoding}
	for _, c := range f.Columns {
		if hasRole(fields, c.Role) && (c.Header == "" || f.has(table.Field{Role: c.Header})) {
			o.Columns = append(o.Columns, table.Column(c))
		}
	}
	return o
}

func (f File) has(field table.Field) bool {
	return table.Holds(f.Path, []table.Field{required(field)}, table.Options{Sheet: f.Sheet, Encoding: f.Encoding}) == nil
}

// Recognise reports whether a file is meant as a table of sensitivities: it has a column of one of the measures, and
// none that only bookings, flights or fare ladders have. It may still be faulty.
func (f File) Recognise() bool {
	var wanted []table.Field
	for _, field := range measureFields {
		wanted = append(wanted, fields[field])
	}
	wanted[0].Required, wanted[0].Unless = true, []string{string(Elasticity), string(ProfitMargin), string(Slope)}
	for _, role := range []string{"bookings", "departure_date", "booking_date", "class"} {
		foreign := table.Role(role)
		foreign.Vague, foreign.Spare = nil, true
		wanted = append(wanted, foreign)
	}
	o := f.options()
	o.Columns = slices.DeleteFunc(o.Columns, func(c table.Column) bool { return !hasRole(wanted, c.Role) })
	file, err := table.OpenHeaders(f.Path, wanted, o)
	if err != nil {
		return false
	}
	defer file.Close() //nolint:errcheck // only read from
	return slices.ContainsFunc(file.Tables, func(r *table.Reader) bool {
		var measure, foreign bool
		for field := range wanted {
			if len(r.Matches(field)) > 0 {
				measure, foreign = measure || field < len(measureFields), field >= len(measureFields)
			}
		}
		return measure && !foreign
	})
}
