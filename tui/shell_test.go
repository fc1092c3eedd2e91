package tui

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	uv "github.com/charmbracelet/ultraviolet"

	"farebench/fit"
	"farebench/scenario"
	"farebench/tui/internal/view"
)

// sampleShell is the screen on the sample, with no terminal.
func sampleShell(t testing.TB, width, height int) *shell {
	t.Helper()
	return shellWith(t, Options{}, width, height)
}

func shellWith(t testing.TB, options Options, width, height int) *shell {
	t.Helper()
	options.Theme = "dark"
	s := newShell(t.Context(), options, func(string) string { return "" })
	if s.session.Settle(); s.failure != nil {
		t.Fatal(s.failure)
	}
	s.Update(tea.WindowSizeMsg{Width: width, Height: height})
	s.View()
	return s
}

func TestACallersOwnOpenGivesTheBook(t *testing.T) {
	t.Parallel()
	book := sampleShell(t, 80, 24).session.Book
	s := shellWith(t, Options{
		Files:    []string{"own.file"},
		Identify: func(string) (Kind, error) { return ModelFile, nil },
		Open: func(_ context.Context, paths []string, _ func(fit.Progress)) (*scenario.Book, []string, error) {
			return book, paths, nil
		},
	}, 80, 24)
	if see(t, s, "own.file"); s.session.Book != book {
		t.Error("another book is open")
	}
}

func keyNamed(name string) view.Key {
	switch {
	case name == "space":
		return view.Key{Name: name, Text: " "}
	case utf8.RuneCountInString(name) == 1:
		return view.Key{Name: name, Text: name}
	}
	return view.Key{Name: name}
}

var update = flag.Bool("update", false, "rewrite docs/keys.md")

const keysIntroduction = "# Keys\n\n<!-- Generated from the key maps: go test ./tui -run TestTheKeysPage -update -->\n\n" +
	"`?` lists the keys of the view in front, and the footer shows those that apply now. A key that cannot act says why.\n" +
	"The arrows or `h` `j` `k` `l` move, `pgup` and `pgdn` by a page, and `home` and `end` to either end of a list.\n" +
	"Where `-` and `+` take a small step, `<` and `>` take a large one.\n" +
	"In a dialog, typing narrows a list and `esc` changes nothing.\n\n" +
	"A click selects a cell, a class, a view or a key in the footer, and a second click edits. The wheel scrolls, sideways\n" +
	"with shift. `--no-mouse` or `M` leaves the mouse to the terminal.\n\n" +
	"Keys that arrive faster than typing count as a paste if they form a table, and never save or export. Copied numbers\n" +
	"take the decimal mark of your regional settings, or of `LC_NUMERIC`.\n"

// inIntroduction are the actions that keysIntroduction gives once for all views.
var inIntroduction = []string{
	"Move", "Move by a page", "Go to the first or the last row", "Go to the first or the last page", "Scroll a long page",
	"Adjust by a large step", "Adjust it by a large step", "Adjust the fare by a large step",
}

// inFooter are the sections for forms and typing, whose few keys the footer shows in full.
var inFooter = []string{"Sheet: while typing", "Markets: while filtering", "Model: fitting again"}

func TestTheKeysPageIsUpToDate(t *testing.T) {
	s := sampleShell(t, 140, 40)
	sections := []view.Section{{Title: everywhere, Keys: s.keys()}}
	for _, v := range s.views {
		sections = append(sections, view.Sections(v)...)
	}
	page := new(strings.Builder)
	page.WriteString(keysIntroduction)
	for _, section := range slices.DeleteFunc(sections, func(s view.Section) bool { return slices.Contains(inFooter, s.Title) }) {
		fmt.Fprintf(page, "\n## %s\n\n| Keys | Action |\n|---|---|\n", section.Title)
		for _, b := range documented(section.Keys) {
			if !slices.Contains(inIntroduction, b.Help) {
				keys := strings.NewReplacer(" h j k l", "", " k j", "", " h l", "", " ", "` `").Replace(b.AllKeys())
				fmt.Fprintf(page, "| `%s` | %s |\n", keys, strings.ReplaceAll(b.Help, "*", `\*`))
			}
		}
	}
	const path = "../docs/keys.md"
	if *update {
		if err := os.WriteFile(path, []byte(page.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(stored), "\r", "") != page.String() {
		t.Errorf("%s differs from the key maps (%v). Run: go test ./tui -run TestTheKeysPage -update", path, err)
	}
}

func TestNoViewHidesAKeyOfTheShell(t *testing.T) {
	s := sampleShell(t, 140, 40)
	shared := map[string]bool{}
	for _, b := range s.keys() {
		for _, name := range b.Keys {
			shared[name] = true
		}
	}
	for _, v := range s.views {
		for _, b := range v.Keys() {
			for _, name := range b.Keys {
				if shared[name] {
					t.Errorf("%s binds %s", v.Title(), name)
				}
			}
		}
	}
}

func TestASCIIFollowsTheLocale(t *testing.T) {
	for locale, want := range map[string]bool{"": false, "en_GB.UTF-8": false, "C.utf8": false, "de_CH": false, "C": true, "de_DE.ISO-8859-1": true} {
		getenv := func(name string) string { return map[string]string{"LANG": locale}[name] }
		if got := firstTheme(Options{}, getenv).ASCII; got != want {
			t.Errorf("LANG=%s: ASCII is %v", locale, got)
		}
	}
}

// BenchmarkKeyToFrame changes the baseline's bidprice, which prices 50 scenarios anew, and draws the frame
// as far as the bytes for the terminal. It leaves out firstKeyWait, in which no work is done.
func BenchmarkKeyToFrame(b *testing.B) {
	for _, size := range [][2]int{{80, 24}, {140, 40}, {200, 50}} {
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			s := sampleShell(b, size[0], size[1])
			for book := s.session.Book; book.Len() < 50; {
				if err := book.Enter(book.Add(), scenario.Alpha0, fmt.Sprintf("=base+%d", book.Len())); err != nil {
					b.Fatal(err)
				}
			}
			keys := [...]tea.KeyPressMsg{{Code: '+', Text: "+"}, {Code: '-', Text: "-"}}
			// Bubble Tea does this with each frame: it parses it, and sends the terminal what has changed.
			cells, renderer := uv.NewScreenBuffer(size[0], size[1]), uv.NewTerminalRenderer(io.Discard, []string{"TERM=xterm-256color"})
			renderer.SetFullscreen(true)
			renderer.SetColorProfile(colorprofile.TrueColor)
			for i, before := 0, ""; b.Loop(); i++ {
				s.Update(keys[i%2])
				s.View()
				s.Update(burstEnded(s.burst.serial))
				frame := s.View().Content
				if frame == before {
					b.Fatal("the key changed nothing")
				}
				before = frame
				cells.Clear()
				uv.NewStyledString(frame).Draw(cells, cells.Bounds())
				renderer.Render(cells.RenderBuffer)
				if err := renderer.Flush(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
