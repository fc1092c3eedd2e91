package sheet

import (
	"context"
	"slices"

	"farebench/scenario"
	"farebench/tui/internal/view"
)

// A row is a heading, an input, a result or a text.
type row struct {
	heading string
	field   *scenario.Field
	input   *scenario.Input
	text    *textRow
	pinned  bool // stays on screen while the inputs scroll
	slow    bool // needs the dynamic programme of seat values
}

// name is that of the row's field. The other rows' names start with a space, which no field's does.
func (r row) name() string {
	switch {
	case r.heading != "":
		return " " + r.heading
	case r.text != nil:
		return " " + r.text.label
	}
	return r.field.Name
}

func (r row) label() string {
	if r.text != nil {
		return r.text.label
	}
	switch r.name() {
	case scenario.Notes:
		return "Price notes"
	case scenario.OptimalPriceLow, scenario.OptimalPriceHigh:
		return "Optimal, " + r.field.Label
	case scenario.Demand, scenario.ExpectedRevenue: // the offered fare stands next to them
		return r.field.Label + " at optimal"
	case scenario.OwnPriceLoss: // these two are shortened to keep three scenarios in 80 columns
		return "Own price loses"
	case scenario.SellOutChance:
		return "Sell-out chance"
	}
	return r.field.Label
}

func find(rows []row, name string) int {
	return slices.IndexFunc(rows, func(r row) bool { return r.name() == name })
}

// listRows lays out the sheet. A row that needs an own price, the seats left or a market's own covariate is listed
// only when some scenario has that.
func listRows(sheet *scenario.Sheet) []row {
	var rows []row
	group := ""
	for _, in := range sheet.Inputs() {
		if in.Header != "" && !given(sheet, in.Name) {
			continue
		}
		if in.Group != group {
			group, rows = in.Group, append(rows, row{heading: in.Group})
		}
		rows = append(rows, row{field: &in.Field, input: in})
	}
	main := []string{scenario.ProfitMargin, scenario.CostMargin, scenario.OptimalPrice, scenario.Demand, scenario.ExpectedRevenue, scenario.Fare, scenario.Notes}
	// A fare shows its class, so classes need no rows.
	unused := []string{scenario.Class, scenario.BestClass}
	if given(sheet, scenario.OwnPrice) {
		main = append(main, scenario.OwnPriceLoss)
	} else {
		unused = append(unused, scenario.OwnPriceDemand, scenario.OwnPriceMargin, scenario.OwnPriceLoss)
	}
	details := sheet.Outputs()
	if given(sheet, scenario.SeatsLeft) {
		main, details = append(main, scenario.SuggestedBidprice), append(sheet.SeatOutputs(), details...)
	}
	main = append(main, scenario.Warnings)
	result := func(f *scenario.Field) row {
		return row{field: f, pinned: slices.Contains(main, f.Name), slow: slices.Contains(sheet.SeatOutputs(), f)}
	}
	rows = append(rows, row{heading: "Result", pinned: true})
	for _, name := range main {
		rows = append(rows, result(sheet.Field(name)))
	}
	rows = append(rows, row{heading: "Detail"})
	for _, f := range details {
		if r := result(f); !r.pinned && !slices.Contains(unused, f.Name) {
			rows = append(rows, r)
		}
	}
	return append(rows, row{heading: "Scenario"}, row{text: scopeRow}, row{text: modelRow}, row{text: noteRow})
}

func given(sheet *scenario.Sheet, input string) bool {
	f := sheet.Field(input)
	for i := range sheet.Len() {
		if f.Of(sheet.Result(i)).Known || sheet.Cell(i, input).Err != nil {
			return true
		}
	}
	return false
}

// visibleRows scrolls to the cursor, and returns the rows that fit in the lines. The main results are pinned to the
// last lines until scrolling reaches them.
func (v *View) visibleRows(lines int) []int {
	first := slices.IndexFunc(v.rows, func(r row) bool { return r.pinned })
	end := find(v.rows, scenario.Warnings) + 1
	if lines < end-first+3 {
		first, end = find(v.rows, scenario.OptimalPrice), find(v.rows, scenario.Fare)+1
	}
	held := end - first
	if lines < held+2 {
		held = 0
	}
	switch {
	case v.row < first:
		v.top = max(v.top, v.row-(lines-held)+1)
	case v.row >= end || held == 0:
		v.top = max(v.top, v.row-lines+1)
	}
	above := v.row
	if v.rows[above-1].heading != "" && lines > 1 {
		above--
	}
	v.top = max(min(v.top, above, len(v.rows)-lines), 0)

	visible := make([]int, min(lines, len(v.rows)-v.top))
	for y := range visible {
		visible[y] = v.top + y
		if v.top+lines < end && y >= lines-held {
			visible[y] = end - (lines - y)
		}
	}
	return visible
}

// seatResults values seats in the background, since that can be too slow for a keypress.
type seatResults struct {
	sheet  *scenario.Sheet
	ready  map[int]bool // has a key for each scenario whose computation has started
	cancel []func()
}

// has reports whether a scenario's seat results can be read at once. If not, it starts computing them.
func (r *seatResults) has(s *view.Session, i int) bool {
	if r.sheet != s.Book.Sheet {
		for _, cancel := range r.cancel {
			cancel()
		}
		*r = seatResults{sheet: s.Book.Sheet, ready: map[int]bool{}}
	}
	ready, asked := r.ready[i]
	if !asked {
		result := r.sheet.Result(i)
		r.ready[i] = false
		r.cancel = append(r.cancel, s.Go(func(_ context.Context, post func(func())) {
			_, _ = result.Seats() // the sheet keeps the answer, and the cells show a failure as empty
			post(func() { r.ready[i] = true })
		}))
	}
	return ready
}
