package flight

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/list"
	"farebench/tui/internal/theme"
)

var pages = [...]string{"price", "bookings", "revenue", "margin", "days"}

// A measure is one of the sums in scenario.Sales.
type measure struct {
	name     string
	decimals int
	of       func(scenario.Sales) float64
}

var measures = [...]measure{
	{"Bookings", 1, func(s scenario.Sales) float64 { return s.Bookings }},
	{"Revenue", 0, func(s scenario.Sales) float64 { return s.Revenue }},
	{"Margin", 0, func(s scenario.Sales) float64 { return s.Margin }},
}

func (m measure) write(x float64) string { return numfmt.Fixed(x, m.decimals) }

// along lists a value of each day, in the order of rising days to go.
func along[T float64 | string](days []scenario.SellingDay, of func(*scenario.SellingDay) T) []T {
	values := make([]T, len(days))
	for i := range days {
		values[len(days)-1-i] = of(&days[i])
	}
	return values
}

func daysToGo(d *scenario.SellingDay) float64 { return float64(d.DaysToDeparture) }

// plot is a chart over the horizon of one value, the baseline's beside it, and a mark on the selected day.
func (v *View) plot(of func(*scenario.SellingDay) float64, write func(float64) string, t *theme.Theme) chart.Plot {
	selected := &v.days[v.day.At]
	p := chart.Plot{
		X:       chart.Axis{Scale: chart.Whole, Name: "Days to go", Reversed: true},
		Series:  []chart.Series{{X: along(v.days, daysToGo), Y: along(v.days, of)}},
		Marks:   []chart.Mark{{X: daysToGo(selected), Y: of(selected), Glyph: '◆', Label: write(of(selected)), Style: t.Text.Strong()}},
		Upright: []float64{daysToGo(&v.days[v.today])},
		Pick:    func(x float64) { v.day.Move(selected.DaysToDeparture-int(math.Round(x)), len(v.days)) },
	}
	if v.base != nil {
		p.Series = append(p.Series, chart.Series{X: along(v.base, daysToGo), Y: along(v.base, of), Faint: true})
	}
	return p
}

func (v *View) salesPlot(m measure, title string, t *theme.Theme) chart.Plot {
	p := v.plot(func(d *scenario.SellingDay) float64 { return m.of(d.Total) }, m.write, t)
	p.Title, p.Y.Include = title, []float64{0}
	if v.whole {
		p.X.Name = ""
	} else if v.base != nil {
		p.Series[0].Name, p.Series[1].Name = v.sheet.Name(v.selected), v.baseName()
	}
	return p
}

func (v *View) baseName() string { return v.sheet.Name(v.sheet.Baseline()) }

func (v *View) drawPrice(box canvas.Canvas) {
	p := v.plot(func(d *scenario.SellingDay) float64 { return d.OptimalPrice }, v.money, box.Theme)
	p.X.Name = "" // the title says it, and a low window needs the line
	price := &p.Series[0]
	if price.Name = "Optimal price"; v.session.Result().Forecast.HasInterval() {
		price.Name += ", with its 95% band"
	}
	price.Low = along(v.days, func(d *scenario.SellingDay) float64 { return d.Low })
	// An unbounded band would flatten the line.
	price.High = along(v.days, func(d *scenario.SellingDay) float64 { return min(d.High, 2*d.OptimalPrice) })
	if slices.ContainsFunc(v.days, func(d scenario.SellingDay) bool { return d.High > 2*d.OptimalPrice }) {
		price.Name += ", cut at twice the price"
	}
	class := func(d *scenario.SellingDay) string { return d.Fare.Text }
	if v.days[0].Fare.Text != "" && !v.ownPrice().Known {
		p.Strips = []chart.Strip{{Name: "Class", X: price.X, Labels: along(v.days, class)}}
	}
	if v.base != nil {
		p.Series[1].Name = v.baseName()
		if v.base[0].Fare.Text != "" && !v.sheet.Result(v.sheet.Baseline()).Value(scenario.OwnPrice).Known {
			p.Strips = append(p.Strips, chart.Strip{Name: canvas.Clip(v.baseName(), 8), X: p.Series[1].X, Labels: along(v.base, class), Faint: true})
		}
	}
	if own := v.ownPrice(); own.Known {
		p.Series = append(p.Series, chart.Series{Name: "Own price", X: price.X, Y: slices.Repeat([]float64{own.Number}, len(v.days))})
	}
	box.OnWheel(func(dx, dy int) { v.day.Move(dx+dy, len(v.days)) })
	p.Draw(box.Box("Price by days to go, at a bidprice of "+v.money(v.session.Result().Bidprice), true))
}

