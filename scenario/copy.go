package scenario

import (
	"fmt"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/safetext"
)

// Copy writes the named fields of some scenarios as tab-separated cells that a spreadsheet takes, in full precision.
// With headings, the labels go down the side and the scenarios' names across the top.
func (s *Sheet) Copy(scenarios []int, names []string, headings bool) string {
	var lines []string
	if headings {
		cells := []string{""}
		for _, i := range scenarios {
			cells = append(cells, pasteable(s.Name(i)))
		}
		lines = append(lines, strings.Join(cells, "\t"))
	}
	for _, name := range names {
		f := s.Field(name)
		if f == nil {
			continue
		}
		var cells []string
		if headings {
			cells = append(cells, pasteable(f.Label))
		}
		for _, i := range scenarios {
			cells = append(cells, f.copied(f.Of(s.Result(i))))
		}
		lines = append(lines, strings.Join(cells, "\t"))
	}
	return strings.Join(lines, "\n")
}

func (f *Field) copied(v Value) string {
	if f.Unit == Label || !v.Known {
		return pasteable(v.Text)
	}
	return f.Entry(v)
}

// pasteable quotes text that starts with a quotation mark, which a spreadsheet would otherwise join with the cells
// after it.
func pasteable(text string) string {
	if text = safetext.Cell(text); strings.HasPrefix(text, `"`) {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// Paste enters tab-separated cells: each line into the next of the named inputs, and each column into the next scenario
// from i on, adding scenarios as needed. An empty cell resets. It is one step to undo, and one wrong cell stops it all.
func (b *Book) Paste(i int, names []string, text string) error {
	lines := strings.Split(strings.TrimRight(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n"), "\n")
	if len(lines) > len(names) {
		return fmt.Errorf("the paste has %s, and there is room for %d. Copy fewer, or paste higher up.", numfmt.Count(len(lines), "line"), len(names))
	}
	return b.Together(Edit{What: "paste", Scenario: i, Input: names[0]}, func() error {
		for row, line := range lines {
			for k, cell := range strings.Split(line, "\t") {
				if i+k == b.Len() {
					b.Add()
				}
				if err := b.pasteCell(i+k, names[row], strings.TrimSpace(cell)); err != nil {
					return fmt.Errorf("line %d, cell %d of the paste: %w", row+1, k+1, err)
				}
			}
		}
		return nil
	})
}

func (b *Book) pasteCell(i int, name, text string) error {
	in, err := b.Input(name)
	if err != nil {
		return err
	}
	// A copied cell is a value, so -2% in a share is that, and not 2% less.
	v, err := in.Parse(strings.TrimPrefix(text, "'"))
	if err != nil {
		return b.Enter(i, name, text)
	}
	// A block that was copied has all three dates. Entering the last would only displace another.
	if in.slot == sellingSlot && v == b.Cell(i, in.Name).Value {
		return nil
	}
	return b.Set(i, name, v)
}
