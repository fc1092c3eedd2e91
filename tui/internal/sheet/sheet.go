// Package sheet is the Sheet view: scenarios as columns, beside a panel that explains the selected one.
package sheet

import (
	"cmp"
	"strings"

	"farebench/internal/phrase"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
	"farebench/xlsx"
)

// Title names the view.
const Title = "Sheet"

// A View is the Sheet. Its cursor's column is the session's selected scenario.
type View struct {
	// OpenFares opens the page that reviews and designs the ladder.
	OpenFares func()

	session *view.Session
	reading xlsx.LadderOptions

	shown *scenario.Sheet // what rows was made from
	rows  []row
	row   int
	// anchor is the far corner of a range of cells, or nil.
	anchor      *place
	top, left   int
	page        int
	hideChanges bool
	seats       seatResults

	inPanel         bool // the panel has the focus
	class, topClass int

	entry *entry
	sign  signKey
}

type place struct{ row, column int }

// New makes the view. Pasted ladders are read with the given options.
func New(s *view.Session, reading xlsx.LadderOptions) *View {
	v := &View{session: s, reading: reading}
	v.GoTo(scenario.Bidprice)
	return v
}

// Title implements view.View.
func (v *View) Title() string { return Title }

// GoTo puts the cursor on the row of an input or a result, if there is one.
func (v *View) GoTo(name string) {
	v.refresh()
	if at := find(v.rows, name); at >= 0 {
		v.row, v.anchor, v.inPanel = at, nil, false
	}
}

// refresh follows changes to the book, which other views and undo make too.
func (v *View) refresh() {
	s := v.session
	if v.shown != s.Book.Sheet {
		rows := listRows(s.Book.Sheet)
		if v.rows != nil {
			if v.row = find(rows, v.rows[v.row].name()); v.row < 0 {
				v.row = find(rows, scenario.Bidprice)
			}
		}
		v.shown, v.rows, v.anchor, v.entry = s.Book.Sheet, rows, nil, nil
	}
	if v.entry != nil && v.entry.column != s.Selected {
		v.entry = nil
	}
	v.class = max(min(v.class, len(ladderOf(s.Result()))-1), 0)
}

const (
	narrowestPanel, widestPanel, usualGrid = 40, 64, 80
	wholePanelHeight                       = 34 // both curves over a ladder of twelve classes
)

// Draw implements view.Pane. The panel takes what the scenarios leave; in a small window it takes all
// the room while it has the focus.
func (v *View) Draw(c canvas.Canvas) {
	v.refresh()
	layout := v.measure(c.W)
	wanted := layout.widthFor(v.shown.Len() - 1)
	roomy := c.W >= usualGrid+narrowestPanel
	switch {
	case v.inPanel && (!roomy || c.H < wholePanelHeight):
		v.drawPanel(c)
	case c.H >= 16 && (roomy || c.W >= wanted+narrowestPanel):
		width := min(wanted, c.W-narrowestPanel)
		if roomy {
			share := min(c.W*2/5, widestPanel, c.W-usualGrid)
			width = min(c.W-share, max(wanted, layout.widthFor(2)))
		}
		grid, panel := c.SplitX(width)
		v.drawPanel(panel)
		v.drawGrid(grid, layout, false)
	default:
		v.drawGrid(c, layout, true)
	}
	if v.entry != nil {
		v.entry.drawRefusal(c)
	}
}

// Hint implements view.Pane.
func (v *View) Hint() string {
	v.refresh()
	r, current := v.session.Result(), v.rows[v.row]
	switch {
	case v.entry != nil:
		return v.entry.hint
	case v.inPanel:
		return v.ladderHint()
	case current.text != nil:
		return cmp.Or(current.text.of(v.shown, v.session.Selected), current.text.help)
	case r.Err != nil && (current.input == nil || v.cell().Err != nil):
		return view.Sentence(cmp.Or(v.cell().Err, r.Err))
	case current.name() == scenario.Warnings && len(r.Warnings()) > 0:
		return "Warning: " + current.field.Of(r).Text + "."
	case current.name() == scenario.Notes && len(r.Notes()) > 0:
		return notesOf(r) + " Enter explains."
	case current.name() == scenario.Warnings && len(v.session.FitNotices()) > 0:
		return "The fit left notes on how far to trust its prices. Enter shows them."
	case current.name() == scenario.Sensitivity && r.Err == nil:
		return "More sensitive: fewer bookings above the pivot, " + v.money(r.Demand.ReferencePrice()) + ", and more below it."
	case current.slow && v.seats.has(v.session, v.session.Selected):
		if _, err := r.Seats(); err != nil {
			return view.Sentence(err)
		}
	}
	return current.field.Help
}

func (v *View) cell() scenario.Cell { return v.shown.Cell(v.session.Selected, v.rows[v.row].name()) }

// notesOf writes a result's notes as sentences.
func notesOf(r *scenario.Result) string {
	var sentences []string
	for _, note := range r.Notes() {
		sentences = append(sentences, phrase.Capitalised(note.String())+".")
	}
	return strings.Join(sentences, " ")
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

// money writes an amount in the model's currency.
func (v *View) money(amount float64) string {
	return v.shown.Field(scenario.OptimalPrice).Format(scenario.Number(amount))
}

// show formats one of the selected scenario's results.
func (v *View) show(name string) string {
	return v.shown.Field(name).Format(v.session.Result().Value(name))
}
