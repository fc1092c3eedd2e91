// Package describe shows files as they were read: as a page for a person, or as one table for a program.
package describe

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"farebench/fit/explain"
	"farebench/internal/output"
	"farebench/internal/safetext"
)

const pageWidth = 100

// A page is text for reading. After an error it prints nothing more.
type page struct {
	out   io.Writer
	width int
	err   error
}

func newPage(out io.Writer) *page {
	return &page{out: out, width: min(cmp.Or(output.TerminalWidth(out), pageWidth), pageWidth)}
}

func (p *page) Write(text []byte) (n int, err error) {
	if p.err == nil {
		n, p.err = p.out.Write(text)
	}
	return n, p.err
}

func (p *page) line(text string) {
	_, _ = fmt.Fprintln(p, strings.TrimRight(safetext.Line(text), " ")) // the page keeps the error
}

func (p *page) heading(text string) {
	p.line(text)
	p.line(strings.Repeat("=", ansi.StringWidth(safetext.Line(text))))
}

// hanging wraps text to the right of a label.
func (p *page) hanging(label, text string) {
	indent := ansi.StringWidth(label)
	for line := range strings.SplitSeq(output.Wrap(safetext.Line(text), max(p.width-indent, p.width/2)), "\n") {
		p.line(label + line)
		label = strings.Repeat(" ", indent)
	}
}

func (p *page) facts(facts []explain.Fact) {
	width := 0
	for _, f := range facts {
		width = max(width, ansi.StringWidth(safetext.Line(f.Label)))
	}
	for _, f := range facts {
		p.hanging(padded(safetext.Line(f.Label), width+2), f.Text)
	}
}

// grid prints written cells: the first column to the left, and the others to the right.
func (p *page) grid(rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i := range row {
			row[i] = safetext.Line(row[i])
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], ansi.StringWidth(row[i]))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			if i == 0 {
				line.WriteString(padded(cell, widths[0]))
			} else {
				line.WriteString(strings.Repeat(" ", 3+widths[i]-ansi.StringWidth(cell)) + cell)
			}
		}
		p.line(line.String())
	}
}

// fail stops the page for a reason other than its writer.
func (p *page) fail(err error) bool {
	if p.err == nil {
		p.err = err
	}
	return p.err != nil
}

func padded(text string, width int) string {
	return text + strings.Repeat(" ", max(width-ansi.StringWidth(text), 0))
}

func fact(label, text string) explain.Fact { return explain.Fact{Label: label, Text: text} }

func labelled(label string, sentences []string) (facts []explain.Fact) {
	for _, sentence := range sentences {
		facts = append(facts, fact(label, sentence))
	}
	return facts
}

func columns(names ...string) []output.Column {
	list := make([]output.Column, len(names))
	for i, name := range names {
		list[i].Name = name
	}
	return list
}
