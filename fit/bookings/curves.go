package bookings

import (
	"fmt"
	"math"
	"slices"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/numfmt"
)

// flightOf needs departure dates.
func (t *Table) flightOf(row int) forms.Flight {
	id := forms.Flight{Departure: t.Departure[row]}
	if t.Flight != nil {
		id.Number = t.Flight.Codes[row]
	}
	if t.Minute != nil {
		id.Minute = t.Minute[row]
	}
	if t.cabin != nil {
		id.Cabin = int16(t.cabin.Codes[row])
	}
	return id
}

// flightName is how a message speaks of a flight.
func (t *Table) flightName(id forms.Flight) string {
	name := "the flight"
	if t.Flight != nil {
		name = fmt.Sprintf("flight %q", t.Flight.Levels[id.Number])
	} else if t.Minute != nil {
		name = fmt.Sprintf("the %02d:%02d flight", id.Minute/60, id.Minute%60)
	}
	return name + " of " + numfmt.Date(id.Departure) + inMarkets([]string{t.Market})
}

// formRows gives the rows of about one flight in every so many, for package forms. The table must have curves.
func (t *Table) formRows(every int) []forms.Row {
	cell := func(column []float64, row int) float64 {
		if column == nil || math.Abs(column[row]) > largestAmount { // closed rows were not checked
			return math.NaN()
		}
		return column[row]
	}
	var availability []float64
	if t.available != nil {
		for _, label := range t.available.Levels {
			availability = append(availability, forms.Availability(label))
		}
	}
	products := t.products()
	rows := make([]forms.Row, 0, t.Rows()/every)
	var last forms.Flight
	sampled := false
	for i := range t.Rows() {
		id := t.flightOf(i)
		if i == 0 || id != last {
			last, sampled = id, isSampled(id, every)
		}
		if !sampled {
			continue
		}
		row := forms.Row{
			Flight: id, Days: t.DaysToDeparture[i], Source: int32(i), Product: products(i), Available: math.NaN(),
			Count: cell(t.Bookings, i), Price: cell(t.Price, i), SeatsLeft: cell(t.SeatsLeft, i), Capacity: cell(t.Capacity, i),
			Bidprice: cell(t.Bidprice, i), Revenue: cell(t.Revenue, i), Exposure: cell(t.Exposure, i),
		}
		if t.class != nil {
			row.Class = t.class.Codes[i]
		}
		if t.available != nil {
			row.Available = availability[t.available.Codes[i]]
		}
		rows = append(rows, row)
	}
	return rows
}

// isSampled picks flights by a hash, so that the choice depends neither on row order nor on the weekday.
func isSampled(id forms.Flight, every int) bool {
	hash := (uint64(id.Departure)<<32 ^ uint64(id.Number)<<12 ^ uint64(id.Minute)) * 0x9e3779b97f4a7c15
	return (hash>>32)%uint64(every) == 0
}

// products numbers the combinations of the factors' labels.
func (t *Table) products() func(row int) int32 {
	numbers := map[[2]int32]int32{}
	return func(row int) (product int32) {
		for _, f := range t.Factors {
			step := [2]int32{product, f.Codes[row]}
			if product = numbers[step]; product == 0 {
				product = int32(len(numbers) + 1)
				numbers[step] = product
			}
		}
		return product
	}
}

// replaceRows makes converted curves the part's rows. Spans are kept if the curves were snapshots.
func (p *part) replaceRows(curves []forms.Curve, spans bool) {
	total := 0
	for _, c := range curves {
		total += len(c)
	}
	rows, sources := make([]*forms.Row, 0, total), make([]int32, 0, total)
	for _, c := range curves {
		for i := range c {
			rows, sources = append(rows, &c[i]), append(sources, c[i].Source)
		}
	}
	t := p.Select(sources)
	t.SoldOut, t.SeatsLeft, t.Revenue = p.SoldOut, make([]float64, total), make([]float64, total)
	if spans {
		t.Span = make([]int16, total)
		if t.Exposure == nil && slices.ContainsFunc(rows, func(r *forms.Row) bool { return r.Span > 1 }) {
			t.Exposure = slices.Repeat([]float64{1}, total)
		}
	}
	p.Table, p.noCount = *t, make([]bool, total)
	for i, row := range rows {
		t.DaysToDeparture[i], t.Price[i], t.Bookings[i], p.noCount[i] = row.Days, row.Price, row.Count, row.NoCount
		t.SeatsLeft[i], t.Revenue[i] = row.SeatsLeft, row.Revenue
		if row.Available <= 0 {
			t.Price[i] = math.NaN()
		}
		if t.Bidprice != nil {
			t.Bidprice[i] = row.Bidprice
		}
		if t.Capacity != nil {
			t.Capacity[i] = row.Capacity
		}
		if spans {
			t.Span[i] = row.Span
		}
		if spans && t.Exposure != nil {
			t.Exposure[i] *= float64(row.Span)
		}
	}
}

// setAside moves the rows with no sales to learn from to Uncounted, and counts those that were not on sale.
func (p *part) setAside() {
	counted := make([]int32, 0, p.Rows())
	var uncounted []int32
	for row, price := range p.Price {
		switch {
		case p.DaysToDeparture != nil && p.DaysToDeparture[row] < 0:
			p.SoldOut++
		case !(price > 0) || math.IsNaN(p.Bookings[row]) || p.SeatsLeft != nil && p.SeatsLeft[row] <= 0 || p.Exposure != nil && p.Exposure[row] == 0:
			p.SoldOut++
			uncounted = append(uncounted, int32(row))
		case p.noCount != nil && p.noCount[row]:
			uncounted = append(uncounted, int32(row))
		default:
			counted = append(counted, int32(row))
		}
	}
	if uncounted != nil && p.hasCurves() {
		u := p.Select(uncounted)
		clear(u.Bookings)
		for row, price := range u.Price {
			if !(price > 0) {
				u.Price[row] = math.NaN()
			}
		}
		p.Uncounted = u
	}
	if len(counted) < p.Rows() {
		p.keep(counted)
	}
	p.noCount = nil
	p.tidy()
}

// byCabin gives each cabin a market of its own, such as "FRA-LHR J". Economy keeps the market's name.
func (p *part) byCabin() []*part {
	cabins := p.cabin
	if p.cabin = nil; cabins == nil {
		return []*part{p}
	}
	rows := make([][]int32, len(cabins.Levels))
	for row, code := range cabins.Codes {
		rows[code] = append(rows[code], int32(row))
	}
	main := forms.MainCabin(cabins.Levels)
	var parts []*part
	for code, name := range cabins.Levels {
		own := *p
		if len(rows[code]) < p.Rows() {
			own.Table, own.noCount = *p.Select(rows[code]), pick(p.noCount, rows[code])
		}
		if code == 0 {
			own.SoldOut = p.SoldOut
		}
		if code != main && name != "" && p.Market != "" {
			own.Market += " " + name
		} else if code != main && name != "" {
			own.Market = name
		}
		parts = append(parts, &own)
	}
	return parts
}
