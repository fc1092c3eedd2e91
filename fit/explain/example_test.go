package explain_test

import (
	"fmt"

	"farebench/fit/explain"
	"farebench/fit/model"
)

func ExampleFindings() {
	// A report comes from Model.Report.
	report := &model.Report{Demand: model.Stage{
		Slope:      model.Coefficient{Estimate: -1.0 / 80, StandardError: 0.001},
		Dispersion: 2.1,
	}}
	for _, finding := range explain.Findings(report, model.Settings{}) {
		fmt.Printf("%s: %s\n", finding.Label, finding.Text)
	}
	// Output:
	// Sensitivity: A price rise of 10 loses 11.8% of bookings, which makes the typical profit margin 80.00 (95%: 69.16 to 94.88).
	// Instrument: The data hold no usable bidprice to serve as the instrument, so the fit has one stage. If prices went up on single days of strong demand, the profit margin is too high.
	// Dispersion: Bookings vary 2.1 times as much as expected by chance, and the intervals allow for it.
}
