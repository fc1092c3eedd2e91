package sheet

import (
	"iter"
	"strings"
)

// MostRows is the most that a sheet can have.
const MostRows = 1 << 20

// A Sheet is one tab of a workbook. Its cells can be set in any order.
type Sheet struct {
	Name   string
	Hidden bool
	// PrintedHeader is the row that every printed page repeats, along with the frozen columns.
	PrintedHeader int
	// Landscape turns the paper. A sheet is printed PagesWide pages wide, or one, and PagesTall, or as it needs.
	Landscape            bool
	PagesWide, PagesTall int

	// Filter is a table, with its header, that gets buttons to filter and sort it. The zero Range is none.
	Filter Range

	Rules      []Rule
	Conditions []Condition
	HeatMaps   []Range
	Charts     []Chart

	frozen At
	rows   []row
	widths map[int]float64
	merges []Range
}

type row struct {
	cells   []Cell
	folded  bool
	newPage bool
	lines   int
}

// A Rule limits what can be typed into cells, and says what they are for.
type Rule struct {
	Cells       Range
	Title, Help string
	// An entry must be one of Choices or, when there are none, a number from Min to Max.
	Choices  []string
	Min, Max float64
	Refusal  string
	// OnlyWarn shows the Refusal for any entry, and lets the entry stand.
	OnlyWarn bool
}

// A Condition accents cells while its Formula, written for the first of them, is true.
type Condition struct {
	Cells   Range
	Formula string
	Accent  Accent
}

func (s *Sheet) row(number int) *row {
	for len(s.rows) < number {
		s.rows = append(s.rows, row{})
	}
	return &s.rows[number-1]
}

// Set puts cells side by side, starting at a place.
func (s *Sheet) Set(first At, cells ...Cell) {
	r := s.row(first.Row)
	for len(r.cells) < first.Column-1+len(cells) {
		r.cells = append(r.cells, Cell{})
	}
	copy(r.cells[first.Column-1:], cells)
}

// Get returns the cell at a place. Outside the sheet that is empty.
func (s *Sheet) Get(at At) Cell {
	if at.Row < 1 || at.Column < 1 || at.Row > len(s.rows) || at.Column > len(s.rows[at.Row-1].cells) {
		return Cell{}
	}
	return s.rows[at.Row-1].cells[at.Column-1]
}

// Cells yields the cells that hold something, row by row.
func (s *Sheet) Cells() iter.Seq2[At, Cell] {
	return func(yield func(At, Cell) bool) {
		for i, r := range s.rows {
			for j, c := range r.cells {
				if !c.Empty() && !yield(At{i + 1, j + 1}, c) {
					return
				}
			}
		}
	}
}

// Rows is the number of the last row in use.
func (s *Sheet) Rows() int { return len(s.rows) }

// Append adds a row below the last, and returns its number.
func (s *Sheet) Append(cells ...Cell) int {
	s.Set(At{len(s.rows) + 1, 1}, cells...)
	return len(s.rows)
}

// Span puts text across several cells of a row, and over as many lines as it needs.
func (s *Sheet) Span(cells Range, c Cell) {
	s.Set(cells.First, c.Wrapped())
	s.merges = append(s.merges, cells)
}

// Paragraph adds a row of text that spans so many columns.
func (s *Sheet) Paragraph(c Cell, columns int) { s.Span(Across(At{len(s.rows) + 1, 1}, columns), c) }

// Freeze keeps the rows down to a header in view, and so many columns. It makes the header the printed one too.
func (s *Sheet) Freeze(header, columns int) { s.frozen, s.PrintedHeader = At{header, columns}, header }

// KeepRoom makes a row at least so many lines tall, for text that a formula can lengthen.
func (s *Sheet) KeepRoom(number, lines int) { s.row(number).lines = lines }

// Fold puts a row into a collapsed group, which the reader can open. It is not printed.
func (s *Sheet) Fold(number int) { s.row(number).folded = true }

// BreakPage starts a printed page at a row.
func (s *Sheet) BreakPage(number int) { s.row(number).newPage = true }

// SetWidth sets a column's width in characters. Other columns fit what they hold.
func (s *Sheet) SetWidth(column int, width float64) {
	if s.widths == nil {
		s.widths = make(map[int]float64)
	}
	s.widths[column] = width
}

// Ref is how another sheet refers to a cell or range of this one.
func (s *Sheet) Ref(cells string) string {
	if strings.Trim(s.Name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz") == "" && len(s.Name) > len("XFD") {
		return s.Name + "!" + cells
	}
	return "'" + strings.ReplaceAll(s.Name, "'", "''") + "'!" + cells
}

// Link is a cell for another sheet that shows a cell of this one.
func (s *Sheet) Link(at At) Cell {
	c := s.Get(at)
	c.Style = Style{Format: c.Style.Format}
	if c.Style.Format == TextFormat {
		c.Style.Format = "" // Excel would show the formula itself once it was edited
	}
	return c.From(s.Ref(at.Pinned()))
}
