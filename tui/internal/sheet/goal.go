package sheet

import (
	"context"
	"slices"
	"strings"

	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// The lines of the goal seek form.
const (
	resultLine = iota
	targetLine
	inputLine
)

// closing is the entry in the list of results that asks which bidprice closes a class.
var closing = &scenario.Field{Label: "Close a class", Help: "Find the lowest bidprice that closes a class."}

// goalSeek is a form that answers as it is filled in.
type goalSeek struct {
	sheet           *View
	results, inputs []*scenario.Field
	result, input   int
	target          widget.Field
	line            int

	cancel  func() // ends the search under way; nil when there is none
	adopt   bool   // Enter came before the answer
	answer  scenario.Answer
	refusal error
}

// seek opens goal seek on the cursor's result or input.
func (v *View) seek() {
	g := v.newGoalSeek()
	if at := slices.Index(g.results, v.rows[v.row].field); at >= 0 {
		g.result = at
	}
	if at := slices.Index(g.inputs, v.rows[v.row].field); at >= 0 {
		g.input = at
	}
}

func (v *View) seekClosing() {
	g := v.newGoalSeek()
	g.result = slices.Index(g.results, closing)
	g.target.Suggest(v.selectedClass())
	g.solve()
}

func (v *View) newGoalSeek() *goalSeek {
	g := &goalSeek{sheet: v, line: targetLine, results: []*scenario.Field{closing}}
	for _, r := range v.rows {
		switch {
		case r.field == nil || r.field.Unit == scenario.Label:
		case r.input != nil:
			g.inputs = append(g.inputs, r.field)
		default:
			g.results = append(g.results, r.field)
		}
	}
	g.result = slices.Index(g.results, v.shown.Field(scenario.OptimalPrice))
	g.input = slices.Index(g.inputs, v.shown.Field(scenario.Bidprice))
	v.session.Open(g)
	return g
}

func (g *goalSeek) closes() bool { return g.results[g.result] == closing }

func (g *goalSeek) stop() {
	if g.cancel != nil {
		g.cancel()
	}
	g.cancel, g.adopt = nil, false
}

func (g *goalSeek) solve() {
	g.stop()
	g.answer, g.refusal = scenario.Answer{}, nil
	s := g.sheet.session
	sheet, i, closes := s.Book.Sheet, s.Selected, g.closes()
	goal := scenario.Goal{Output: g.results[g.result].Name, Target: g.target.String(), Input: g.inputs[g.input].Name}
	if strings.Trim(goal.Target, " +-=") == "" {
		return
	}
	g.cancel = s.Go(func(_ context.Context, post func(func())) {
		var answer scenario.Answer
		var err error
		if closes {
			answer, err = sheet.SeekClosing(i, goal.Target)
		} else {
			answer, err = sheet.Seek(i, goal)
		}
		post(func() {
			adopt := g.adopt && err == nil
			g.stop()
			if g.answer, g.refusal = answer, err; adopt {
				g.accept()
			}
		})
	})
}

func (g *goalSeek) accept() {
	s := g.sheet.session
	switch {
	case g.cancel != nil:
		g.adopt = true
	case g.answer.Summary == "":
		g.line = targetLine
	default:
		if g.refusal = s.Book.Set(s.Selected, g.answer.Input, g.answer.Value); g.refusal == nil {
			s.Close(g)
			s.Say(g.answer.Summary)
			if !g.sheet.inPanel {
				g.sheet.GoTo(g.answer.Input)
			}
		}
	}
}

// list returns the options of the selected line, and which one is chosen.
func (g *goalSeek) list() ([]*scenario.Field, *int) {
	if g.line == resultLine {
		return g.results, &g.result
	}
	return g.inputs, &g.input
}

func (g *goalSeek) choose() {
	fields, chosen := g.list()
	options := make([]widget.Option, len(fields))
	for i, f := range fields {
		options[i] = widget.Option{Label: f.Label, Hint: f.Help}
	}
	widget.Choose(g.sheet.session, g.labels()[g.line], options, *chosen, func(i int) {
		*chosen, g.line = i, targetLine
		g.solve()
	})
}

func (g *goalSeek) labels() []string {
	if g.closes() {
		return []string{"Goal", "Class"}
	}
	return []string{"Set", "To", "By changing"}
}

// Type sends text to the target or, on the other lines, to the search of their list.
func (g *goalSeek) Type(key view.Key) bool {
	if g.line != targetLine {
		if strings.TrimSpace(key.Text) == "" {
			return false
		}
		g.choose()
		return g.sheet.session.Offer(g.sheet.session.Dialog(), key)
	}
	before := g.target.String()
	took := g.target.Type(key)
	if g.target.String() != before {
		g.solve()
	}
	return took
}

func (g *goalSeek) Keys() []view.Binding {
	lines := len(g.labels())
	keys := []view.Binding{
		key("enter", "use the answer", "", g.accept),
		view.Pair("↑↓", "line", "", func(by int) { g.line = (g.line + by + lines) % lines }, "up", "down", "shift+tab", "tab"),
		key("esc", "cancel", "", func() {
			g.stop()
			g.sheet.session.Close(g)
		}),
	}
	if g.line == targetLine {
		return keys
	}
	keys[0] = view.Binding{Keys: []string{"enter", "space"}, Short: "choose", Do: g.choose}
	return append(keys, view.Pair("←→", "next", "", func(by int) {
		fields, chosen := g.list()
		*chosen = (*chosen + by + len(fields)) % len(fields)
		g.solve()
	}, "left", "right"))
}

func (g *goalSeek) Draw(area canvas.Canvas) {
	s, t := g.sheet.session, area.Theme
	c := widget.Window(area, "Goal seek in "+s.Book.Name(s.Selected), 62, 8)
	for line, label := range g.labels() {
		c.Text(2, line, label, t.Text)
		value := c.Sub(15, line, 26, 1)
		if line == g.line {
			c.Text(0, line, "▸", t.Accent)
		}
		c.Row(line).OnClick(func(int, int) {
			if g.line = line; line != targetLine {
				g.choose()
			}
		})
		switch line {
		case resultLine:
			g.drawField(c.Row(line), value, g.results[g.result], line)
		case inputLine:
			g.drawField(c.Row(line), value, g.inputs[g.input], line)
		case g.line:
			g.target.Draw(value)
		default:
			value.Text(0, 0, g.target.String(), t.Input)
		}
	}
	switch {
	case g.cancel != nil:
		c.Paragraph(4, "Seeking…", t.Dim)
	case g.refusal != nil:
		c.Paragraph(4, view.Sentence(g.refusal), t.Warning)
	case g.answer.Summary != "":
		c.Paragraph(4, g.answer.Summary, t.Text.Strong())
	case g.closes():
		c.Paragraph(4, "Type a class, such as V.", t.Dim)
	default:
		c.Paragraph(4, "Type a target: a number, a change such as +10%, or =base for the baseline's result.", t.Dim)
	}
}

func (g *goalSeek) drawField(row, value canvas.Canvas, f *scenario.Field, line int) {
	value.Text(0, 0, f.Label+" ▾", row.Theme.Input)
	if line == g.line {
		value.Restyle(row.Theme.Cursor)
	}
	if f != closing {
		row.Text(43, 0, "now "+f.Format(f.Of(g.sheet.session.Result())), row.Theme.Dim)
	}
}

func (g *goalSeek) Hint() string {
	if g.line == inputLine {
		return g.inputs[g.input].Help
	}
	return g.results[g.result].Help
}
