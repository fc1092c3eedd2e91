package frat5

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"farebench/internal/output"
	"farebench/xlsx"
)

// numbers are the columns between the market and the warnings. Together they are a table of sensitivities.
var numbers = []struct {
	name     string
	decimals int
	format   string // in Excel
	of       func(Point) float64
}{
	{"days_to_departure", 0, "0", func(p Point) float64 { return float64(p.Days) }},
	{"frat5", 3, "0.000", func(p Point) float64 { return p.Frat5 }},
	{"base_fare", 2, "#,##0.00", func(p Point) float64 { return p.BaseFare }},
	{"demand", 3, "0.000", func(p Point) float64 { return p.Demand }},
	{"alpha0", 2, "#,##0.00", func(p Point) float64 { return p.Cost.PerSeat }},
	{"alpha1", 3, "0.000", func(p Point) float64 { return p.Cost.Share }},
}

// Print writes a row for each market and day.
func Print(out io.Writer, format output.Format, curves []Curve) error {
	columns := []output.Column{{Name: "market"}}
	for _, n := range numbers {
		columns = append(columns, output.Column{Name: n.name, Decimals: n.decimals})
	}
	w := output.NewWriter(out, format, append(columns, output.Column{Name: "warnings"})...)
	for _, c := range curves {
		for _, p := range c.Points {
			cells := []output.Cell{output.Text(c.Market)}
			for _, n := range numbers {
				cells = append(cells, output.Number(n.of(p)))
			}
			w.Row(append(cells, output.Text(p.Warnings))...)
		}
	}
	return w.Close()
}

// SaveWorkbook writes the rows of Print as a sheet.
func SaveWorkbook(path string, curves []Curve) error {
	markets, warnings := xlsx.Column{Header: "market"}, xlsx.Column{Header: "warnings"}
	values := make([]xlsx.Column, len(numbers))
	for i, n := range numbers {
		values[i] = xlsx.Column{Header: n.name, Format: n.format}
	}
	for _, c := range curves {
		for _, p := range c.Points {
			markets.Text, warnings.Text = append(markets.Text, c.Market), append(warnings.Text, p.Warnings)
			for i, n := range numbers {
				values[i].Numbers = append(values[i].Numbers, n.of(p))
			}
		}
	}
	return xlsx.SaveTables(path, xlsx.Table{
		Name: "FRAT5", Title: "FRAT5 by market and days to departure",
		Notes: []string{
			"FRAT5 is the multiple of the base fare that half of that fare's buyers would pay. Demand is a day's bookings at the base fare.",
			"This sheet opens in Farebench as a model, with any changes that you make.",
		},
		Columns: slices.Concat([]xlsx.Column{markets}, values, []xlsx.Column{warnings}),
	})
}

// PrintPassengerSim writes the frat5_curves of PassengerSim's configuration. That program wants values above 1, and
// must be told when they fall towards departure. A market without a price is left out.
func PrintPassengerSim(out io.Writer, curves []Curve) error {
	text := []byte("frat5_curves:\n")
	for _, c := range curves {
		points := slices.DeleteFunc(slices.Clone(c.Points), func(p Point) bool { return math.IsNaN(p.Frat5) })
		if len(points) == 0 {
			continue
		}
		slices.SortFunc(points, func(a, b Point) int { return cmp.Compare(b.Days, a.Days) })
		values := make([]float64, len(points))
		for i, p := range points {
			values[i] = max(math.Round(1e4*p.Frat5)/1e4, 1.0001)
		}
		text = fmt.Appendf(text, "  %s: # base fare %.2f\n", strconv.Quote(cmp.Or(c.Market, "all")), points[0].BaseFare)
		if !slices.IsSorted(values) {
			text = append(text, "    enforce_monotonic: false\n"...)
		}
		text = append(text, "    curve:\n"...)
		for i, p := range points {
			text = fmt.Appendf(text, "      %d: %.4f\n", p.Days, values[i])
		}
	}
	_, err := out.Write(text)
	return err
}
