package export

import (
	"cmp"
	"regexp"
	"slices"
	"sync"

	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// pageColumns is how many columns a sheet's notes run across, at the least.
const pageColumns = 9

// startValues begins a sheet whose numbers need the model, and so are plain values.
func (c *scenarioColumn) startValues(name, title, note string, columns int) *sheet.Sheet {
	s := &sheet.Sheet{Name: name}
	s.Append(sheet.Text(title).As(sheet.Title))
	s.Paragraph(sheet.Text(c.title()+". "+note+" These values need the model, so they do not follow the inputs.").As(sheet.Note), columns)
	s.Paragraph(c.asExported(), columns)
	return s
}

func heading(text string) sheet.Cell {
	return sheet.Text(text).As(sheet.Header).Aligned(sheet.Right).Wrapped()
}

// dataTable has one input down the side and the other across the top. It is nil when the scenario has no price.
func (w *workbook) dataTable() *sheet.Sheet {
	c := w.columns[w.selected]
	if c.Err != nil {
		return nil
	}
	t, err := w.state.Table(w.selected, w.state.TableSpec())
	if err != nil {
		return c.startValues("Table", "Data table", "The table could not be worked out: "+err.Error(), pageColumns)
	}
	s := c.startValues("Table", t.Title, "Grey values lie outside the data.", max(len(t.Ys)+1, pageColumns))
	header := []sheet.Cell{heading(t.X.Label), heading(t.Output.Label)}
	if t.Y != nil {
		header = header[:1]
		for _, y := range t.Ys { // a hyphen would let a line break between the sign and its number
			header = append(header, heading(t.Y.Label+" "+minusSign().ReplaceAllString(t.Y.Format(y), "−$1")))
		}
	}
	top := s.Append(header...)
	for i, x := range t.Xs {
		cells := []sheet.Cell{valueCell(&t.X.Field, x).As(sheet.Key).Aligned(sheet.Right)}
		for _, row := range t.Cells {
			cells = append(cells, tableCell(t.Output, row[i]))
		}
		s.Append(cells...)
	}
	s.Freeze(top, 0)
	s.Landscape = true
	if len(t.Ys) > sheet.Colours {
		s.PagesWide = len(t.Ys)/20 + 1
	}
	if t.Output.Unit != scenario.Label {
		s.HeatMaps = []sheet.Range{{First: sheet.At{Row: top + 1, Column: 2}, Last: sheet.At{Row: s.Rows(), Column: len(header)}}}
		if len(t.Ys) <= sheet.Colours {
			s.Landscape = false
			placeBeside(s, len(header), tableChart(s, t, top))
		}
	}
	return s
}

var minusSign = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^-([0-9])`) })

func tableCell(output *scenario.Field, cell scenario.TableCell) sheet.Cell {
	shown := valueCell(output, cell.Value).As(sheet.Body)
	if cell.Err != nil {
		shown = sheet.Text("no price")
	}
	if cell.Doubtful || cell.Err != nil {
		shown = shown.As(sheet.Quiet)
	}
	return shown.Aligned(sheet.Right)
}

// placeBeside stacks charts to the right of a long table, under its frozen header.
func placeBeside(s *sheet.Sheet, columns int, charts ...sheet.Chart) {
	const width = 560
	for i, chart := range charts {
		chart.Row, chart.Left = s.PrintedHeader+2+i*chartRows, s.Pixels(columns)+sheet.PixelsPerRow
		chart.Width, chart.Height = width, (chartRows-1)*sheet.PixelsPerRow
		s.Charts = append(s.Charts, chart)
	}
}

func tableChart(s *sheet.Sheet, t *scenario.Table, top int) sheet.Chart {
	chart := sheet.Chart{Title: t.Title, XTitle: t.X.Label, YTitle: t.Output.Label, Data: s}
	for i := range t.Ys {
		chart.Series = append(chart.Series, series(top, len(t.Xs), 1, i+2, i, sheet.Solid))
	}
	if t.X.Unit == scenario.Label {
		chart.Kind = sheet.Columns
		return chart
	}
	byNumber := func(a, b scenario.Value) int { return cmp.Compare(a.Number, b.Number) }
	fitAxis(&chart, t.X.Unit, slices.MinFunc(t.Xs, byNumber).Number, slices.MaxFunc(t.Xs, byNumber).Number)
	return chart
}

// series draws one column of a table against another, and takes its name from the header.
func series(header, points, x, y, colour int, stroke sheet.Stroke) sheet.Series {
	return sheet.Series{
		Name: sheet.At{Row: header, Column: y}, Colour: colour, Stroke: stroke,
		X: sheet.Down(sheet.At{Row: header + 1, Column: x}, points), Y: sheet.Down(sheet.At{Row: header + 1, Column: y}, points),
	}
}