func (v *View) drawTotals(box canvas.Canvas) {
	title, price := "Whole horizon, no seat limit", "Revenue is net of variable cost."
	if v.seatsLeft().Known {
		title = "From today, within the seats left"
	}
	if own := v.ownPrice(); own.Known {
		price = "At the own price, " + v.money(own.Number) + ". " + price
	}
	c, last := box.Box(title, false), v.days[len(v.days)-1].Total
	name := func(i int) string { return canvas.Clip(v.sheet.Name(i), max((c.W-16)/2+1, 8)) }
	columns := []list.Column{{Width: 8, Text: true}, {Header: name(v.selected), Width: len(measures[1].write(last.Revenue))}}
	if v.base != nil {
		width := len(measures[1].write(v.base[len(v.base)-1].Total.Revenue))
		columns = append(columns, list.Column{Header: name(v.sheet.Baseline()), Width: width, DropOrder: 2}, list.Column{Header: "Change", Width: width + 1, DropOrder: 1})
	}
	layout := list.Lay(c.W, columns)
	layout.Head(c.Row(0))
	for i, m := range measures {
		line := c.Row(i + 1)
		layout.Row(line, c.Theme.Text, m.name, m.write(m.of(last)))
		if v.base == nil {
			continue
		}
		base := m.of(v.base[len(v.base)-1].Total)
		layout.Cell(line, 2, m.write(base), c.Theme.Dim)
		switch change := m.of(last) - base; {
		case m.write(math.Abs(change)) == m.write(0):
		case change > 0:
			layout.Cell(line, 3, "▲"+m.write(change), c.Theme.Up)
		default:
			layout.Cell(line, 3, "▼"+m.write(-change), c.Theme.Down)
		}
	}
	c.Text(1, len(measures)+1, price, c.Theme.Dim)
	doubtful := 0
	for _, d := range v.days {
		if d.Doubtful {
			doubtful++
		}
	}
	if doubtful > 0 {
		warnBelow(box, fmt.Sprintf("%d of %s beyond the data", doubtful, numfmt.Count(len(v.days), "day")))
	}
}

// warnBelow writes a warning on the lower edge of a box.
func warnBelow(box canvas.Canvas, text string) {
	box.Inset(1, 0).Text(0, box.H-1, " ! "+canvas.Clip(text, box.W-6)+" ", box.Theme.Warning)
}

func (v *View) drawDays(box canvas.Canvas, active bool) {
	c, last := box.Box("Day by day, with running totals", active), v.days[len(v.days)-1]
	price, fare := 0, 0
	for _, d := range []scenario.SellingDay{v.days[0], v.days[v.day.At], last} {
		price, fare = max(price, len(v.money(d.OptimalPrice))+1), max(fare, canvas.Width(v.fare(d))+1)
	}
	total := len(measures[1].write(last.Total.Revenue))
	layout := list.Lay(c.W, []list.Column{
		{Header: "Days", Width: 4}, {Header: "Date", Width: 10, DropOrder: 2}, {Header: "Optimal", Width: price}, {Width: 1},
		{Header: "Offered", Width: fare}, {Header: "Bookings"}, {Header: "Revenue", Width: total, DropOrder: 1}, {Header: "Margin", Width: total},
	})
	head, rows := c.SplitY(1)
	layout.Head(head)
	v.day.Draw(rows, len(v.days), func(line canvas.Canvas, i int) {
		d, date, style := v.days[i], numfmt.None, c.Theme.Text
		if d.Date.Known {
			date = numfmt.FitDate(int32(d.Date.Number), 10)
		}
		if i < v.today {
			style = c.Theme.Dim
		}
		layout.Row(line, style, strconv.Itoa(d.DaysToDeparture), date, v.money(d.OptimalPrice), "", v.fare(d),
			measures[0].write(d.Total.Bookings), measures[1].write(d.Total.Revenue), measures[2].write(d.Total.Margin))
		if d.Doubtful {
			layout.Cell(line, 3, "!", c.Theme.Warning)
		}
		if i == v.day.At {
			list.Select(line)
		}
	})
	v.day.Scrollbar(box, len(v.days))
}
