package departures

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/list"
	"farebench/tui/internal/theme"
)

// A row is one flight under the selected scenario.
type row struct {
	*schedule.Departure
	index    int // in the list of flights
	decision *scenario.Decision
}

func (v *View) row(k int) row {
	return row{v.priced.Departures(v.selected)[k], k, &v.decisions.byFlight[k]}
}

// current is the flight under the cursor. It is nil when there is none, or when groups are listed.
func (v *View) current() *schedule.Departure {
	if v.cursor.At >= len(v.shown) || v.groups.listed() {
		return nil
	}
	return v.row(v.shown[v.cursor.At]).Departure
}

// moveTo puts the cursor on a flight if that is shown, and else at the top.
func (v *View) moveTo(flight int) { v.cursor.At = max(slices.Index(v.shown, flight), 0) }

// departures are the flights shown, under a scenario.
func (v *View) departures(i int) []*schedule.Departure {
	all, some := v.priced.Departures(i), make([]*schedule.Departure, len(v.shown))
	for n, k := range v.shown {
		some[n] = all[k]
	}
	return some
}

// arrange filters, sorts and groups the flights.
func (v *View) arrange() {
	if v.priced == nil {
		return
	}
	words, flights := v.filter.Words(), v.priced.Flights.List
	for i := range words {
		words[i] = " " + words[i] // a word matches from its start, so 24 does not find flight 1240
	}
	v.shown, v.totals = v.shown[:0], map[int]schedule.Total{}
	for k, f := range flights {
		if v.groups.admits(f) && !slices.ContainsFunc(words, func(word string) bool { return !v.matches(k, word) }) {
			v.shown = append(v.shown, k)
		}
	}
	if v.groups.listed() {
		v.arrangeGroups()
		return
	}
	key := v.fields().Key(v.sorting.By)
	v.sorting.Sort(v.shown, len(flights), func(k int) float64 { return key(v.row(k)) })
}

func (v *View) matches(k int, word string) bool {
	r := v.row(k)
	has := func(text string) bool { return strings.HasPrefix(text, word[1:]) || strings.Contains(text, word) }
	return strings.Contains(v.pricer.words[k], word) || has(cmp.Or(string(r.decision.Action), "undecided")) ||
		r.Unreliable && has("unreliable") || slices.ContainsFunc(r.Warnings, has)
}

const gainHeader = "Gain"

// fields are the worklist's columns. Their widths come from the prices of all flights, so scrolling does not change
// them.
func (v *View) fields() list.Fields[row] {
	p := v.priced
	number := func(header string, width, dropOrder int, of func(row) float64, write func(x float64, width int) string) list.Field[row] {
		return list.Field[row]{
			Column: list.Column{Header: header, Width: width, DropOrder: dropOrder},
			Show:   func(r row, width int) string { return write(of(r), width) },
			Key:    func(r row) float64 { return -of(r) },
		}
	}
	money := func(x float64, width int) string { return v.offer("", x, width) }
	share := func(x float64, _ int) string { return numfmt.Percent(x, 0) }
	price := len(v.money(p.topPrice)) + v.padding

	date := list.Field[row]{
		Column: list.Column{Header: "Departs", Width: len("Sun 24 Jun"), Rising: true},
		Show:   func(r row, _ int) string { return calendar.Date(r.Departure.Departure).Format("Mon _2 Jan") },
		Key:    func(r row) float64 { return float64(r.index) },
	}
	days := number("Days", 4, 7, func(r row) float64 { return float64(r.DaysToDeparture) }, whole)
	strength := number("Strength", 5, 2, func(r row) float64 { return r.Strength - 1 }, signedPercent)
	advised := number("Advised", price+p.classWidth, 0, func(r row) float64 { return r.Advised }, money)
	advised.Show, advised.Style = v.showAdvised, adviceStyle
	gain := number(gainHeader, price, 0, func(r row) float64 { return r.Gain }, v.amount)
	gain.Key, gain.Style = func(r row) float64 { return float64(p.ranks[v.selected][r.index]) }, gainStyle

	fields := list.Fields[row]{{Column: list.Column{Width: 1}, Show: v.mark, Key: date.Key, Style: markStyle}}
	if len(p.markets) > 1 {
		fields = append(fields, textField("Market", p.markets, func(r row) string { return r.Market }))
	}
	if !slices.Equal(p.names, []string{""}) {
		fields = append(fields, textField("Flight", p.names, func(r row) string { return r.Name() }))
	}
	return append(fields, date, days,
		number("Seats", 4, 1, func(r row) float64 { return r.SeatsLeft }, whole), strength,
		number("Bidprice", price, 4, func(r row) float64 { return r.Bidprice }, v.amount),
		number("Now", price, 0, func(r row) float64 { return r.Price }, money), advised, gain,
		number("Load", 4, 5, func(r row) float64 { return r.Load() }, share),
		number("Sell-out", 4, 6, func(r row) float64 { return r.SellOutChance }, share),
		list.Field[row]{
			Column: list.Column{Header: "Decided", Width: price + 2, Text: true, DropOrder: 3}, Show: v.showDecision, Style: decisionStyle,
			Key: func(r row) float64 { return float64(slices.Index(actions, r.decision.Action)) },
		})
}

