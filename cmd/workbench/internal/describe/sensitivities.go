package describe

import (
	"io"

	"farebench/internal/output"
	"farebench/internal/sensitivity"
)

// Sensitivities prints a table's rows as they were read, each with the profit margin that it implies.
func Sensitivities(out io.Writer, format output.Format, table *sensitivity.Table) error {
	w := output.NewWriter(out, format, append(columns("market", "weekday", "departure_time", "days_to_departure", "given_as"),
		output.Column{Name: "value", Decimals: 4}, output.Column{Name: "price", Decimals: 2}, output.Column{Name: "profit_margin", Decimals: 2},
		output.Column{Name: "demand", Decimals: 3}, output.Column{Name: "alpha0", Decimals: 2}, output.Column{Name: "alpha1", Decimals: 3})...)
	numberIf := func(given bool, x float64) (cell output.Cell) {
		if given {
			cell = output.Number(x)
		}
		return cell
	}
	cost := func(x *float64) (cell output.Cell) {
		if x != nil {
			cell = output.Number(*x)
		}
		return cell
	}
	for _, m := range table.Markets {
		for row := range m.Rows() {
			w.Row(output.Text(m.Name), output.Text(row.Weekday), output.Text(row.Time), numberIf(row.Days != sensitivity.Any, row.Days),
				output.Text(string(row.Measure)), output.Number(row.Value), numberIf(row.Price > 0, row.Price), output.Number(row.Margin()),
				numberIf(m.HasDemand, row.Demand), cost(m.Alpha0), cost(m.Alpha1))
		}
	}
	return w.Close()
}
