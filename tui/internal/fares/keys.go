package fares

import (
	"slices"
	"strconv"
	"strings"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/schedule/ladders"
	"farebench/internal/schedule/ladders/design"
	"farebench/internal/workspace"
	"farebench/scenario"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// Keys implements view.Pane.
func (p *Page) Keys() []view.Binding {
	m, waiting, undesigned := p.shown(), "", ""
	if m == nil || p.cancel != nil {
		waiting = "Wait for the figures."
	}
	if undesigned = waiting; p.request.Classes == 0 {
		undesigned = "There is no design yet. Press d to make one."
	}
	toggle, other := "design", "year"
	if p.request.Classes > 0 {
		toggle = "review"
	}
	if p.year {
		other = "open flights"
	}
	return []view.Binding{
		{Keys: []string{"esc", "q", "F"}, Label: "esc", Short: "back", Help: "Go back to the Sheet", Do: p.close},
		{Keys: []string{"enter"}, Short: "use", Help: "Make the design a scenario", Off: undesigned, Do: p.addScenario},
		{Keys: []string{"d"}, Short: toggle, Help: "Design the best ladder, or review the present one", Do: p.toggleDesign},
		view.Pair("+/-", "fares", "Design with more or fewer fares", p.resize, "-", "+"),
		{Keys: []string{"p"}, Short: "pin", Help: "Pin the selected fare, or free it", Off: waiting, Do: p.togglePin},
		{Keys: []string{"e"}, Short: "endings", Help: "Choose endings, such as 9", Do: p.askEndings},
		{Keys: []string{"g"}, Short: "gap", Help: "Set the smallest gap between fares", Do: p.askGap},
		{Keys: []string{"x"}, Short: "save", Help: "Save the ladder as a workbook", Off: waiting, Deliberate: true, Do: p.save},
		{Keys: []string{"t"}, Short: other, Help: "Judge on a typical year, or on the open flights", Do: func() { p.year = !p.year; p.start() }},
		{Keys: []string{"a"}, Short: "advance purchase", Help: "Design with or without advance purchase", Do: p.toggleRules},
		{Keys: []string{"P"}, Short: "type pins", Help: "Type the pinned fares", Do: p.askPins},
		{Keys: []string{"w", "?"}, Label: "w", Short: "notes", Help: "Read the notes and these keys", Do: p.explain},
		view.UpDown("", "Move", func(by int) {
			if m != nil {
				p.cursor.Move(by, len(m.Shown().Classes))
			}
		}),
	}
}

// design starts the design of a ladder with the given number of fares, or the nearest number that the pinned fares
// allow.
func (p *Page) design(classes int) {
	p.classes = min(max(classes, len(p.request.Pins), 1), design.MaxClasses)
	p.request.Classes = p.classes
	p.start()
}

func (p *Page) toggleDesign() {
	if p.request.Classes == 0 {
		p.design(p.classes)
		return
	}
	p.request.Classes = 0
	p.start()
}

func (p *Page) resize(by int) { p.design(p.classes + by) }

func (p *Page) toggleRules() {
	p.request.NoAdvancePurchase = !p.request.NoAdvancePurchase
	p.design(p.classes)
}

func pinOf(price float64) string { return strconv.FormatFloat(price, 'f', -1, 64) }

func (p *Page) isPinned(c design.Class) bool {
	return slices.Contains(p.request.Pins, pinOf(c.Fare.Price))
}

func (p *Page) togglePin() {
	classes := p.shown().Shown().Classes
	if len(classes) == 0 {
		return
	}
	class := classes[min(p.cursor.At, len(classes)-1)]
	pins := slices.DeleteFunc(slices.Clone(p.request.Pins), func(pin string) bool { return pin == pinOf(class.Fare.Price) })
	if !p.isPinned(class) {
		pins = append(pins, pinOf(class.Fare.Price))
	}
	if p.request.Pins = pins; p.request.Classes > 0 {
		p.design(p.classes)
	}
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ' ' || r == ',' || r == ';' })
}

func (p *Page) askPins() {
	widget.Ask(p.session, "Pinned fares", "Type classes or fares that the design must keep, such as: Y 199. Type nothing for none.",
		strings.Join(p.request.Pins, " "), func(text string) error {
			prices, err := ladders.PinnedFares(strings.Fields(strings.ReplaceAll(text, ", ", " ")), p.session.Result().Ladder)
			if err != nil {
				return err
			}
			p.request.Pins = nil
			for _, price := range prices {
				p.request.Pins = append(p.request.Pins, pinOf(price))
			}
			p.design(p.classes)
			return nil
		})
}

func (p *Page) askEndings() {
	widget.Ask(p.session, "Endings", "Type the last digits that a fare may have, such as 9, or 4 9, or .99. Type nothing for any.", p.endings, func(text string) error {
		endings, err := ladders.ParseEndings(words(text))
		if err == nil {
			p.endings, p.request.Endings = text, endings
			p.design(p.classes)
		}
		return err
	})
}

func (p *Page) askGap() {
	widget.Ask(p.session, "Smallest gap", "Type an amount such as 20, or a share of the lower fare such as 10%. Type nothing for none.", p.gap, func(text string) error {
		gap, err := ladders.ParseGap(text)
		if err == nil {
			p.gap, p.request.Gap = text, gap
			p.design(p.classes)
		}
		return err
	})
}

func (p *Page) explain() {
	var paragraphs, keys []string
	if m := p.shown(); m != nil {
		paragraphs = append([]string{m.Summary(), "Judged on " + p.study.Basis + ". A margin is net of the variable cost and the bidprice."}, p.study.AllNotices()...)
	}
	for _, b := range p.Keys() {
		if b.Short != "" {
			keys = append(keys, b.Caption()+": "+b.Help+".")
		}
	}
	widget.Tell(p.session, "Notes", strings.Join(append(paragraphs, strings.Join(keys, "\n")), "\n\n"))
}

// addScenario gives the design to a copy of the selected scenario, as one step to undo.
func (p *Page) addScenario() {
	s, m := p.session, p.shown()
	if m.Designed == nil {
		return
	}
	ladder, added := m.Designed.Ladder(), 0
	name := "Best " + numfmt.Count(len(ladder), "fare")
	err := s.Book.Together(scenario.Edit{What: "add " + name, Scenario: s.Selected}, func() error {
		added = s.Book.Duplicate(s.Selected)
		for n := 2; s.Book.Rename(added, name) != nil && n <= s.Book.Len(); n++ {
			name = "Best " + numfmt.Count(len(ladder), "fare") + " " + strconv.Itoa(n)
		}
		s.Book.SetNote(added, m.Summary()+" Judged on "+p.study.Basis+".")
		if !m.From.Equal(s.Book.Result(added).Season()) {
			if err := s.Book.Set(added, scenario.DepartureDate, scenario.Number(float64(calendar.Day(m.Departure)))); err != nil {
				return err
			}
		}
		return s.Book.SetLadder(added, ladder)
	})
	if !s.Failed(err) {
		p.close()
		s.Selected = added
		s.Say("Added the scenario " + s.Book.Name(added) + ", with the designed ladder. Press u to undo.")
	}
}

func (p *Page) save() {
	study, simulated := p.study, p.session.Book.Source().Model.Origin.Simulated
	p.askToSave(func(path string) error { return workspace.SaveLadders(path, study, simulated) })
}
