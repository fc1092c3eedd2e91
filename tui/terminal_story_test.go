//go:build unix

package tui_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"farebench/internal/ptytest"
	"farebench/samples"
	"farebench/scenario"
)

func TestTheSampleOpensMarkedAsSimulated(t *testing.T) {
	t.Parallel()
	m, err := samples.Model()
	must(t, err)
	book, err := scenario.Restore(scenario.Source{Model: m}, scenario.Contents{Scenarios: samples.Scenarios()})
	must(t, err)
	price := func(i int) string { return fmt.Sprintf("%.2f", book.Result(i).Optimum.Price) }

	s := open(t, ptytest.Setup{Mute: true})
	s.See("simulated")
	s.SeeLine("Optimal price", price(0), price(1), price(2))

	// The results stay in sight from the first input to the last.
	s.Click("Days to go")
	s.Enter("3")
	must(t, book.Enter(0, scenario.DaysToDeparture, "3"))
	s.SeeLine("Optimal price", price(0), price(1), price(2))
	s.Type(strings.Repeat("j", 9))
	s.See("▸Fare rule", "Profit margin", "Offered fare", price(0))
}

func TestSeatsLeftBringASuggestedBidpriceIntoSight(t *testing.T) {
	t.Parallel()
	m, err := samples.Model()
	must(t, err)
	book, err := scenario.Restore(scenario.Source{Model: m, Ladders: samples.Ladders()}, scenario.Contents{Scenarios: samples.Scenarios()})
	must(t, err)
	must(t, book.Enter(0, scenario.SeatsLeft, "12"))
	seats, err := book.Result(0).Seats()
	must(t, err)

	s := open(t, ptytest.Setup{})
	s.Press("down")
	s.Enter("12")
	s.SeeLine("Suggested bidprice", fmt.Sprintf("%.2f", seats.Bidprice))
}

func TestTheScreenFollowsTheWindow(t *testing.T) {
	s := openWorked(t)
	s.Resize(200, 50)
	s.See("Expected margin by price", "Demand by price")
	s.SeeLine("V", "129.00", "104.68", "1.79", "151.34", "42.39", "31.08", "offered")
	s.Resize(36, 14)
	s.SeeNo("Demand by price")
	s.Enter("60")
	s.SeeLine("160.43")
}

func TestASCIIModeSendsOnlyASCII(t *testing.T) {
	s := openWorked(t, "--ascii")
	s.Press("n", "+", "p")
	s.See("Expected margin by price")
	s.Press("?")
	s.See("Adjust by a small step")
	if i := strings.IndexFunc(s.Output(), func(r rune) bool { return r > unicode.MaxASCII }); i >= 0 {
		t.Errorf("sent %.10q", s.Output()[i:])
	}
}

func TestWithNoColourMarksStillTellTheCellsApart(t *testing.T) {
	t.Parallel()
	s := open(t, ptytest.Setup{Dir: workedFolder(t), Env: []string{"NO_COLOR=yes"}}, "work.scenarios")
	s.Press("n", "+")
	s.SeeLine("▸Bidprice", "20.00", "•", "21.00", "▲1.00")
	if code := regexp.MustCompile(`\x1b\[([\d;]*;)?(3[0-8]|4[0-8]|9\d|10\d)[\d;:]*m`).FindString(s.Output()); code != "" {
		t.Errorf("sent the colour %q", code)
	}
	if !regexp.MustCompile(`\x1b\[([\d;]*;)?7[;m]`).MatchString(s.Output()) {
		t.Error("the cursor is not in reverse")
	}
}

func TestALightTerminalGetsDarkInk(t *testing.T) {
	t.Parallel()
	for _, light := range []bool{true, false} {
		s := open(t, ptytest.Setup{Light: light})
		s.Until("ink that stands out from the ground", func(string) bool {
			ink := s.Cells()[0][1].Style.Fg // the F of Farebench
			if ink == nil {
				return false
			}
			_, green, _, _ := ink.RGBA()
			return light && green < 0x8000 || !light && green > 0xc000
		})
	}
}

func TestTheMouseCanBeLeftToTheTerminal(t *testing.T) {
	const reportMouse = "\x1b[?1002h"
	s := openWorked(t, "--no-mouse")
	if strings.Contains(s.Output(), reportMouse) {
		t.Error("the mouse was taken")
	}
	s.Press("M")
	s.Until("the mouse to be taken", func(string) bool { return strings.Contains(s.Output(), reportMouse) })
}

func TestNamesFromFilesSendNoControlCodes(t *testing.T) {
	s := openWorked(t)
	const title = "\x1b]0;gotcha\a"
	write(t, s.Dir, "odd"+title+".csv", "class,fare\nY,379\nV"+title+",135\n")
	s.Press("o")
	s.See("odd")
	s.Enter("odd")
	s.See("Fares read from")
	s.Press("enter", "p")
	s.SeeLine("135.00", "offered")
	if strings.Contains(s.Output(), "\x1b]0;") {
		t.Error("a name reached the terminal as a control code")
	}
}

func TestWithNoTerminalItSaysToUsePrice(t *testing.T) {
	t.Parallel()
	out, err := command(t, "").CombinedOutput()
	if err == nil || !strings.Contains(string(out), "workbench price") {
		t.Errorf("%v: %s", err, out)
	}
}