// textField is a text column. The argument sorted lists all its possible values, in order.
func textField(header string, sorted []string, of func(row) string) list.Field[row] {
	width := 0
	for _, text := range sorted {
		width = max(width, min(len(text), 14))
	}
	return list.Field[row]{
		Column: list.Column{Header: header, Width: width, Text: true, Rising: true},
		Show:   func(r row, _ int) string { return of(r) },
		Key: func(r row) float64 {
			at, _ := slices.BinarySearch(sorted, of(r))
			return float64(at)
		},
	}
}

func whole(x float64, width int) string { return numfmt.Fit(x, 0, width) }

func signedPercent(x float64, _ int) string { return numfmt.Signed(numfmt.Percent(x, 0)) }

func (v *View) amount(x float64, width int) string {
	return v.session.Book.Field(scenario.OptimalPrice).Fit(scenario.Number(x), width)
}

func (v *View) showAdvised(r row, width int) string {
	switch {
	case r.Err != nil:
		return "no price"
	case r.SoldOut():
		return "sold out"
	case !(r.Advised > 0):
		return schedule.ClosedClass
	}
	return v.offer(r.AdvisedClass, r.Advised, width)
}

// mark returns the symbol of the flight's decision. With no decision, it is ✗ for no price or an unreliable fit, ? for
// an untried price, and ! for any other warning.
func (v *View) mark(r row, _ int) string {
	switch {
	case r.decision.Action != "":
		return decisionMarks[r.decision.Action]
	case r.Err != nil, r.Unreliable:
		return "✗"
	case r.Untried:
		return "?"
	case len(v.ownWarnings(r.Departure)) > 0:
		return "!"
	}
	return ""
}

func markStyle(r row, t *theme.Theme) theme.Style {
	switch {
	case r.decision.Action != "":
		return decisionStyle(r, t)
	case r.Err != nil, r.Unreliable:
		return t.Error
	}
	return t.Warning
}

func adviceStyle(r row, t *theme.Theme) theme.Style {
	if r.Err != nil || r.Unreliable || r.SoldOut() || r.Advised == r.Price {
		return t.Dim
	}
	return t.Text.Strong()
}

func gainStyle(r row, t *theme.Theme) theme.Style {
	if r.Unreliable || r.Untried || r.Gain == 0 || math.IsNaN(r.Gain) {
		return t.Dim
	}
	return t.Up
}

func (v *View) drawFlights(box canvas.Canvas) {
	title := "Flights"
	if v.sorting.By == gainHeader && !v.sorting.Reversed && !v.priced.Flights.Timetable { // a timetable has no current prices, so no gains
		title = "Most to gain first"
	}
	if v.groups.opened != "" {
		title = v.groups.opened + " · " + title
	}
	head, body := v.drawListBox(box, title).SplitY(1)
	if body.H == 0 {
		return
	}
	v.padding = min(body.W/90, 1)
	fields := v.fields()
	layout := v.sorting.Head(head, fields.Columns())
	v.cursor.Draw(body, len(v.shown), func(line canvas.Canvas, i int) {
		if fields.Draw(line, layout, v.row(v.shown[i])); v.pricer.slow {
			line.Restyle(line.Theme.Dim)
		}
		if i == v.cursor.At {
			list.Select(line)
		}
	})
	v.cursor.Scrollbar(box, len(v.shown))
	if len(v.shown) > 0 {
		box.Inset(1, 0).Right(box.W-2, box.H-1, " "+rounded(float64(v.cursor.At+1))+" of "+rounded(float64(len(v.shown)))+" ", box.Theme.Dim)
	}
}
