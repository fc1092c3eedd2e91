// Package datatable is the Table view: one result over one or two inputs, as numbers, lines or a heat map.
package datatable

import (
	"fmt"
	"math"
	"slices"

	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/chart"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
)

// A display is a way to show the table.
type display int

const (
	numbers display = iota // with the lines beside them, where there is room
	lines
	heatMap
)

// A View is the Table. The table's first input runs down the rows, and its second across the columns.
type View struct {
	session *view.Session
	display display
	held    string // the input that + and - adjust

	row          list.Cursor
	column, left int

	sheet    *scenario.Sheet // with selected, what the rest was made from
	selected int
	table    *scenario.Table
	err      error
	values   [][]float64 // by row and column; NaN where there is no number
	heat     chart.Heat
}

// New makes the view.
func New(s *view.Session) *View { return &View{session: s} }

// Title implements view.View.
func (v *View) Title() string { return "Table" }

func (v *View) refresh() {
	s := v.session
	if v.sheet == s.Book.Sheet && v.selected == s.Selected {
		return
	}
	v.sheet, v.selected = s.Book.Sheet, s.Selected
	spec := v.sheet.TableSpec()
	for _, name := range []string{v.held, scenario.Bidprice, scenario.Sensitivity, scenario.Alpha0} {
		if v.held = name; name != spec.X.Input && name != spec.Y.Input && v.sheet.Field(name) != nil {
			break
		}
	}
	if v.table, v.err = v.sheet.Table(s.Selected, spec); v.err != nil {
		return
	}
	v.values = make([][]float64, len(v.table.Xs))
	for row := range v.values {
		v.values[row] = slices.Repeat([]float64{math.NaN()}, len(v.table.Ys))
		for column, cells := range v.table.Cells {
			if cells[row].Known && v.table.Output.Unit != scenario.Label {
				v.values[row][column] = cells[row].Number
			}
		}
	}
	v.heat = chart.HeatOf(v.values)
	v.move(0, 0)
	if v.display == heatMap && v.table.Y == nil {
		v.display = numbers
	}
}

func (v *View) move(columns, rows int) {
	if v.err == nil {
		v.row.Move(rows, len(v.table.Xs))
		v.column = max(min(v.column+columns, len(v.table.Ys)-1), 0)
	}
}

// Draw implements view.Pane.
func (v *View) Draw(c canvas.Canvas) {
	v.refresh()
	name := v.sheet.Name(v.selected)
	if v.err != nil {
		inside := c.Box(name, true)
		inside.Paragraph(v.drawControls(inside)+1, view.Sentence(v.err), c.Theme.Error)
		return
	}
	inside := c.Box(v.table.Title+" · "+name, true)
	_, room := inside.SplitY(v.drawControls(inside) + min(inside.H/24, 1))
	switch v.display {
	case lines:
		v.drawLines(room)
	case heatMap:
		v.drawMap(room)
	default:
		v.drawNumbersAndLines(room)
		v.row.Scrollbar(c, len(v.table.Xs))
	}
}

func (v *View) drawNumbersAndLines(c canvas.Canvas) {
	const narrowestChart, lowestChart, gap = 32, 14, 2
	g := v.measure()
	width, height := g.width(len(v.table.Ys)), len(v.table.Xs)+gridFrame
	switch beside, below := c.W-width-gap, c.H-height-1; {
	case below >= lowestChart && below*c.W > beside*c.H:
		v.drawLines(c.Sub(0, height+1, c.W, below))
		c = c.Sub(0, 0, c.W, height)
	case beside >= narrowestChart:
		v.drawLines(c.Sub(width+gap, 0, beside, c.H))
		c = c.Sub(0, 0, width, c.H)
	}
	v.drawNumbers(c, g)
}

// Hint implements view.Pane.
func (v *View) Hint() string {
	v.refresh()
	if v.err != nil {
		return "Change the table, or press p for a ready-made one."
	}
	t, cell := v.table, v.table.Cells[v.column][v.row.At]
	place := t.X.Label + " " + t.X.Format(t.Xs[v.row.At])
	if t.Y != nil {
		place += ", " + t.Y.Label + " " + t.Y.Format(t.Ys[v.column])
	}
	switch {
	case cell.Err != nil:
		return view.Sentence(cell.Err)
	case cell.Doubtful:
		return fmt.Sprintf("%s: %s, but the data do not support it.", place, t.Output.Format(cell.Value))
	}
	return fmt.Sprintf("%s: %s %s", place, t.Output.Label, t.Output.Format(cell.Value))
}
