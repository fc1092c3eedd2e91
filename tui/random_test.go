package tui

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
)

var randomRuns = flag.Int("random-runs", 5, "the number of seeds for TestRandomUse")

// TestRandomUse presses keys, clicks and resizes at random in every view, and checks each frame.
func TestRandomUse(t *testing.T) {
	actions := 500
	if testing.Short() {
		actions = 150
	}
	for seed := range *randomRuns {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			t.Chdir(t.TempDir()) // for what it saves and exports
			u := &randomUser{t: t, random: rand.New(rand.NewPCG(uint64(seed), 0)), shell: sampleShell(t, 80, 24)}
			u.shell.theme = theme.New(theme.Tone(seed%4), seed%3 == 2)
			u.shell.changeView(seed)
			for range actions {
				u.act()
			}
		})
	}
}

type randomUser struct {
	t      *testing.T
	random *rand.Rand
	shell  *shell
	log    []string
}

var (
	randomEntries = []string{
		"0", "60", "340", "999999999999", "0.000001", "+10%", "-99%", "900%", "=base*1000000", "=base-500", "=1/0", "2026-02-30",
		"2031-06-01", "23:59", "V", "aaa-d", "Z 123456789.25", "東京から大阪 2026年", "A very long name with 1,234,567.89 in it",
	}
	randomPastes = []string{
		"Y\t1234567.5\nB\t309\nK\t0.5", "10\t20\t30\n\t5\t", "market,class,fare\nAAA-BBB,Y,400\nXXX-YYY,Y,300", "\x1b[2J\xff", "",
	}
	randomKeys = strings.Fields("enter enter esc esc esc tab space backspace delete up down left right pgup pgdown home end ctrl+c 7 = - ?")
)

func pickOne[T any](u *randomUser, from []T) T { return from[u.random.IntN(len(from))] }

func (u *randomUser) act() {
	s := u.shell
	x, y := u.random.IntN(s.width+1), u.random.IntN(s.height+1)
	switch dice := u.random.IntN(100); {
	case dice < 3:
		u.send(tea.WindowSizeMsg{Width: u.random.IntN(50), Height: u.random.IntN(16)})
		fallthrough
	case dice < 8:
		u.send(tea.WindowSizeMsg{Width: 1 + u.random.IntN(220), Height: 1 + u.random.IntN(60)})
	case dice < 16:
		u.send(tea.MouseClickMsg{X: x, Y: y, Button: tea.MouseLeft})
	case dice < 20:
		u.send(tea.MouseWheelMsg{X: x, Y: y, Button: tea.MouseWheelUp + tea.MouseButton(u.random.IntN(4))})
	case dice < 22:
		u.send(tea.PasteMsg{Content: pickOne(u, randomPastes)})
	case dice < 32:
		u.press("enter")
		u.send(tea.PasteMsg{Content: pickOne(u, randomEntries)})
		u.press("enter")
	case dice < 55:
		u.press(pickOne(u, randomKeys))
	case dice < 60:
		u.pressOneOf(s.keys())
	case s.session.Dialog() != nil:
		u.pressOneOf(s.session.Dialog().Keys())
	default:
		u.pressOneOf(s.front().Keys())
	}
}

func (u *randomUser) pressOneOf(keys []view.Binding) {
	if len(keys) > 0 {
		if b := pickOne(u, keys); len(b.Keys) > 0 {
			u.press(pickOne(u, b.Keys))
		}
	}
}

func (u *randomUser) press(name string) {
	u.log = append(u.log, name)
	u.shell.press(keyNamed(name))
	u.send(nil)
}

// send checks the frame after an event, and the one after any background work, so that a seed always runs alike.
func (u *randomUser) send(msg tea.Msg) {
	if msg != nil {
		u.log = append(u.log, fmt.Sprintf("%#v", msg))
	}
	u.shell.quitting = false
	u.shell.Update(msg)
	u.checkFrame()
	if u.shell.session.Busy() {
		if front := u.shell.front(); front.Title() == "Model" {
			u.shell.session.Press(front.Keys(), keyNamed("esc")) // a refit would take longer than all the rest
		}
		u.shell.session.Settle()
		u.shell.Update(nil)
		u.checkFrame()
	}
}

var numberPattern = regexp.MustCompile(`\d+([.,:]\d+)*`)

func (u *randomUser) checkFrame() {
	s := u.shell
	var meant strings.Builder
	s.screen.Watch = func(text string) { meant.WriteString(" " + text + " ") }
	frame := ansi.Strip(s.View().Content)
	fail := func(format string, args ...any) {
		u.t.Fatalf("at %d×%d, after %q: %s\n%s", s.width, s.height, u.log[max(len(u.log)-12, 0):], fmt.Sprintf(format, args...), frame)
	}
	lines := strings.Split(frame, "\n")
	if len(lines) > max(s.height, 1) {
		fail("the frame has %d lines", len(lines))
	}
	for y, line := range lines {
		if ansi.StringWidth(line) > s.width {
			fail("line %d is too wide", y)
		}
	}
	if strings.Contains(frame, "NaN") || strings.Contains(frame, "+Inf") || strings.Contains(frame, "-Inf") || strings.Contains(frame, "%!") {
		fail("something is not a number")
	}
	// A number that was cut, overdrawn or run into another is not one that a view meant to draw.
	whole := map[string]bool{}
	for _, number := range numberPattern.FindAllString(meant.String(), -1) {
		whole[number] = true
	}
	for _, number := range numberPattern.FindAllString(frame, -1) {
		if !whole[number] {
			fail("%s is not a whole number", number)
		}
	}
}
