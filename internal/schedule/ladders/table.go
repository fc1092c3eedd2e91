package ladders

import (
	"io"
	"math"
	"slices"
	"time"

	"farebench/internal/output"
	"farebench/pricing"
)

// A Table is columns of equal length, for printing or for a sheet of a workbook.
type Table []Column

// A Column holds either Text or Numbers. NaN is an empty cell.
type Column struct {
	Name, Label string // for programs, and for people
	Text        []string
	Numbers     []float64
	Decimals    int
	Share       bool // the numbers are shares of 1
}

func textColumn[Row any](name, label string, rows []Row, of func(Row) string) Column {
	c := Column{Name: name, Label: label}
	for _, row := range rows {
		c.Text = append(c.Text, of(row))
	}
	return c
}

func numberColumn[Row any](name, label string, decimals int, rows []Row, of func(Row) float64) Column {
	c := Column{Name: name, Label: label, Decimals: decimals}
	for _, row := range rows {
		c.Numbers = append(c.Numbers, of(row))
	}
	return c
}

func shareColumn[Row any](name, label string, rows []Row, of func(Row) float64) Column {
	c := numberColumn(name, label, 4, rows, of)
	c.Share = true
	return c
}

// ifFilled is the column, or nothing when all its cells are empty or zero.
func (c Column) ifFilled() Table {
	if slices.ContainsFunc(c.Text, func(s string) bool { return s != "" }) || slices.ContainsFunc(c.Numbers, func(x float64) bool { return x != 0 && !math.IsNaN(x) }) {
		return Table{c}
	}
	return nil
}

// Write prints the table.
func (t Table) Write(out io.Writer, format output.Format) error {
	heads, cells := make([]output.Column, len(t)), make([]output.Cell, len(t))
	for i, c := range t {
		heads[i] = output.Column{Name: c.Name, Decimals: c.Decimals}
	}
	w := output.NewWriter(out, format, heads...)
	for row := range len(t[0].Text) {
		for i, c := range t {
			if c.Text != nil {
				cells[i] = output.Text(c.Text[row])
			} else {
				cells[i] = output.Number(c.Numbers[row])
			}
		}
		w.Row(cells...)
	}
	return w.Close()
}

// FareTable lists ladders in columns that the ladder reader takes. Net revenue, advance purchase and travel dates have
// a column only when some fare has them. A market's seasons must be in order.
func FareTable(ladders pricing.Ladders) Table {
	type row struct {
		pricing.Fare
		market   string
		from, to time.Time
	}
	var rows []row
	ownRevenue := false
	for i, l := range ladders {
		var to time.Time
		if i+1 < len(ladders) && ladders[i+1].Market == l.Market {
			to = ladders[i+1].From.AddDate(0, 0, -1)
		}
		for _, fare := range l.Ladder {
			rows, ownRevenue = append(rows, row{fare, l.Market, l.From, to}), ownRevenue || fare.HasRevenue
		}
	}
	t := Table{
		textColumn("market", "Market", rows, func(r row) string { return r.market }),
		textColumn("class", "Class", rows, func(r row) string { return r.Class }),
		numberColumn("fare", "Fare", 2, rows, func(r row) float64 { return r.Price }),
	}
	if ownRevenue {
		t = append(t, numberColumn("revenue", "Net revenue", 2, rows, func(r row) float64 { return knownIf(r.HasRevenue, r.Revenue) }))
	}
	return slices.Concat(t,
		numberColumn("advance_purchase", "Advance purchase", 0, rows, func(r row) float64 { return float64(r.AdvancePurchase) }).ifFilled(),
		textColumn("travel_from", "Travel from", rows, func(r row) string { return isoDate(r.from) }).ifFilled(),
		textColumn("travel_to", "Travel to", rows, func(r row) string { return isoDate(r.to) }).ifFilled(),
	)
}

func knownIf(known bool, x float64) float64 {
	if !known {
		return math.NaN()
	}
	return x
}

func isoDate(date time.Time) string {
	if date.IsZero() {
		return ""
	}
	return date.Format(time.DateOnly)
}
