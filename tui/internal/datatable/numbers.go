package datatable

import (
	"fmt"
	"slices"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
)

// gridFrame is the lines of the grid that are not rows: two of headers, and the key.
const gridFrame = 3

const longestLabel = 18

// A grid is the widths of the row labels, and of each cell with its shade and its mark.
type grid struct{ label, cell int }

func (g grid) width(columns int) int { return g.label + columns*g.cell }

func widest(f *scenario.Field, values []scenario.Value) (width int) {
	for _, value := range values {
		width = max(width, canvas.Width(f.Fit(value, longestLabel)))
	}
	return width
}

func (v *View) measure() grid {
	t := v.table
	g := grid{label: max(widest(&t.X.Field, t.Xs), min(canvas.Width(t.X.Label), longestLabel)) + 2}
	// Writing out every cell would cost more than working it out, and the longest are at the ends.
	samples := []scenario.Value{scenario.Number(v.heat.Low), scenario.Number(v.heat.High)}
	for _, cells := range t.Cells {
		samples = append(samples, cells[0].Value, cells[len(cells)-1].Value)
	}
	for _, value := range samples {
		g.cell = max(g.cell, canvas.Width(v.write(value, longestLabel))+3)
	}
	if t.Y != nil {
		g.cell = max(g.cell, widest(&t.Y.Field, t.Ys)+2)
	} else {
		g.cell = max(g.cell, canvas.Width(t.Output.Label)+2)
	}
	return g
}

func (v *View) drawNumbers(c canvas.Canvas, g grid) {
	t, style := v.table, c.Theme
	shown := min(max((c.W-g.label)/g.cell, 1), len(t.Ys))
	v.left = canvas.Reveal(v.left, v.column, shown, len(t.Ys))
	c = c.Sub(0, 0, g.width(shown), min(c.H, len(t.Xs)+gridFrame))

	c.Sub(1, 1, g.label-2, 1).Text(0, 0, t.X.Label, style.Heading)
	if top := c.Sub(g.label+1, 0, c.W, 1); t.Y == nil {
		c.Right(c.W-1, 1, t.Output.Label, style.Heading)
	} else if end := top.Text(0, 0, t.Y.Label, style.Heading); shown < len(t.Ys) {
		top.Sub(end+1, 0, top.W-end-2, 1).Right(top.W, 0, fmt.Sprintf("◂ %d to %d of %d ▸", v.left+1, v.left+shown, len(t.Ys)), style.Dim)
	}
	for k := 0; k < shown && t.Y != nil; k++ {
		header := style.Dim
		if v.left+k == v.column {
			header = style.Text.Strong()
		}
		c.Number(g.width(k), 1, g.cell-1, t.Y.Fit(t.Ys[v.left+k], g.cell-2), header)
	}

	body := c.Sub(0, 2, c.W, c.H-gridFrame)
	v.row.Draw(body, len(t.Xs), func(line canvas.Canvas, row int) {
		label := style.Dim
		if row == v.row.At {
			label = style.Text.Strong()
		}
		line.Number(1, 0, g.label-2, t.X.Fit(t.Xs[row], g.label-2), label)
		for k := range shown {
			v.drawCell(line.Sub(g.width(k), 0, g.cell, 1), row, v.left+k)
		}
	})
	body.OnWheel(func(dx, dy int) { v.move(dx, 3*dy) })
	v.drawKey(c.Row(c.H - 1))
}

func (v *View) drawCell(c canvas.Canvas, row, column int) {
	cell := v.table.Cells[column][row]
	shade, style := v.heat.Cell(c.Theme, v.values[row][column])
	if shade != ' ' {
		style = c.Theme.Text
	}
	c.Fill(' ', style)
	c.Set(0, 0, shade, style)
	c.Number(2, 0, c.W-3, v.write(cell.Value, c.W-3), style)
	if cell.Doubtful || cell.Err != nil {
		c.Set(c.W-1, 0, '!', style)
	}
	if row == v.row.At && column == v.column {
		c.Set(1, 0, '▸', style)
		c.Restyle(c.Theme.Cursor)
	}
	c.OnClick(func(int, int) { v.row.At, v.column = row, column })
}

func (v *View) drawKey(line canvas.Canvas) {
	line.Clear() // in a low window it is also the line of the column labels
	doubtful := slices.ContainsFunc(v.table.Cells, func(cells []scenario.TableCell) bool {
		return slices.ContainsFunc(cells, func(c scenario.TableCell) bool { return c.Doubtful })
	})
	if doubtful {
		_, line = line.SplitX(line.Text(1, 0, "! beyond the data", line.Theme.Warning) + 2)
	}
	v.heat.Key(line, v.write(scenario.Number(v.heat.Low), longestLabel), v.write(scenario.Number(v.heat.High), longestLabel))
}

// write gives all of a table's quantities the same decimals, so that their points line up.
func (v *View) write(value scenario.Value, width int) string {
	output := v.table.Output
	if output.Unit != scenario.Quantity || !value.Known {
		return output.Fit(value, width)
	}
	return numfmt.Fit(value.Number, max(output.Decimals, min(numfmt.DecimalsFor(max(-v.heat.Low, v.heat.High), 3), 9)), width)
}
