package sheet

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"
)

// Widths are in characters and heights in points, as in Excel.
const (
	narrowestColumn = 10
	widestColumn    = 48
	widestWrapped   = 34
	padding         = 2
	rowHeight       = 18
	tallestRow      = 409
)

// columnWidths fits each column to its table cells. Titles and notes run on into their neighbours.
func (s *Sheet) columnWidths() []float64 {
	var widths []float64
	for _, r := range s.rows {
		for len(widths) < len(r.cells) {
			widths = append(widths, narrowestColumn)
		}
		for i, c := range r.cells {
			if c.Style.Look >= Header && !r.folded {
				widths[i] = max(widths[i], min(math.Ceil(c.width())+padding, widestColumn))
			}
		}
	}
	for column, width := range s.widths {
		for len(widths) < column {
			widths = append(widths, narrowestColumn)
		}
		widths[column-1] = width
	}
	return widths
}

func (c Cell) width() float64 {
	switch {
	case c.IsNumber && c.Style.Format == DateFormat:
		return float64(len("Wed 30 Sep 2026"))
	case c.IsNumber && c.Style.Format == TimeFormat:
		return float64(len("07:30"))
	case c.IsNumber:
		shown, _, _ := strings.Cut(c.Style.Format, ";")
		_, decimals, _ := strings.Cut(shown, ".")
		digits := len(strconv.FormatFloat(c.Number, 'f', 0, 64))
		// Two extra characters, so that a sign or a tenfold rise does not turn the number into ####.
		return float64(digits + digits/3 + 1 + len(decimals) + 2)
	case c.Style.Wrap && c.Style.Look == Header:
		return longestWord(c.Text) + 1
	case c.Style.Wrap:
		return min(float64(ansi.StringWidth(c.Text)), widestWrapped)
	default:
		return float64(ansi.StringWidth(c.Text)) * 1.05
	}
}

func longestWord(text string) float64 {
	longest := 0
	for word := range strings.FieldsSeq(text) {
		longest = max(longest, ansi.StringWidth(word))
	}
	return float64(longest)
}

// height makes room for a row's wrapped text, which Excel does not do on opening a file, and never for merged cells.
func (s *Sheet) height(number int, widths []float64) float64 {
	height := float64(rowHeight)
	for i, c := range s.rows[number-1].cells {
		p, lines := paints[c.Style.Look], 1
		if c.Style.Wrap {
			room := widths[i]
			if m := slices.IndexFunc(s.merges, func(r Range) bool { return r.First == At{number, i + 1} }); m >= 0 {
				room = sum(widths, i, s.merges[m].Last.Column)
			}
			room = (room - padding) * paints[Plain].size / p.size
			lines = strings.Count(ansi.Wrap(c.Text, max(int(room), 1), ""), "\n") + 1
			lines = max(lines, s.rows[number-1].lines)
		}
		height = max(height, math.Ceil(float64(lines)*p.size*1.3+3))
	}
	return min(height, tallestRow)
}

// sum adds the widths of a range of columns. The range excludes its first bound and includes its last.
func sum(widths []float64, skip, last int) float64 {
	total := 0.0
	for i := skip; i < last; i++ {
		if i < len(widths) {
			total += widths[i]
		} else {
			total += narrowestColumn
		}
	}
	return total
}

// Charts are sized in pixels, from which excelize finds the cells that anchor their corners.
const (
	PixelsPerRow       = 22 // of an empty row
	pixelsPerCharacter = 8
)

// Pixels is the width of the sheet's first so many columns, as they are now.
func (s *Sheet) Pixels(columns int) int { return pixels(sum(s.columnWidths(), 0, columns)) }

func pixels(width float64) int { return int(width * pixelsPerCharacter) }
