package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"farebench/internal/numfmt"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// curves makes the sheet of points behind the summary's line charts, and those charts.
func (w *workbook) curves() (*sheet.Sheet, []sheet.Chart) {
	drawn := w.priced()
	if len(drawn) == 0 {
		return nil, nil
	}
	s := &sheet.Sheet{Name: "Curves", PagesTall: 2}
	s.Append(sheet.Text("The points of the summary's charts").As(sheet.Title))
	s.SetWidth(1, 16)
	suffix := ""
	if len(drawn) > sheet.Colours {
		drawn, suffix = drawn[:sheet.Colours], fmt.Sprintf(" (first %d scenarios)", sheet.Colours)
	}
	for i := range drawn {
		s.SetWidth(i+2, 16)
	}
	var charts []sheet.Chart
	if selling := slices.DeleteFunc(slices.Clone(drawn), func(c *scenarioColumn) bool { return c.lacks(scenario.Demand) }); len(selling) > 0 {
		charts = append(charts, w.marginCurves(s, selling))
	}
	for _, name := range []string{scenario.DepartureTime, scenario.DaysToDeparture} {
		if in, err := w.state.Input(name); err == nil {
			if values := pointsAlong(in, drawn); len(values) > 1 {
				charts = append(charts, w.priceCurves(s, drawn, in, values))
				break
			}
		}
	}
	for i := range charts {
		charts[i].Title += suffix
	}
	return s, charts
}

// startCurves begins a table with one column for each scenario, and returns its header's row.
func startCurves(s *sheet.Sheet, caption, corner string, drawn []*scenarioColumn) int {
	s.Append()
	s.Append(sheet.Text(caption).As(sheet.Caption))
	return appendCurves(s, sheet.Text(corner).As(sheet.Header), drawn, func(c *scenarioColumn) sheet.Cell { return c.link(nameRow).As(sheet.Header).Wrapped() })
}

func appendCurves(s *sheet.Sheet, first sheet.Cell, drawn []*scenarioColumn, cell func(*scenarioColumn) sheet.Cell) int {
	cells := []sheet.Cell{first}
	for _, c := range drawn {
		cells = append(cells, cell(c))
	}
	for i, c := range cells {
		cells[i] = c.As(cmp.Or(c.Style.Look, sheet.Body)).Aligned(sheet.Right)
	}
	return s.Append(cells...)
}

func lines(header, points int, drawn []*scenarioColumn) (each []sheet.Series) {
	for i := range drawn {
		each = append(each, series(header, points, 1, i+2, i, sheet.Solid))
	}
	return each
}

func (w *workbook) marginCurves(s *sheet.Sheet, drawn []*scenarioColumn) sheet.Chart {
	highest := 0.0
	for _, c := range drawn {
		highest = max(highest, c.Optimum.Price+2*c.Optimum.ProfitMargin, c.secondPeak()*1.1)
	}
	tick := numfmt.StepAtLeast(highest / 7)
	const perTick = 10
	points := int(math.Ceil(highest/tick))*perTick + 1
	header := startCurves(s, "Expected margin by price", "Price", drawn)
	for i := range points {
		price, at := numfmt.Tidy(float64(i)*tick/perTick), sheet.At{Row: s.Rows() + 1, Column: 1}
		appendCurves(s, sheet.Number(price).Formatted(w.money), drawn, func(c *scenarioColumn) sheet.Cell {
			margin := pricing.ExpectedMargin(&c.Demand, c.Cost, c.Bidprice, price)
			return sheet.Number(margin).From(c.farFormula(c.marginAt(at.PinnedColumn()))).Formatted(w.money)
		})
	}
	chart := sheet.Chart{
		Title: "Expected margin by price", XTitle: "Price", YTitle: "Margin per selling day", Data: s, Series: lines(header, points, drawn),
		XTo: float64(points-1) * tick / perTick, XStep: tick, FromZero: true,
	}
	header = startCurves(s, "The peak of each curve", "", drawn)
	for _, name := range []string{scenario.OptimalPrice, scenario.ExpectedMargin} {
		appendCurves(s, sheet.Text(w.state.Field(name).Label), drawn, func(c *scenarioColumn) sheet.Cell { return c.link(name) })
	}
	for i := range drawn {
		cell := func(below int) sheet.Range { return sheet.Down(sheet.At{Row: header + below, Column: i + 2}, 1) }
		chart.Series = append(chart.Series, sheet.Series{Name: cell(0).First, X: cell(1), Y: cell(2), Colour: i, Stroke: sheet.Dots})
	}
	return chart
}

