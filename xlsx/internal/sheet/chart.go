package sheet

import (
	"bytes"
	_ "embed" // for the chart's template
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
	"sync"
	"text/template"

	"github.com/xuri/excelize/v2"
)

// A Chart is a native chart, which follows the cells that it is drawn from.
type Chart struct {
	Kind                  ChartKind
	Title, XTitle, YTitle string
	XFormat, YFormat      string
	// XFrom, XTo and XStep fix a line chart's horizontal axis when XTo is above XFrom.
	XFrom, XTo, XStep float64
	XReversed         bool
	// FromZero starts the vertical axis at zero, cutting off what lies below.
	FromZero bool
	Data     *Sheet // holds the series' cells
	Series   []Series

	// The chart's corner is Left pixels from the sheet's edge, at the top of Row.
	Row, Left, Width, Height int
}

// A ChartKind is a way to draw series.
type ChartKind int

// The kinds of chart.
const (
	Lines ChartKind = iota // over a numeric axis
	Columns
	StackedColumns
)

// A Series is one line or one set of columns.
type Series struct {
	Name   At
	X, Y   Range
	Colour int // series with the same number have the same colour
	Stroke Stroke
}

// A Stroke is how a series is drawn. Only Solid ones are in the legend.
type Stroke int

// The strokes.
const (
	Solid Stroke = iota
	Dashed
	Dots
	Unnamed   // solid columns
	Invisible // columns that only lift those stacked on them
)

// palette can be told apart with any common colour blindness (Okabe and Ito, with a navy first).
var palette = [...]string{navy, "E69F00", "009E73", "D55E00", "56B4E9", "CC79A7", "0072B2", "8C8C8C"}

// Colours is how many series a chart can tell apart.
const Colours = len(palette)

//go:embed chart.xml
var chartSource string

// chartTemplate replaces excelize's own chart XML. That holds no values for a preview to draw, and gives a numeric axis
// elements that the standard allows only on a category axis.
var chartTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("chart").Funcs(template.FuncMap{"text": escape}).Parse(chartSource))
})

func escape(text string) (string, error) {
	var escaped strings.Builder
	err := xml.EscapeText(&escaped, []byte(text))
	return escaped.String(), err
}

func (w *writer) addCharts(s *Sheet, widths []float64) error {
	for _, c := range s.Charts {
		var part bytes.Buffer
		if err := chartTemplate().Execute(&part, c.drawing()); err != nil {
			return err
		}
		corner, offset := At{c.Row, 1}, c.Left
		for ; offset >= pixels(sum(widths, corner.Column-1, corner.Column)); corner.Column++ {
			offset -= pixels(sum(widths, corner.Column-1, corner.Column))
		}
		err := w.file.AddChart(s.Name, corner.String(), &excelize.Chart{
			Type:      excelize.Col,
			Dimension: excelize.ChartDimension{Width: uint(c.Width), Height: uint(c.Height)},
			Format:    excelize.GraphicOptions{OffsetX: offset, AltText: c.Title},
		})
		if err != nil {
			return err
		}
		w.charts++
		if _, replaced := w.file.Pkg.Swap(fmt.Sprintf("xl/charts/chart%d.xml", w.charts), part.Bytes()); !replaced {
			return errors.New("a chart could not be drawn")
		}
	}
	return nil
}

// A drawing is a chart in the terms of its template.
type drawing struct {
	Chart
	IsLines, IsStacked, HasLegend bool
	XTicks, YTicks                ticks
	Drawn                         []drawnSeries
}

type ticks struct{ Format, Side string }

type drawnSeries struct {
	Name, X, Y                     drawnCells
	Colour                         string
	Dashed, Dots, Invisible, Named bool
}

type drawnCells struct {
	Ref    string
	Points []string // empty where a cell has no value
}

func (c Chart) drawing() drawing {
	d := drawing{Chart: c, IsLines: c.Kind == Lines, IsStacked: c.Kind == StackedColumns}
	d.XTicks, d.YTicks = ticks{c.XFormat, "low"}, ticks{c.YFormat, "nextTo"} // so that no label lies among negative values
	named := 0
	for _, s := range c.Series {
		d.Drawn = append(d.Drawn, drawnSeries{
			Name: c.cells(Range{s.Name, s.Name}, true), X: c.cells(s.X, !d.IsLines), Y: c.cells(s.Y, false),
			Colour: palette[s.Colour%Colours], Dashed: s.Stroke == Dashed, Dots: s.Stroke == Dots,
			Invisible: s.Stroke == Invisible, Named: s.Stroke == Solid,
		})
		if s.Stroke == Solid {
			named++
		}
	}
	d.HasLegend = named > 1
	return d
}

func (c Chart) cells(r Range, asText bool) drawnCells {
	drawn := drawnCells{Ref: c.Data.Ref(r.Pinned())}
	for row := r.First.Row; row <= r.Last.Row; row++ {
		for column := r.First.Column; column <= r.Last.Column; column++ {
			cell, point := c.Data.Get(At{row, column}), ""
			if cell.IsNumber {
				point = Literal(cell.Number)
			} else if asText {
				point = cell.Text
			}
			drawn.Points = append(drawn.Points, point)
		}
	}
	return drawn
}
