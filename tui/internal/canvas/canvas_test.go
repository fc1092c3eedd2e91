package canvas

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"pgregory.net/rapid"

	"farebench/tui/internal/theme"
)

func drawn(width, height int, ascii bool, draw func(Canvas)) *Screen {
	s := new(Screen)
	draw(s.Start(width, height, theme.New(theme.Dark, ascii)))
	return s
}

func TestClipNeverCutsANumber(t *testing.T) {
	for width, want := range map[int]string{
		20: "price -1,234.50 (8%)", 19: "price -1,234.50 (…", 16: "price -1,234.50…", 15: "price…", 8: "price…", 3: "pr…", 0: "",
	} {
		if got := Clip("price -1,234.50 (8%)", width); got != want {
			t.Errorf("in %d columns: %q, want %q", width, got, want)
		}
	}
}

func TestWrappedTextFitsAndKeepsItsNumbers(t *testing.T) {
	number := regexp.MustCompile(`\d+([.,:]\d+)*`)
	words := rapid.SampledFrom([]string{"fare", "1,234.50", "07:30", "東京", "V129", "é", "9", "a-very-long-word", "\n"})
	rapid.Check(t, func(t *rapid.T) {
		text, width := strings.Join(rapid.SliceOf(words).Draw(t, "words"), " "), rapid.IntRange(1, 30).Draw(t, "width")
		whole := number.FindAllString(text, -1)
		for _, line := range Wrap(text, width) {
			if ansi.StringWidth(line) > width {
				t.Fatalf("%q is wider than %d", line, width)
			}
			for _, shown := range number.FindAllString(line, -1) {
				if !slices.Contains(whole, shown) {
					t.Fatalf("%q is part of a number", shown)
				}
			}
		}
	})
}

func TestWhatIsDrawn(t *testing.T) {
	var plain theme.Style
	for name, c := range map[string]struct {
		ascii bool
		draw  func(Canvas)
		want  string
	}{
		"control codes are blanked": {false, func(c Canvas) { c.Text(0, 0, "a\x1b[2Jb\u202ec\u009bd", plain) }, "a [2Jbc d"},
		"a number without room":     {false, func(c Canvas) { c.Number(0, 0, 5, "1234.56", plain) }, "  ###"},
		"wide characters align":     {false, func(c Canvas) { c.Right(8, 0, "東京", plain) }, "    東京"},
		"half a wide character goes": {false, func(c Canvas) {
			c.Text(0, 0, "東京", plain)
			c.Set(1, 0, 'x', plain)
		}, " x京"},
		"a wide character over two halves": {false, func(c Canvas) {
			c.Text(0, 0, "東京x", plain)
			c.Text(1, 0, "大", plain)
		}, " 大 x"},
		"a style leaves wide characters whole": {false, func(c Canvas) {
			c.Text(0, 0, "東京x", plain)
			c.Restyle(c.Theme.Cursor)
		}, "東京x"},
		"a dialog's edge takes the whole number": {false, func(c Canvas) {
			c.Text(0, 0, "7 123.45 678 9", plain)
			c.Sub(5, 0, 5, 1).Clear()
		}, "7            9"},
		"ASCII keeps the widths": {true, func(c Canvas) { c.Text(0, 0, "α0 ▲3 Zürich 東", plain) }, "a0 +3 Zurich ??"},
		"nothing leaves its area": {false, func(c Canvas) {
			c.Sub(2, 0, 3, 1).Sub(1, 0, 9, 9).Fill('x', plain)
			c.Sub(-5, 0, 3, 1).Box("t", true).Text(0, 0, "y", plain)
		}, "   xx"},
	} {
		s := drawn(16, 1, c.ascii, c.draw)
		if s.Plain() != c.want || ansi.StringWidth(s.Styled()) > 16 {
			t.Errorf("%s: %q, styled %q; want %q", name, s.Plain(), s.Styled(), c.want)
		}
	}
}

func TestAClickGoesToWhatWasDrawnLast(t *testing.T) {
	var got []int
	s := drawn(10, 5, false, func(c Canvas) {
		c.OnClick(func(x, y int) { got = append(got, 1, x, y) })
		c.Sub(4, 2, 3, 2).OnClick(func(x, y int) { got = append(got, 2, x, y) })
	})
	s.Click(5, 3)
	s.Click(7, 3)
	s.ForgetMouseZones()
	s.Click(5, 3)
	if want := []int{2, 1, 1, 1, 7, 3}; !slices.Equal(got, want) {
		t.Errorf("clicks %v, want %v", got, want)
	}
}