// pointsAlong spans the departure times, or the days to go, that the scenarios' data hold.
func pointsAlong(in *scenario.Input, drawn []*scenarioColumn) (values []float64) {
	from, to := math.Inf(1), math.Inf(-1)
	for _, c := range drawn {
		first, last := c.seen(in)
		from, to = min(from, first), max(to, last)
	}
	step := 0.5
	if in.Unit != scenario.Clock {
		step = math.Ceil(max(to, 1) / 40)
	}
	for i := math.Ceil(from / step); i*step <= to; i++ {
		values = append(values, i*step)
	}
	return values
}

func (c *scenarioColumn) seen(in *scenario.Input) (from, to float64) {
	if in.Unit == scenario.Clock {
		return c.Forecast.Segment.FirstHour, c.Forecast.Segment.LastHour
	}
	return 0, float64(c.Forecast.Segment.Horizon)
}

// pricedAt is the scenario with one input moved and its bidprice held, or nil where its data do not reach.
func (c *scenarioColumn) pricedAt(in *scenario.Input, x float64) *scenario.Result {
	query, result := c.state.NewQuery(c.index), new(scenario.Result)
	if from, to := c.seen(in); x < from || x > to || query.Set(in, scenario.Number(x)) != nil {
		return nil
	}
	if bidprice, err := c.state.Input(scenario.Bidprice); err != nil || query.Set(bidprice, scenario.Number(c.Bidprice)) != nil {
		return nil
	}
	if c.state.Price(query, result); result.Err != nil || result.Cost != c.Cost || !slices.Equal(result.Demand.Knots(), c.knots()) {
		return nil
	}
	return result
}

// priceCurves follow edits, because the model's part of the price is stored in a separate table: the profit margin or,
// for a bent curve, the slopes.
func (w *workbook) priceCurves(s *sheet.Sheet, drawn []*scenarioColumn, in *scenario.Input, values []float64) sheet.Chart {
	along := "departure time"
	if in.Unit != scenario.Clock {
		along = "days to go"
	}
	table := func(caption string, cell func(c *scenarioColumn, r *scenario.Result, point int) sheet.Cell) int {
		header := startCurves(s, caption, in.Label, drawn)
		for point, x := range values {
			appendCurves(s, valueCell(&in.Field, scenario.Number(x)), drawn, func(c *scenarioColumn) sheet.Cell {
				if r := c.pricedAt(in, x); r != nil {
					return cell(c, r, point).Formatted(w.money)
				}
				return sheet.Cell{}
			})
		}
		return header
	}
	title, margins := "Optimal price by "+along, 0
	if slices.ContainsFunc(drawn, func(c *scenarioColumn) bool { return !c.isBent() }) {
		margins = table("Profit margin by "+along+", from the model", func(c *scenarioColumn, r *scenario.Result, _ int) sheet.Cell {
			if c.isBent() {
				return sheet.Cell{}
			}
			return sheet.Number(r.Optimum.ProfitMargin * (1 + r.Value(scenario.Sensitivity).Number))
		})
	}
	header := table(title, func(c *scenarioColumn, r *scenario.Result, point int) sheet.Cell {
		if c.isBent() {
			return c.searchOptimum(r, in.Label+" "+in.Format(scenario.Number(values[point])))
		}
		margin := sheet.At{Row: margins + 1 + point, Column: slices.Index(drawn, c) + 2}
		return sheet.Number(r.Optimum.Price).From(c.farFormula("{cost_margin}+" + margin.String() + "/(1+{sensitivity})"))
	})
	chart := sheet.Chart{Title: title, XTitle: in.Label, YTitle: "Price", Data: s, Series: lines(header, len(values), drawn)}
	fitAxis(&chart, in.Unit, values[0], values[len(values)-1])
	return chart
}

// fitAxis sets a line chart's horizontal axis to a range, since Excel would start times and dates at zero.
func fitAxis(chart *sheet.Chart, unit scenario.Unit, from, to float64) {
	const ticks = 6
	if to <= from {
		return
	}
	switch unit {
	case scenario.Clock:
		step := math.Ceil((to - from) / ticks)
		chart.XFrom, chart.XTo, chart.XStep = math.Floor(from/step)*step/24, math.Ceil(to/step)*step/24, step/24
		chart.XFormat = sheet.TimeFormat
	case scenario.Date:
		chart.XFrom, chart.XTo, chart.XStep = sheet.Day(from).Number, sheet.Day(to).Number, math.Ceil((to-from)/(ticks-1))
		chart.XFormat = `d\ mmm\ yy`
	default:
		step := numfmt.StepAtLeast((to - from) / float64(ticks+2))
		chart.XFrom, chart.XTo, chart.XStep = math.Floor(from/step)*step, math.Ceil(to/step)*step, step
		if unit == scenario.Share || unit == scenario.Adjustment {
			chart.XFormat = "0%"
		}
	}
}
