package describe

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/explain"
	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/internal/phrase"
	"farebench/pricing"
	"farebench/scenario"
)

// Bookings prints each market's ranges. In the table format, it first lists the role of each file's columns.
func Bookings(out io.Writer, format output.Format, summary *bookings.Summary) error {
	p := newPage(out)
	if format == output.Table {
		p.files(summary.Files)
	}
	w := output.NewWriter(p, format, slices.Concat(
		columns("market", "rows", "sold_out", "flights", "bookings"),
		[]output.Column{{Name: "lowest_price", Decimals: 2}, {Name: "highest_price", Decimals: 2}},
		columns("first_departure", "last_departure", "fewest_days", "most_days"))...)
	for _, m := range summary.Markets {
		fewest, most := float64(m.FewestDays), float64(m.MostDays)
		if m.MostDays == 0 {
			fewest, most = math.NaN(), math.NaN()
		}
		w.Row(output.Text(m.Market), output.Count(m.Rows), output.Count(m.SoldOut), output.Count(m.Flights), output.Number(m.Bookings),
			output.Number(m.LowestPrice), output.Number(m.HighestPrice), dateCell(m.FirstDeparture), dateCell(m.LastDeparture),
			output.Number(fewest), output.Number(most))
	}
	return w.Close()
}

func dateCell(t time.Time) output.Cell {
	if t.IsZero() {
		return output.Cell{}
	}
	return output.Text(t.Format(time.DateOnly))
}

// files shows files that have the same columns together.
func (p *page) files(files []bookings.FileSummary) {
	for len(files) > 0 {
		first, rows := files[0], 0
		var names []string
		files = slices.DeleteFunc(slices.Clone(files), func(f bookings.FileSummary) bool {
			same := slices.Equal(f.Columns, first.Columns) && slices.Equal(f.Ignored, first.Ignored)
			if same {
				names, rows = append(names, f.Path), rows+f.Rows
			}
			return same
		})
		p.heading(phrase.Some(names, 3) + ": " + numfmt.Count(rows, "row"))
		var facts []explain.Fact
		for _, c := range first.Columns {
			facts = append(facts, fact(c.Role, strings.TrimSuffix(fmt.Sprintf("column %q, %s", c.Header, c.Format), ", ")))
		}
		if len(first.Ignored) > 0 {
			facts = append(facts, fact("not used", phrase.Some(first.Ignored, 20)))
		}
		p.facts(facts)
		p.line("")
	}
}

// Scenarios prints what was entered, without the model: a row for each cell that is set.
func Scenarios(out io.Writer, format output.Format, file *scenario.File) error {
	p := newPage(out)
	if format == output.Table {
		p.facts([]explain.Fact{
			fact("Model", modelOf(file.Model)), fact("Baseline", file.Scenarios[file.Baseline].Name),
			fact("Loaded", numfmt.Count(len(file.Ladders), "ladder")),
		})
		p.line("")
	}
	w := output.NewWriter(p, format, columns("scenario", "input", "entry")...)
	for _, s := range file.Scenarios {
		var entries []explain.Fact
		for _, input := range slices.Sorted(maps.Keys(s.Cells)) {
			entries = append(entries, fact(input, s.Cells[input]))
		}
		for _, l := range s.Ladders {
			entries = append(entries, fact(strings.TrimSpace("fares "+l.Market), faresOf(l.Ladder)))
		}
		if s.Note != "" {
			entries = append(entries, fact("note", s.Note))
		}
		if len(entries) == 0 {
			entries = append(entries, explain.Fact{})
		}
		for _, entry := range entries {
			w.Row(output.Text(s.Name), output.Text(entry.Label), output.Text(entry.Text))
		}
	}
	return w.Close()
}

func modelOf(link scenario.ModelLink) string {
	if link.Sample {
		return "the sample"
	}
	model := cmp.Or(link.Path, "fitted on the spot to "+phrase.Some(link.Bookings, 3))
	switch table := link.Sensitivities; {
	case table == nil:
		return model
	case link.Path == "" && len(link.Bookings) == 0:
		return "the sensitivities in " + table.Path
	default:
		return model + ", with the sensitivities in " + table.Path
	}
}

func faresOf(ladder pricing.Ladder) string {
	var fares []string
	for _, fare := range ladder {
		fares = append(fares, fmt.Sprint(fare.Class, " ", fare.Price))
	}
	return cmp.Or(strings.Join(fares, ", "), "as loaded")
}
