package modelview

import (
	"fmt"
	"slices"

	"farebench/internal/numfmt"
	"farebench/internal/sensitivity"
	"farebench/scenario"
)

// listedMarket is the rows of the model's table of sensitivities for the flight in view, or nil.
func (v *View) listedMarket() *sensitivity.Market {
	if table := v.model.Table(); table != nil {
		name := v.session.Result().Forecast.Flight.Market
		if at := slices.IndexFunc(table.Markets, func(m sensitivity.Market) bool { return m.Name == name }); at >= 0 {
			return &table.Markets[at]
		}
	}
	return nil
}

func (v *View) sensitivityPages() []page {
	if v.listedMarket() == nil {
		return nil
	}
	return []page{{label: "Sensitivities", title: "Sensitivities from the table", hint: "The table's rows for this market, which set its prices.", text: v.writeSensitivities}}
}

func (v *View) writeSensitivities(d *document) {
	market := v.listedMarket()
	if market == nil {
		return
	}
	verdict := v.session.Result().Forecast.Segment.Verdict
	for _, text := range append([]string{verdict.Headline}, verdict.Reasons...) {
		d.paragraph(text, d.Theme.Text)
		d.line()
	}
	money := func(x float64) string { return v.session.Book.Field(scenario.ProfitMargin).Format(scenario.Number(x)) }
	const layout = "%-10s %4s  %-28s %s"
	d.paragraph("Flights, days to go, the sensitivity as given, and its profit margin:", d.Theme.Heading)
	for row := range market.Rows() {
		flights, days := row.Weekday+" "+row.Time, "all"
		if flights == " " {
			flights = "all"
		}
		if row.Days != sensitivity.Any {
			days = fmt.Sprint(row.Days)
		}
		given := string(row.Measure) + " " + numfmt.Significant(row.Value, 4)
		if row.Price > 0 {
			given += " at " + money(row.Price)
		}
		d.line().Text(0, 0, fmt.Sprintf(layout, flights, days, given, money(row.Margin())), d.Theme.Text)
	}
}
