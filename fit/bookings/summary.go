package bookings

import (
	"context"
	"slices"
	"time"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/calendar"
)

// A Summary shows bookings as they were read.
type Summary struct {
	Files   []FileSummary
	Markets []MarketSummary
	Notices []string
	Set     *Set // the rows themselves
}

// A FileSummary says how a file's columns were used.
type FileSummary struct {
	Path    string
	Rows    int
	Columns []ColumnSummary
	Ignored []string // headers
}

// A ColumnSummary says which role a column has.
type ColumnSummary struct {
	Role   string // or "covariate" or "factor"
	Header string
	Format string // such as `day first, "05/01/2026" is 5 January 2026`; empty for labels and the plain forms
}

// A MarketSummary gives the ranges of a market's rows. A range that the data lack is zero.
type MarketSummary struct {
	Market                        string
	Rows, SoldOut                 int // Rows does not count the sold-out ones
	Flights                       int
	Bookings                      float64
	LowestPrice, HighestPrice     float64
	FirstDeparture, LastDeparture time.Time
	FewestDays, MostDays          int // to departure
}

// Inspect reads bookings as Read does, and sums them up. A flight that is too full gets a notice, not an error.
func Inspect(ctx context.Context, paths []string, o Options) (*Summary, error) {
	g, err := readPaths(ctx, paths, o, nil)
	if err != nil {
		return nil, err
	}
	g.inspecting = true
	set, err := g.finish(ctx)
	if err != nil {
		return nil, err
	}
	summary := &Summary{Notices: set.Notices, Set: set}
	for _, from := range g.tables {
		summary.Files = append(summary.Files, from.summary)
	}
	for _, t := range set.Markets {
		summary.Markets = append(summary.Markets, t.summary())
	}
	return summary, nil
}

func (f *fileReader) summary(path string) FileSummary {
	s := FileSummary{Path: path, Rows: f.rows, Ignored: f.Unused()}
	for field := range f.fields {
		if !f.Has(field) {
			continue
		}
		role := "covariate"
		if field < roleCount {
			role = f.role(field)
		} else if slices.Contains(f.factors, field) {
			role = "factor"
		}
		s.Columns = append(s.Columns, ColumnSummary{role, f.Header(field), f.Format(field)})
	}
	return s
}

func (t *Table) summary() MarketSummary {
	s := MarketSummary{Market: t.Market, Rows: t.Rows(), SoldOut: t.SoldOut}
	if t.Rows() == 0 {
		return s
	}
	s.LowestPrice, s.HighestPrice = slices.Min(t.Price), slices.Max(t.Price)
	for _, count := range t.Bookings {
		s.Bookings += count
	}
	if t.DaysToDeparture != nil {
		s.FewestDays, s.MostDays = int(slices.Min(t.DaysToDeparture)), int(slices.Max(t.DaysToDeparture))
	}
	if t.Departure != nil {
		s.FirstDeparture, s.LastDeparture = calendar.Date(slices.Min(t.Departure)), calendar.Date(slices.Max(t.Departure))
		flights := map[forms.Flight]bool{}
		for row := range t.Departure {
			flights[t.flightOf(row)] = true
		}
		s.Flights = len(flights)
	}
	return s
}
