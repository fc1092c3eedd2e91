package markets

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/model"
	"farebench/fit/monitor"
	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/list"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
)

type segmentField = list.Field[*row]

const (
	segmentHeader = "Segment"
	alarmHeader   = "Alarm"
)

func (v *View) columns() list.Fields[*row] {
	nameWidth := 0
	for _, entry := range v.onScreen {
		nameWidth = max(nameWidth, len(v.rows[entry].name))
	}
	segment := segmentField{
		Column: list.Column{Header: segmentHeader, Width: min(max(nameWidth, 11), 28), Text: true, Rising: true},
		Show:   func(r *row, _ int) string { return r.name },
		Key:    func(r *row) float64 { return float64(r.entry) },
	}
	warnings := segmentField{Column: list.Column{Header: "Warnings", Width: min(max(v.width/5, 16), 36), Text: true}, Key: severity, Style: warningStyle,
		Show: func(r *row, _ int) string { return r.warnings }}
	prices := slices.DeleteFunc([]segmentField{
		verdictColumn,
		v.result(scenario.DepartureDate, "Departure", 8),
		v.result(scenario.Bidprice, "Bidprice", 7),
		v.result(scenario.ProfitMargin, "Profit margin", 3),
		v.result(scenario.CostMargin, "Cost margin", 4),
		v.result(scenario.OptimalPrice, "Optimal", 0),
		v.result(scenario.Fare, "Offered", 2),
		v.result(scenario.Demand, "Demand", 6),
		v.result(scenario.ExpectedMargin, "Expected margin", 5),
	}, func(c segmentField) bool { return c.Show == nil })
	if v.recent.report == nil {
		return slices.Concat([]segmentField{segment}, prices, []segmentField{warnings})
	}
	warnings.Width, warnings.DropOrder = 26, 5
	alarm := segmentField{Column: list.Column{Header: alarmHeader, Width: len("sensitivity"), Text: true}, Show: alarmed,
		Style: func(_ *row, t *theme.Theme) theme.Style { return t.Error },
		Key: func(r *row) float64 {
			if r.shift == nil {
				return math.NaN()
			}
			return float64(r.rank)
		},
	}
	prices = slices.DeleteFunc(prices, func(c segmentField) bool { return c.Header == "Demand" }) // the drift column has this header
	for i := range prices {
		prices[i].DropOrder++
	}
	return slices.Concat([]segmentField{segment, alarm, ratios[0].column(), ratios[1].column()}, prices, []segmentField{warnings})
}

// grades are in the order in which the Verdict column sorts them.
var grades = []model.Grade{model.Unreliable, model.UseCare, model.NotJudged, model.Given, model.Usable, ""}

var verdictColumn = segmentField{
	Column: list.Column{Header: "Verdict", Width: len(model.UseCare), Text: true, DropOrder: 1},
	Show:   func(r *row, _ int) string { return string(view.VerdictOn(r.result).Grade) },
	Key:    func(r *row) float64 { return float64(slices.Index(grades, view.VerdictOn(r.result).Grade)) },
	Style:  func(r *row, t *theme.Theme) theme.Style { return view.GradeStyle(view.VerdictOn(r.result).Grade, t) },
}

// result is a column of one of a scenario's fields, or the zero column if the model has no such field.
func (v *View) result(name, header string, dropOrder int) segmentField {
	field := v.session.Book.Field(name)
	if field == nil {
		return segmentField{}
	}
	value := func(r *row) scenario.Value {
		if r.result == nil {
			return scenario.Value{}
		}
		return field.Of(r.result)
	}
	// One digit more than the scenario's own value, so that the column widths do not change with the rows shown.
	width := max(len(field.Format(field.Of(v.session.Result())))+1, 7)
	if field.Unit == scenario.Date {
		width = len("Thu 15 Jan 2026")
	}
	return segmentField{
		Column: list.Column{Header: header, Width: width, DropOrder: dropOrder},
		Show: func(r *row, width int) string {
			if r.result == nil {
				return "…"
			}
			return field.Fit(value(r), width)
		},
		Key: func(r *row) float64 {
			if x := value(r); x.Known {
				return -x.Number
			}
			return math.NaN()
		},
	}
}

// alarmed names the quantities that changed significantly. The columns beside it give the direction.
func alarmed(r *row, _ int) string {
	if strings.Contains(r.alarm(), ",") {
		return "both"
	}
	what, _, _ := strings.Cut(r.alarm(), " ")
	return what
}

// A ratio is the change in demand or in price sensitivity, as estimated from recent bookings.
type ratio struct {
	name string
	pick func(*monitor.Shift) monitor.Ratio
}

var ratios = [...]ratio{
	{"Demand", func(s *monitor.Shift) monitor.Ratio { return s.Demand }},
	{"Sensitivity", func(s *monitor.Shift) monitor.Ratio { return s.Sensitivity }},
}

func (x ratio) of(r *row) monitor.Ratio {
	if r.shift == nil {
		return monitor.Ratio{}
	}
	return x.pick(r.shift)
}

func (x ratio) column() segmentField {
	return segmentField{
		Column: list.Column{Header: x.name, Width: len(" -30% (-36% to -23%)"), Text: true},
		Show: func(r *row, _ int) string {
			if !x.of(r).Known {
				return fmt.Sprintf("%5s", numfmt.None)
			}
			value, interval, _ := strings.Cut(x.of(r).String(), " ")
			return fmt.Sprintf("%5s %s", value, interval)
		},
		Key: func(r *row) float64 {
			if x.of(r).Known {
				return -x.of(r).Value
			}
			return math.NaN()
		},
		Style: func(r *row, t *theme.Theme) theme.Style {
			if x.of(r).Alarming() {
				return t.Error
			}
			return t.Text
		},
	}
}

// severity puts segments with no price first, then those that the data do not support, then any other warning.
func severity(r *row) float64 {
	switch {
	case r.result == nil:
		return math.NaN()
	case r.result.Err != nil:
		return 0
	case r.result.Doubtful():
		return 1
	case r.warnings != "":
		return 2
	}
	return 3
}

func warningStyle(r *row, t *theme.Theme) theme.Style {
	switch severity(r) {
	case 0:
		return t.Error
	case 1:
		return t.Warning
	}
	return t.Dim
}
