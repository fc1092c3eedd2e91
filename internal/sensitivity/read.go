package sensitivity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"farebench/internal/marketname"
	"farebench/internal/phrase"
	"farebench/internal/table"
)

// Read reads a table, and refuses the first faulty cell by its place. The notices say what was assumed or left out.
func (f File) Read(ctx context.Context) (t *Table, notices []string, err error) {
	wanted := slices.Clone(fields)
	wanted[frat5Field].Required, wanted[frat5Field].Unless = true, []string{string(Elasticity), string(ProfitMargin), string(Slope)}
	r, err := table.Open(f.Path, wanted, f.options())
	if err != nil {
		return nil, nil, err
	}
	defer func() { err = errors.Join(err, r.Close()) }()
	g := tableBuilder{markets: map[string]*marketBuilder{}}
	err = r.Read(ctx, func(b *table.Block) error {
		for i := range b.Len() {
			if err := g.add(row{r, b, i}); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	if len(g.markets) == 0 {
		return nil, nil, fmt.Errorf("%s has no rows under its header. Add one for each market.", r.Name())
	}
	notices = r.Notices()
	if g.numberedWeekdays {
		notices = append(notices, r.Name()+": weekday 1 is read as Monday, and 7 as Sunday.")
	}
	// The frat5 command writes a column of warnings.
	if unused := slices.DeleteFunc(r.Unused(), func(header string) bool { return table.Key(header) == "warnings" }); len(unused) > 0 {
		notices = append(notices, fmt.Sprintf("%s: these columns are not used: %s.", r.Name(), phrase.All(unused, 8)))
	}
	return &Table{File: f, Markets: g.sorted(), Fresh: true}, notices, nil
}

// A tableBuilder sorts rows into markets and curves.
type tableBuilder struct {
	markets          map[string]*marketBuilder // by marketname.Key
	numberedWeekdays bool
}

type marketBuilder struct {
	Market
	firstRow int
	rows     map[[3]float64]int // the row number of each weekday, time and day
}

func (g *tableBuilder) add(r row) error {
	m, err := g.market(r)
	if err != nil {
		return err
	}
	weekday, numbered, err := r.weekday()
	if err != nil {
		return err
	}
	g.numberedWeekdays = g.numberedWeekdays || numbered
	point, field, err := r.point()
	if err != nil {
		return err
	}
	if m.HasDemand != r.filled(demandField) {
		return r.refuse(demandField, "only one of this row and row %d gives demand. Give it in all of a market's rows, or in none.", m.firstRow)
	}
	hour := float64(Any)
	if r.filled(timeField) {
		hour = r.value(timeField) / 60
	}
	curve := m.curve(weekday, hour)
	key := func(days float64) [3]float64 { return [3]float64{float64(weekday), hour, days} }
	earlier, twice := m.rows[key(point.Days)]
	if len(curve.Points) > 0 && (point.Days == Any || curve.Points[0].Days == Any) { // a row for every day overlaps all others
		earlier, twice = m.rows[key(curve.Points[0].Days)], true
	}
	if twice {
		return r.refuse(field, "this value is given twice: row %d is for the same flights and day. Delete one, or tell them apart by days_to_departure, weekday or departure_time.", earlier)
	}
	m.rows[key(point.Days)], curve.Points = r.number(), append(curve.Points, point)
	return cmp.Or(r.cost(alpha0Field, &m.Alpha0), r.cost(alpha1Field, &m.Alpha1))
}

// market allows empty names only when all are, as in the FRAT5 of a model whose bookings named no market.
func (g *tableBuilder) market(r row) (*marketBuilder, error) {
	name := r.label(marketField)
	key := marketname.Key(name)
	if m := g.markets[key]; m != nil {
		return m, nil
	}
	if unnamed := g.markets[""]; unnamed != nil || key == "" && len(g.markets) > 0 {
		at := r.number()
		if unnamed != nil {
			at = unnamed.firstRow
		}
		return nil, fmt.Errorf("%s: the market is empty. Name it in every row.", r.reader.Place(at, marketField))
	}
	g.markets[key] = &marketBuilder{Market{Name: name, HasDemand: r.filled(demandField)}, r.number(), map[[3]float64]int{}}
	return g.markets[key], nil
}

func (m *Market) curve(weekday time.Weekday, hour float64) *Curve {
	at := slices.IndexFunc(m.Curves, func(c Curve) bool { return c.Weekday == weekday && c.Hour == hour })
	if at < 0 {
		at, m.Curves = len(m.Curves), append(m.Curves, Curve{Weekday: weekday, Hour: hour})
	}
	return &m.Curves[at]
}

// sorted makes the table the same for any order of the rows.
func (g *tableBuilder) sorted() (markets []Market) {
	for _, m := range g.markets {
		slices.SortFunc(m.Curves, func(a, b Curve) int {
			return cmp.Or(cmp.Compare(slices.Index(Week, a.Weekday), slices.Index(Week, b.Weekday)), cmp.Compare(a.Hour, b.Hour))
		})
		for _, c := range m.Curves {
			slices.SortFunc(c.Points, func(a, b Point) int { return cmp.Compare(a.Days, b.Days) })
		}
		markets = append(markets, m.Market)
	}
	slices.SortFunc(markets, func(a, b Market) int { return cmp.Compare(a.Name, b.Name) })
	return markets
}

// A row is one row of the file.
type row struct {
	reader *table.Reader
	block  *table.Block
	i      int
}

func (r row) number() int { return r.block.Row(r.i) }

func (r row) value(field int) float64 {
	if values := r.block.Values(field); values != nil {
		return values[r.i]
	}
	return math.NaN()
}

func (r row) filled(field int) bool { return !math.IsNaN(r.value(field)) }

func (r row) label(field int) string {
	if codes := r.block.Codes(field); codes != nil {
		return r.reader.Levels(field)[codes[r.i]]
	}
	return ""
}

// refuse names a cell, or the row when the table lacks the column.
func (r row) refuse(field int, format string, args ...any) error {
	if !r.reader.Has(field) {
		field = -1
	}
	return fmt.Errorf("%s: %s", r.reader.Place(r.number(), field), fmt.Sprintf(format, args...))
}

func (r row) weekday() (day time.Weekday, numbered bool, err error) {
	text := strings.ToLower(strings.TrimSuffix(r.label(weekdayField), "."))
	if text == "" || text == "all" {
		return Any, false, nil
	}
	for i, day := range Week {
		if numbered = text == string(rune('1'+i)); numbered || len(text) > 1 && strings.HasPrefix(strings.ToLower(day.String()), text) {
			return day, numbered, nil
		}
	}
	return 0, false, r.refuse(weekdayField, "%q is not a weekday. Write Mon to Sun, or 1 for Monday to 7 for Sunday, or leave it empty for every day.",
		phrase.Shortened(r.label(weekdayField), 40))
}

// point returns the row's values, and the field of its measure.
func (r row) point() (p Point, field int, err error) {
	given := slices.DeleteFunc(slices.Clone(measureFields), func(field int) bool { return !r.filled(field) })
	switch {
	case len(given) == 0:
		return p, 0, r.refuse(measureFields[slices.IndexFunc(measureFields, r.reader.Has)], "the sensitivity is empty. Enter it, or delete the row.")
	case len(given) > 1:
		return p, 0, r.refuse(given[1], "the sensitivity is given twice, as %s and as %s. Keep one in each row.",
			fields[given[0]].Role, fields[given[1]].Role)
	}
	field = given[0]
	p = Point{Days: Any, Measure: Measure(fields[field].Role), Value: r.value(field)}
	if fault := p.fault(); fault != "" {
		return p, 0, r.refuse(field, fault, p.Value)
	}
	if r.filled(daysField) {
		if p.Days = r.value(daysField); p.Days < 0 || p.Days > mostDays {
			return p, 0, r.refuse(daysField, "%g is not a number of days before departure. Enter 0 to %d.", p.Days, mostDays)
		}
	}
	if r.filled(demandField) {
		if p.Demand = r.value(demandField); p.Demand < 0 {
			return p, 0, r.refuse(demandField, "the demand %g is negative. Enter a day's bookings at the row's price.", p.Demand)
		}
	}
	if p.Price, err = r.price(p.Measure); err == nil && !(p.Margin() > 1e-9 && p.Margin() < 1e12) {
		err = r.refuse(field, "%g gives a profit margin of %.3g, which no market has. Check its unit.", p.Value, p.Margin())
	}
	return p, field, err
}

const mostDays = 730

// fault is a format string for the value. It says why demand would not fall as the price rises.
func (p Point) fault() string {
	switch {
	case p.Measure == Frat5 && p.Value <= 1:
		return "a FRAT5 of %g is not above 1. It is the multiple of the base fare that half of the buyers would pay, such as 1.8."
	case p.Measure == Elasticity && p.Value >= 0:
		return "an elasticity of %g means that a higher price sells no less. Enter it with its minus sign, such as -1.5."
	case p.Measure == Slope && p.Value >= 0:
		return "a slope of %g means that a higher price sells no less. Enter it with its minus sign, such as -0.01."
	case p.Measure == ProfitMargin && p.Value <= 0:
		return "a profit margin of %g is not above 0. Enter the amount of money by which the best price exceeds the costs."
	}
	return ""
}

// price is the base fare of a FRAT5, and the price of any other measure. Either column serves when it is the only one.
func (r row) price(measure Measure) (float64, error) {
	field, other := priceField, baseFareField
	if measure == Frat5 {
		field, other = other, field
	}
	if !r.reader.Has(field) && r.reader.Has(other) {
		field = other
	}
	switch price := r.value(field); {
	case price > 0:
		if measure == Frat5 && r.filled(demandField) && r.filled(priceField) && r.value(priceField) != price {
			return 0, r.refuse(priceField, "demand beside a FRAT5 is the bookings at the base fare, and this price differs from it. Empty this cell, and give the demand at the base fare.")
		}
		return price, nil
	case price <= 0:
		return 0, r.refuse(field, "the price %g is not above 0. Correct it.", price)
	case measure == Frat5:
		return 0, r.refuse(field, "a FRAT5 needs the fare that it multiplies. Give it in the column base_fare.")
	case measure == Elasticity:
		return 0, r.refuse(field, "an elasticity needs the price at which it holds. Give it in the column price.")
	case r.filled(demandField):
		return 0, r.refuse(field, "demand needs the price at which it holds. Give it in the column price.")
	}
	return 0, nil
}

// cost takes a part of a market's variable cost from the row, if it is there.
func (r row) cost(field int, cost **float64) error {
	switch value := r.value(field); {
	case math.IsNaN(value):
	case field == alpha1Field && value >= 1:
		return r.refuse(field, "a cost share of %g is 100%% of the price or more. Write 8%% as 8%% or 0.08.", value)
	case *cost != nil && **cost != value:
		return r.refuse(field, "%s is given twice for this market, as %g and as %g. A market has one variable cost.", fields[field].Role, **cost, value)
	default:
		*cost = &value
	}
	return nil
}
