package sheet

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/marketname"
	"farebench/internal/numfmt"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
	"farebench/xlsx"
)

type preview struct {
	session *view.Session
	source  string
	reading *xlsx.LadderReading
	forOne  bool // Enter gives the ladder to the selected scenario alone
	atStart bool
	page    int
	scroll  widget.Scroll
}

// Preview shows ladders as they were read, beside the fares now in use, before anything changes.
// Those named at the start are part of what was opened, and so are not unsaved work.
func Preview(s *view.Session, source string, reading *xlsx.LadderReading, atStart bool) {
	openPreview(s, source, reading).atStart = atStart
}

func openPreview(s *view.Session, source string, reading *xlsx.LadderReading) *preview {
	p := &preview{session: s, source: source, reading: reading}
	p.page = max(slices.IndexFunc(reading.Ladders, func(l pricing.MarketLadder) bool { return marketname.Same(l.Market, p.market()) }), 0)
	s.Open(p)
	return p
}

func (p *preview) market() string { return p.session.Result().Value(scenario.Market).Text }

// own is the ladder that the selected scenario would get.
func (p *preview) own() pricing.Ladder {
	return p.reading.Ladders.Seasons(p.market()).At(p.session.Result().Forecast.Flight.Departure).Ladder
}

func (p *preview) Draw(c canvas.Canvas) {
	width, t := min(70, c.W-4), c.Theme
	var lines []func(canvas.Canvas)
	say := func(text string, style theme.Style) {
		for _, line := range canvas.Wrap(text, width) {
			lines = append(lines, func(c canvas.Canvas) { c.Text(0, 0, line, style) })
		}
	}
	say(p.reading.Layout, t.Dim)
	for _, notice := range p.reading.Notices {
		say("! "+notice, t.Warning)
	}
	shown := p.reading.Ladders[p.page]
	heading := cmp.Or(shown.Market, "Every market") + ": " + numfmt.Count(len(shown.Ladder), "fare")
	if !shown.From.IsZero() {
		heading += " from " + shown.From.Format("2 Jan 2006")
	}
	if len(p.reading.Ladders) > 1 {
		heading += fmt.Sprintf("  ◂ ladder %d of %d ▸", p.page+1, len(p.reading.Ladders))
	}
	say("", t.Text)
	say(heading, t.Text.Strong())
	known := func(market string) bool { return marketname.Same(market, shown.Market) }
	if shown.Market != "" && !slices.ContainsFunc(p.session.Book.Source().Model.Inputs.Markets, known) {
		say("! The model has no such market, so these fares would not be used.", t.Warning)
	}
	for i, cells := range p.table(shown) {
		style := t.Text
		if i == 0 {
			style = t.Heading
		}
		lines = append(lines, func(c canvas.Canvas) {
			c.Sub(0, 0, 14, 1).Text(0, 0, cells[0], style)
			for k, cell := range cells[1:] {
				c.Number(15+14*k, 0, 13, cell, style)
			}
		})
	}
	var dropped []string
	for _, fare := range p.inUse(shown) {
		if classIndex(shown.Ladder, fare.Class) < 0 {
			dropped = append(dropped, fare.Class)
		}
	}
	if len(dropped) > 0 {
		say("In use now, and not in this ladder: "+strings.Join(dropped, ", "), t.Dim)
	}
	p.scroll.Window(c, "Fares read from "+p.source, width, len(lines), func(c canvas.Canvas, i int) { lines[i](c) })
}

// inUse is the selected scenario's ladder, if the one shown would take its place.
func (p *preview) inUse(shown pricing.MarketLadder) pricing.Ladder {
	if shown.Market != "" && !marketname.Same(shown.Market, p.market()) {
		return nil
	}
	return ladderOf(p.session.Result())
}

// table is a heading, then a row for each class.
func (p *preview) table(shown pricing.MarketLadder) [][]string {
	amount := p.session.Book.Field(scenario.OptimalPrice)
	money := func(x float64) string { return amount.Format(scenario.Number(x)) }
	now := p.inUse(shown)
	withRevenue := slices.ContainsFunc(shown.Ladder, func(f pricing.Fare) bool { return f.HasRevenue })
	row := func(class, fare, revenue, advance, inUse string) []string {
		cells := []string{class, fare}
		if withRevenue {
			cells = append(cells, revenue)
		}
		if shown.Ladder.HasAdvancePurchase() {
			cells = append(cells, advance)
		}
		if len(now) > 0 {
			cells = append(cells, inUse)
		}
		return cells
	}
	rows := [][]string{row("Class", "Fare", "Net revenue", "Days ahead", "In use now")}
	for _, fare := range shown.Ladder {
		revenue, inUse := numfmt.None, numfmt.None
		if fare.HasRevenue {
			revenue = money(fare.Revenue)
		}
		if at := classIndex(now, fare.Class); at >= 0 {
			inUse = money(now[at].Price)
		}
		rows = append(rows, row(fare.Class, money(fare.Price), revenue, daysAhead(fare), inUse))
	}
	return rows
}

func (p *preview) Keys() []view.Binding {
	s, count := p.session, len(p.reading.Ladders)
	first, second := key("a", "use in all scenarios", "", p.useInAll), key("t", "use in this one", "", p.useInOne)
	if p.own() == nil {
		second.Off = "None of these ladders is for " + p.market() + ", the market of " + s.Book.Name(s.Selected) + "."
	}
	if p.forOne {
		first, second = second, first
	}
	first.Keys = append([]string{"enter"}, first.Keys...)
	keys := []view.Binding{first, second, widget.Cancel(s, p)}
	if count > 1 {
		keys = append(keys, view.LeftRight("market", "", func(by int) { p.page = (p.page + by + count) % count }))
	}
	return append(keys, p.scroll.Keys()...)
}

func (p *preview) useInAll() {
	s := p.session
	untouched := p.atStart && s.Book.Path() == "" && !s.Book.Unsaved()
	if s.Close(p); s.Failed(s.Book.LoadLadders(p.reading.Ladders)) {
		return
	}
	s.Say("Loaded " + numfmt.Count(len(p.reading.Ladders), "ladder") + ". A scenario with fares of its own keeps them.")
	if notices := s.Book.Notices(); len(notices) > 0 {
		s.Warn(s.Message.Text + " " + strings.Join(notices, " "))
	}
	if untouched {
		if book, err := scenario.Restore(s.Book.Source(), s.Book.Contents()); !s.Failed(err) {
			s.Book = book
		}
	}
}

func (p *preview) useInOne() {
	s := p.session
	if s.Close(p); !s.Failed(s.Book.SetLadder(s.Selected, p.own())) {
		s.Say(s.Book.Name(s.Selected) + " now has these fares. Press u to undo.")
	}
}

func (p *preview) Hint() string {
	return "Nothing has changed yet. Check the fares against your sheet."
}
