package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	"unicode"

	"farebench/internal/table"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// An entry is text being typed over a cell or a fare.
type entry struct {
	field    widget.Field
	column   int
	original string // accepting this changes nothing
	editing  bool   // opened with Enter, so ← and → move the caret
	hint     string
	accept   func(text string) error
	refusal  string
	place    canvas.Canvas
}

// A signKey is a single + or - that has just adjusted a value. If a digit follows at once, the sign was the start of an
// entry such as -10%.
type signKey struct {
	text          string
	before, after *scenario.Sheet
	time          time.Time
}

const signWindow = 2 * time.Second

// Type implements view.TextReceiver.
func (v *View) Type(key view.Key) bool {
	v.refresh()
	sign := v.sign
	v.sign = signKey{}
	switch {
	case v.entry != nil:
		return v.typeOn(key)
	case key.Name == view.Paste:
		v.paste(key.Text)
		return true
	case key.Text == "+" || key.Text == "-":
		v.sign = signKey{before: v.shown, after: v.shown, time: time.Now()}
		if time.Since(sign.time) > signWindow { // otherwise it is one of several nudges
			v.sign.text = key.Text
		}
		return false
	case len(key.Text) != 1 || !strings.ContainsAny(key.Text, "0123456789.="):
		return false
	}
	if sign.text != "" && key.Text != "=" && v.shown == sign.after && time.Since(sign.time) < signWindow {
		if key.Text = sign.text + key.Text; v.shown != sign.before {
			v.session.Book.Undo()
			v.refresh()
		}
	}
	if v.startEntry() {
		v.entry.field.Set(key.Text)
		v.entry.original, v.entry.editing = "", key.Text == "="
	}
	return true
}

// typeOn handles a key during an entry. As in a spreadsheet, a key that does not edit the text accepts the entry and
// then does its usual action.
func (v *View) typeOn(key view.Key) bool {
	e := v.entry
	switch leaves := !e.editing && (key.Name == "left" || key.Name == "right"); {
	case key.Name == "esc", key.Name == "ctrl+c", key.Name == "ctrl+z":
		v.entry = nil
	case key.Name == "enter":
		v.commit()
	case !leaves && e.field.Type(key):
		e.refusal = ""
	default:
		return !v.commit()
	}
	return true
}

// commit accepts the entry, if there is one, and reports whether the cursor is free to move.
func (v *View) commit() bool {
	v.refresh()
	if e := v.entry; e != nil && (e.field.String() != e.original || !e.editing) {
		if err := e.accept(e.field.String()); err != nil {
			e.refusal = view.Sentence(err)
			return false
		}
	}
	v.entry = nil
	v.refresh()
	return true
}

// startEntry opens the selected cell or fare for typing, or says why it cannot be.
func (v *View) startEntry() bool {
	s, in := v.session, v.rows[v.row].input
	e := &entry{column: s.Selected, editing: true}
	switch {
	case v.inPanel && v.noLadder() != "":
		s.Warn(v.noLadder())
		return false
	case v.inPanel:
		fare := s.Result().Ladder[v.class]
		e.original = v.shown.Field(scenario.OptimalPrice).Entry(scenario.Number(fare.Price))
		e.hint = "Type a fare, or a change such as +10 or -10%. It holds for this scenario and market."
		e.accept = func(text string) error { return v.setFare(fare.Class, text) }
	case in == nil:
		s.Warn(v.notInput())
		return false
	default:
		cell := v.cell()
		if e.original = cell.Entry; e.original == "" {
			e.original = in.Entry(cell.Value)
		}
		e.hint = entryHints[in.Unit]
		e.accept = func(text string) error { return v.enter(in, text) }
	}
	e.field.Suggest(e.original)
	v.entry, v.anchor = e, nil
	return true
}

// enter warns when it reads 0.5 as 50%, since a percentage cell in Excel reads it as 0.5%.
func (v *View) enter(in *scenario.Input, text string) error {
	s, text := v.session, strings.TrimSpace(text)
	if err := s.Book.Enter(s.Selected, in.Name, text); err != nil {
		return err
	}
	x, err := table.ParseNumber(text)
	percentage := in.Unit == scenario.Share || in.Unit == scenario.Adjustment
	if err == nil && percentage && x != 0 && math.Abs(x) < 1 && !strings.Contains(text, "%") {
		s.Warn(fmt.Sprintf("%s was read as %s. For %[1]s%%, type the per cent sign.", text, in.Entry(scenario.Number(x))))
	}
	return nil
}

var entryHints = [...]string{
	scenario.Money:      "Type an amount, a change such as +10 or -10%, or a formula such as =base*1.2+5.",
	scenario.Share:      "Type a percentage such as 8%, or a formula such as =base+2%.",
	scenario.Adjustment: "Type a percentage such as +10% or -25%.",
	scenario.Quantity:   "Type a number, a change such as +10 or -10%, or a formula such as =base*2.",
	scenario.Count:      "Type a whole number, a change such as -7, or a formula such as =base-7.",
	scenario.Date:       "Type a date such as 2026-01-15 or 15 Jan, or days to move by, such as +7.",
	scenario.Clock:      "Type a time such as 07:30.",
	scenario.Label:      "Type the name, or enough of its start.",
}

func (v *View) notInput() string {
	switch r := v.rows[v.row]; {
	case r.input != nil:
		return ""
	case r.text != nil:
		return "Press enter to change this row."
	default:
		return r.label() + " is a result. Change an input, or press g to seek a value for it."
	}
}

// open does what Enter does on the selected cell.
func (v *View) open() {
	switch r := v.rows[v.row]; {
	case r.text != nil:
		r.text.edit(v.session)
	case r.name() == scenario.Warnings, r.name() == scenario.Notes:
		v.explainWarnings()
	case r.input == nil:
		v.seek()
	case r.input.Unit == scenario.Label:
		v.choose(r.input)
	default:
		v.startEntry()
	}
}

func (v *View) choose(in *scenario.Input) {
	s := v.session
	options := make([]widget.Option, len(in.Choices))
	for i, choice := range in.Choices {
		options[i] = widget.Option{Label: choice, Hint: in.Help}
	}
	widget.Choose(s, in.Label, options, slices.Index(in.Choices, v.cell().Value.Text), func(i int) {
		s.Failed(s.Book.Set(s.Selected, in.Name, scenario.Text(in.Choices[i])))
	})
}

// draw puts the entry in its cell, and lets a long one spread over the line.
func (e *entry) draw(cell, line canvas.Canvas) {
	x, _ := cell.Within(line)
	width := min(max(cell.W, canvas.Width(e.field.String())+2), line.W)
	x = min(x, line.W-width)
	e.place = line.Sub(x, 0, width, 1)
	e.place.Clear()
	if unicode.IsDigit(line.At(x-1, 0)) { // it would read as the start of the entry
		line.Sub(x-1, 0, 1, 1).Clear()
	}
	e.field.Draw(e.place)
}

// drawRefusal shows why an entry was refused, below the entry or, with no room there, above it.
func (e *entry) drawRefusal(c canvas.Canvas) {
	if e.refusal == "" {
		return
	}
	width := min(canvas.Width(e.refusal)+4, 56, c.W)
	height := len(canvas.Wrap(e.refusal, width-4)) + 2
	x, y := e.place.Within(c)
	if y++; y+height > c.H && y > c.H/2 {
		y = max(y-1-height, 0)
	}
	box := c.Sub(max(min(x-2, c.W-width), 0), y, width, height)
	box.Clear()
	box.Box("Not changed", false).Paragraph(0, e.refusal, c.Theme.Text)
	box.Restyle(c.Theme.Error)
}
