//go:build unix

package ptytest

import (
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
)

// waitLimit only matters when a test fails. It allows for a silent fit while all of CI shares the cores.
const waitLimit = 2 * time.Minute

// Screen is the text on the screen now.
func (s *Terminal) Screen() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.emulator.String()
}

// Output is all that the program has written, control codes included.
func (s *Terminal) Output() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return string(s.output)
}

// Cells are the screen's characters with their styles, line by line.
func (s *Terminal) Cells() [][]uv.Cell {
	s.mu.Lock()
	defer s.mu.Unlock()
	lines := make([][]uv.Cell, s.emulator.Height())
	for y := range lines {
		for x := range s.emulator.Width() {
			lines[y] = append(lines[y], *s.emulator.CellAt(x, y))
		}
	}
	return lines
}

// Until waits for a condition, and returns the screen that met it. If it never does, the test fails with the screen.
func (s *Terminal) Until(what string, met func(screen string) bool) string {
	s.t.Helper()
	deadline := time.After(waitLimit)
	for {
		screen := s.Screen()
		if met(screen) {
			return screen
		}
		select {
		case <-s.changed:
		case <-time.After(20 * time.Millisecond): // the condition may look beyond the screen
		case <-deadline:
			s.t.Fatalf("waited in vain for %s. The screen:\n%s", what, screen)
		}
	}
}

// See waits until all the texts show.
func (s *Terminal) See(texts ...string) string {
	s.t.Helper()
	return s.Until(fmt.Sprintf("%q", texts), func(screen string) bool {
		return !slices.ContainsFunc(texts, func(text string) bool { return !strings.Contains(screen, text) })
	})
}

// SeeNo waits until a text has gone.
func (s *Terminal) SeeNo(text string) {
	s.t.Helper()
	s.Until(fmt.Sprintf("%q to go", text), func(screen string) bool { return !strings.Contains(screen, text) })
}

// SeeLine waits for a line that holds these texts in this order, each as whole words: "60.00" is not in "160.00".
func (s *Terminal) SeeLine(texts ...string) {
	s.t.Helper()
	const edge = `[^\pL\pN.,\n]`
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = regexp.QuoteMeta(text)
	}
	line := regexp.MustCompile(`(?m)(^|` + edge + `)` + strings.Join(quoted, edge+`(.*`+edge+`)?`) + `($|[.,]?` + edge + `|\.$)`)
	s.Until(fmt.Sprintf("a line with %q", texts), line.MatchString)
}

// SeeClipboard waits until the program has put text that holds want on the clipboard, and returns it all.
func (s *Terminal) SeeClipboard(want string) string {
	s.t.Helper()
	var text []byte
	copies := regexp.MustCompile("\x1b]52;c;([^\a\x1b]*)[\a\x1b]")
	s.Until(fmt.Sprintf("%q on the clipboard", want), func(string) bool {
		for _, match := range copies.FindAllStringSubmatch(s.Output(), -1) {
			text, _ = base64.StdEncoding.DecodeString(match[1])
		}
		return strings.Contains(string(text), want)
	})
	return string(text)
}

func (s *Terminal) find(text string) (x, y int) {
	s.t.Helper()
	before, _, _ := strings.Cut(s.See(text), text)
	return ansi.StringWidth(before[strings.LastIndexByte(before, '\n')+1:]), strings.Count(before, "\n")
}

// Wait waits for the program to end, and returns its exit code, or -1 after a signal.
func (s *Terminal) Wait() int {
	s.t.Helper()
	select {
	case <-s.ended:
	case <-time.After(waitLimit):
		s.t.Fatalf("the program did not end. The screen:\n%s", s.Screen())
	}
	return s.process.ProcessState.ExitCode()
}

// SeeRestored waits for the program to end, and for the terminal to be as the program found it.
func (s *Terminal) SeeRestored() {
	s.t.Helper()
	s.Wait()
	s.Until("the main screen, the cursor, and no mouse or paste reports", func(string) bool {
		output := s.Output()
		on := func(mode string) bool {
			return strings.LastIndex(output, "\x1b[?"+mode+"h") > strings.LastIndex(output, "\x1b[?"+mode+"l")
		}
		return !on("1049") && !on("1002") && !on("2004") && (on("25") || !strings.Contains(output, "\x1b[?25l"))
	})
	// Some systems take the device away when its program ends.
	if modes, err := term.GetState(s.device.Fd()); err == nil && *modes != *s.modes {
		s.t.Fatalf("the terminal was left in raw mode")
	}
}
