package sheet

import (
	"errors"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx"
)

// move shifts the cursor, over headings, and drops any range.
func (v *View) move(dx, dy int) {
	s := v.session
	v.anchor, s.Selected = nil, max(min(s.Selected+dx, s.Book.Len()-1), 0)
	to := max(min(v.row+dy, len(v.rows)-1), 1)
	if v.rows[to].heading != "" {
		to += max(min(dy, 1), -1)
	}
	v.row, v.sign = to, signKey{}
}

// extend moves the cursor, and keeps the corner where the range began.
func (v *View) extend(dx, dy int) {
	anchor := v.anchor
	if anchor == nil {
		anchor = &place{v.row, v.session.Selected}
	}
	v.move(dx, dy)
	v.anchor = anchor
}

// click selects a cell or, when it is selected already, acts on it.
func (v *View) click(at place, again func()) {
	selected := at == place{v.row, v.session.Selected} && !v.inPanel
	if selected && v.entry != nil {
		return
	}
	name := v.rows[at.row].name() // accepting an entry can add rows
	if !v.commit() {
		return
	}
	v.GoTo(name)
	v.session.Selected, v.sign = at.column, signKey{}
	if selected && again != nil {
		again()
	}
}

// corners are the first and the last cell of the range, which is the cursor's cell when there is no other.
func (v *View) corners() (first, last place) {
	cursor := place{v.row, v.session.Selected}
	if v.anchor == nil {
		return cursor, cursor
	}
	return place{min(cursor.row, v.anchor.row), min(cursor.column, v.anchor.column)},
		place{max(cursor.row, v.anchor.row), max(cursor.column, v.anchor.column)}
}

func (v *View) inRange(at place) bool {
	first, last := v.corners()
	return first.row <= at.row && at.row <= last.row && first.column <= at.column && at.column <= last.column
}

// eachInput changes every input in the range, as one step to undo.
func (v *View) eachInput(what string, change func(i int, input string) error) {
	s := v.session
	if v.anchor == nil {
		s.Failed(change(s.Selected, v.rows[v.row].name()))
		return
	}
	first, last := v.corners()
	s.Failed(s.Book.Together(scenario.Edit{What: what, Scenario: s.Selected}, func() error {
		for _, i := range span(first.column, last.column) {
			for _, r := range v.rows[first.row : last.row+1] {
				if r.input == nil {
					continue
				}
				if err := change(i, r.name()); err != nil {
					return err
				}
			}
		}
		return nil
	}))
	anchor := v.anchor
	v.refresh()
	v.anchor = &place{min(anchor.row, len(v.rows)-1), anchor.column}
}

func span(first, last int) (places []int) {
	for i := first; i <= last; i++ {
		places = append(places, i)
	}
	return places
}

func (v *View) nudge(steps int, big bool) {
	book := v.session.Book
	withBaseline := v.inRange(place{v.row, book.Baseline()})
	v.eachInput("adjust the selected cells", func(i int, input string) error {
		if cell := book.Cell(i, input); withBaseline && i != book.Baseline() && (cell.Entry == "" || cell.Formula) {
			return nil // it moves with the baseline
		}
		return book.Nudge(i, input, steps, big)
	})
	v.sign.after = book.Sheet
}

func (v *View) reset() {
	if s, text := v.session, v.rows[v.row].text; text != nil && v.anchor == nil {
		s.Failed(text.reset(s.Book, s.Selected))
		return
	}
	v.eachInput("reset the selected cells", func(i int, input string) error { return v.session.Book.Set(i, input, scenario.Value{}) })
}

func (v *View) copyRange() {
	first, last := v.corners()
	v.copyCells(first, last, false)
}

func (v *View) copyAll() { v.copyCells(place{}, place{len(v.rows) - 1, v.shown.Len() - 1}, true) }

func (v *View) copyCells(first, last place, headings bool) {
	var names []string
	for _, r := range v.rows[first.row : last.row+1] {
		if r.field != nil {
			names = append(names, r.name())
		}
	}
	columns := span(first.column, last.column)
	if v.session.Clipboard = v.shown.Copy(columns, names, headings); v.session.Clipboard == "" {
		v.session.Warn("There is no value here to copy.")
		return
	}
	v.anchor = nil
	v.session.Say("Copied " + numfmt.Count(len(names)*len(columns), "cell") + ", ready to paste into a spreadsheet.")
}

// paste enters cells from the cursor on. Text that is not cells may be a ladder.
func (v *View) paste(text string) {
	s := v.session
	refusal := errors.New("the paste is not a fare ladder. Copy classes and their fares, or paste values on an input's cell.")
	onInput := v.rows[v.row].input != nil && !v.inPanel
	if onInput {
		var names []string
		for _, r := range v.rows[v.row:] {
			if r.input != nil {
				names = append(names, r.name())
			}
		}
		if refusal = s.Book.Paste(s.Selected, names, s.Decimal.FromPaste(text)); refusal == nil {
			s.Say("Pasted. Press u to undo.")
			return
		}
	}
	reading, err := xlsx.PasteLadders(text, v.reading)
	if errors.Is(err, xlsx.ErrNoLadder) {
		err = refusal
	}
	switch {
	case s.Failed(err):
	case onInput && numbered(reading.Ladders[0].Ladder):
		// Numbers without classes are probably cell values. A ladder preview would hide the error in them.
		s.Failed(refusal)
		s.Message.Text += " If these are fares, press p and paste them there."
	default:
		p := openPreview(s, "the paste", reading)
		p.forOne = v.inPanel && p.own() != nil
	}
}

// numbered reports whether a ladder was read without classes, and so has #1, #2 and so on.
func numbered(ladder pricing.Ladder) bool {
	return !slices.ContainsFunc(ladder, func(f pricing.Fare) bool { return !strings.HasPrefix(f.Class, "#") })
}
