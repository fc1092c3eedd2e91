// Package rolepicker is the dialog that shows a table's first rows, and lets the user say which column plays which role.
package rolepicker

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"

	"farebench/internal/phrase"
	"farebench/internal/safetext"
	"farebench/internal/workspace"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

const (
	shownRows    = 6
	widestColumn = 22
	gap          = 2
)

type picker struct {
	session        *view.Session
	table          *workspace.Unmatched
	failure        error
	accept, cancel func()
	cursor, first  int // columns
}

// Open shows the dialog, which changes table.Picked. The failure is that of the roles picked before, or nil.
// The dialog closes itself before it calls accept or cancel.
func Open(s *view.Session, table *workspace.Unmatched, failure error, accept, cancel func()) {
	s.Open(&picker{session: s, table: table, failure: failure, accept: accept, cancel: cancel, cursor: max(slices.Index(table.Picked, ""), 0)})
}

func (p *picker) introduction() string {
	if p.failure != nil {
		return "These roles did not work. " + view.Sentence(p.failure)
	}
	return "The headers do not say what each column holds. Give a role to those that you need. " +
		"A price and bookings are enough; a market and dates make a better model."
}

func (p *picker) Draw(c canvas.Canvas) {
	const mostLines, narrowest = 4, 72
	widths, total := p.widths()
	w := min(max(total, narrowest), c.W-4)
	rows := min(len(p.table.Rows), shownRows)
	above := min(len(canvas.Wrap(p.introduction(), w)), mostLines)
	below := min(len(canvas.Wrap(p.status(), w)), mostLines)
	inside := widget.Window(c, "Columns of "+filepath.Base(p.table.Path), w, above+rows+below+5)
	top, rest := inside.SplitY(min(above, inside.H/3))
	grid, bottom := rest.SplitY(rest.H - min(below, rest.H/3))
	introStyle, statusStyle := c.Theme.Text, c.Theme.Up
	if p.failure != nil {
		introStyle = c.Theme.Error
	}
	if p.table.Lacks() != nil {
		statusStyle = c.Theme.Warning
	}
	top.Paragraph(0, p.introduction(), introStyle)
	p.drawGrid(grid.Sub(0, 1, grid.W, grid.H-1), widths)
	bottom.Paragraph(0, p.status(), statusStyle)
}

func (p *picker) status() string {
	if lacks := p.table.Lacks(); lacks != nil {
		return "Still needed: a column for " + phrase.List(lacks, "or") + "."
	}
	return "Press o to open it. In a command: " + safetext.Line(cmp.Or(p.table.Flags(), "no flag"))
}

func (p *picker) cell(row, column int) string {
	if cells := p.table.Rows[row]; column < len(cells) {
		return safetext.Line(cells[column])
	}
	return ""
}

func (p *picker) header(column int) string { return safetext.Line(p.table.Headers[column]) }

func (p *picker) widths() (widths []int, total int) {
	for column, name := range p.table.Picked {
		w := max(canvas.Width(p.header(column)), len(role{name: name}.label()))
		for row := range min(len(p.table.Rows), shownRows) {
			w = max(w, canvas.Width(p.cell(row, column)))
		}
		widths = append(widths, min(w, widestColumn))
		total += widths[column] + gap
	}
	return widths, total
}

// drawGrid draws the roles, the headers and the rows, scrolled so that the cursor's column is whole.
func (p *picker) drawGrid(c canvas.Canvas, widths []int) {
	p.first = min(p.first, p.cursor)
	for p.first < p.cursor && spanOf(widths[p.first:p.cursor+1]) > c.W {
		p.first++
	}
	c.OnWheel(func(dx, dy int) { p.move(dx + dy) })
	grid, note := c.SplitY(c.H - 1)
	x, column := 0, p.first
	for ; column < len(widths) && (column == p.first || x+widths[column] <= c.W); column++ {
		p.drawColumn(grid.Sub(x, 0, widths[column], grid.H), column)
		x += widths[column] + gap
	}
	if p.first > 0 || column < len(widths) {
		note.Right(note.W, 0, fmt.Sprintf("columns %d to %d of %d", p.first+1, column, len(widths)), c.Theme.Dim)
	}
}

func spanOf(widths []int) (span int) {
	for _, w := range widths {
		span += w + gap
	}
	return span - gap
}

func (p *picker) drawColumn(c canvas.Canvas, column int) {
	name := p.table.Picked[column]
	roleStyle, cellStyle := c.Theme.Input, c.Theme.Text
	if name == "" {
		roleStyle, cellStyle = c.Theme.Dim, c.Theme.Dim
	}
	c.Text(0, 0, role{name: name}.label(), roleStyle)
	c.Text(0, 1, canvas.Clip(p.header(column), c.W), c.Theme.Heading)
	for row := range min(len(p.table.Rows), shownRows) {
		c.Text(0, 2+row, canvas.Clip(p.cell(row, column), c.W), cellStyle)
	}
	if column == p.cursor {
		c.Row(0).Restyle(c.Theme.Cursor)
	}
	c.OnClick(func(int, int) {
		p.cursor = column
		p.session.Press(p.Keys(), view.Key{Name: "enter"})
	})
}

func (p *picker) move(by int) { p.cursor = max(min(p.cursor+by, len(p.table.Headers)-1), 0) }

func (p *picker) Keys() []view.Binding {
	choose := view.Binding{Keys: []string{"enter", "space"}, Short: "choose its role", Do: p.chooseRole}
	if header := p.table.Headers[p.cursor]; header == "" || slices.Index(p.table.Headers, header) < p.cursor || slices.Contains(p.table.Headers[p.cursor+1:], header) {
		choose.Off = "This column has no header of its own. Give it one in the file."
	}
	open := view.Binding{Keys: []string{"o"}, Short: "open", Do: p.closing(p.accept), Deliberate: true}
	if p.table.Lacks() != nil {
		open.Off = p.status()
	}
	return []view.Binding{
		view.Pair("←→", "column", "", p.move, "left", "right"), view.Pair("", "", "", p.move, "h", "l"), view.Pair("", "", "", p.move, "shift+tab", "tab"),
		choose, open,
		{Keys: []string{"delete", "backspace"}, Label: "del", Short: unused, Do: func() { p.table.Pick(p.cursor, "") }},
		{Keys: []string{"esc", "q"}, Short: "cancel", Do: p.closing(p.cancel)},
	}
}

func (p *picker) closing(then func()) func() {
	return func() {
		p.session.Close(p)
		then()
	}
}

func (p *picker) chooseRole() {
	options := make([]widget.Option, len(roles))
	for i, r := range roles {
		options[i] = widget.Option{Label: r.label(), Detail: r.meaning}
		if other := slices.Index(p.table.Picked, r.name); r.name != "" && other >= 0 && other != p.cursor {
			options[i].Hint = fmt.Sprintf("Column %q has this role now, and would lose it.", p.header(other))
		}
	}
	selected := slices.IndexFunc(roles, func(r role) bool { return r.name == p.table.Picked[p.cursor] })
	widget.Choose(p.session, "Role of "+p.header(p.cursor), options, max(selected, 0), func(i int) {
		p.table.Pick(p.cursor, roles[i].name)
		if next := slices.Index(p.table.Picked[p.cursor+1:], ""); next >= 0 {
			p.cursor += next + 1
		}
	})
}

func (p *picker) Hint() string {
	name := p.table.Picked[p.cursor]
	if at := slices.IndexFunc(roles, func(r role) bool { return r.name == name }); at >= 0 {
		return fmt.Sprintf("%q: %s.", p.header(p.cursor), roles[at].meaning)
	}
	return ""
}
