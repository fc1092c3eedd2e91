package describe

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/internal/marketname"
	"farebench/internal/numfmt"
	"farebench/internal/output"
)

// A Curve is one flight's rows as they were read, from its first selling day on.
type Curve struct {
	name string
	rows []curveRow
}

type curveRow struct {
	*bookings.Table
	at      int
	counted bool
}

// A departure tells the flights of a market apart.
type departure struct {
	date   int32
	minute int16 // -1 if not known
	number string
}

func departureOf(t *bookings.Table, row int) departure {
	d := departure{date: t.Departure[row], minute: -1}
	if t.Minute != nil {
		d.minute = t.Minute[row]
	}
	if t.Flight != nil {
		d.number = t.Flight.Levels[t.Flight.Codes[row]]
	}
	return d
}

func (d departure) compare(e departure) int {
	return cmp.Or(cmp.Compare(d.date, e.date), cmp.Compare(d.minute, e.minute), strings.Compare(d.number, e.number))
}

func (d departure) name(market string) string {
	parts := []string{market, d.number, numfmt.ISODate(d.date)}
	if d.minute >= 0 {
		parts = append(parts, numfmt.Clock(float64(d.minute)/60))
	}
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// FindCurve finds a flight whose market, number, date and time include all the words. If several match, it prefers the
// first market, then the most rows, then the latest departure. The curve is nil if there are no words and no dated
// rows.
func FindCurve(set *bookings.Set, words string) (*Curve, error) {
	wanted, example := strings.Fields(words), ""
	for _, market := range set.Markets {
		rows := map[departure]int{}
		eachRow(market, func(r curveRow) { rows[departureOf(r.Table, r.at)]++ })
		var best departure
		most := 0
		for d, count := range rows {
			if example == "" || d.name(market.Market) < example {
				example = d.name(market.Market)
			}
			if cmp.Or(count-most, d.compare(best)) > 0 && hasWords(d.name(market.Market), wanted) {
				best, most = d, count
			}
		}
		if most > 0 {
			return curveOf(market, best), nil
		}
	}
	switch {
	case words == "":
		return nil, nil
	case example == "":
		return nil, fmt.Errorf("the bookings have no departure dates and selling days, so there is no flight %q.", words)
	}
	return nil, fmt.Errorf("no flight matches %q. Give a market, a flight number, a date or a time, as in %q.", words, example)
}

func hasWords(name string, words []string) bool {
	own := strings.Fields(name)
	return !slices.ContainsFunc(words, func(word string) bool {
		return !slices.ContainsFunc(own, func(part string) bool { return marketname.Same(part, word) })
	})
}

func eachRow(market *bookings.Table, visit func(curveRow)) {
	for _, t := range []*bookings.Table{market, market.Uncounted} {
		if t == nil || t.Departure == nil || t.DaysToDeparture == nil {
			continue
		}
		for row := range t.Rows() {
			visit(curveRow{t, row, t == market})
		}
	}
}

func curveOf(market *bookings.Table, d departure) *Curve {
	c := &Curve{name: d.name(market.Market)}
	eachRow(market, func(r curveRow) {
		if r.Departure[r.at] == d.date && departureOf(r.Table, r.at) == d {
			c.rows = append(c.rows, r)
		}
	})
	slices.SortFunc(c.rows, func(a, b curveRow) int {
		return cmp.Or(cmp.Compare(b.DaysToDeparture[b.at], a.DaysToDeparture[a.at]), cmp.Compare(a.Price[a.at], b.Price[b.at]))
	})
	return c
}

// Print writes the curve's rows. In the table format it gives them a heading, and unless whole is set, only the last few.
func (c *Curve) Print(out io.Writer, format output.Format, whole bool) error {
	const shown = 21
	p, skipped := newPage(out), 0
	if !whole {
		skipped = max(len(c.rows)-shown, 0)
		p.line("")
	}
	if format == output.Table {
		p.heading(c.name + ", as it was read")
	}
	w := output.NewWriter(p, format, slices.Concat(columns("booking_date", "days_to_departure", "days"),
		[]output.Column{{Name: "price", Decimals: 2}}, columns("bookings", "so_far", "seats_left", "note"))...)
	total := 0.0
	for i, r := range c.rows {
		if total += r.Bookings[r.at]; i >= skipped {
			w.Row(r.cells(total, i == len(c.rows)-1)...)
		}
	}
	if p.fail(w.Close()); skipped > 0 {
		p.line(fmt.Sprintf("Those are the last %d of %d rows. For all, or for another flight: --flight %q", shown, len(c.rows), c.name))
	}
	return p.err
}

func (r curveRow) cells(total float64, last bool) []output.Cell {
	days, left, span := r.DaysToDeparture[r.at], math.NaN(), 1
	if r.SeatsLeft != nil {
		left = r.SeatsLeft[r.at]
	}
	if r.Span != nil {
		span = int(r.Span[r.at])
	}
	covered, sold, note := output.Count(span), output.Number(r.Bookings[r.at]), ""
	switch {
	case r.counted:
	case left <= 0:
		note = "sold out"
	case math.IsNaN(r.Price[r.at]) || r.Exposure != nil && r.Exposure[r.at] == 0:
		note = "closed"
	case last && r.Span != nil:
		note = "last snapshot"
	default:
		note = "sales not known"
	}
	if note != "" {
		covered, sold = output.Cell{}, output.Cell{}
	}
	return []output.Cell{
		output.Text(numfmt.ISODate(r.Departure[r.at] - int32(days))), output.Count(int(days)), covered,
		output.Number(r.Price[r.at]), sold, output.Number(total), output.Number(left), output.Text(note),
	}
}
