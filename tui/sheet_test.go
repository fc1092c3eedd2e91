package tui

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	uv "github.com/charmbracelet/ultraviolet"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/samples/simulator"
	"farebench/scenario"
	"farebench/tui/internal/theme"
)

// see draws a frame once the background work has ended, and checks that it holds the texts.
func see(t *testing.T, s *shell, texts ...string) string {
	t.Helper()
	frameAfter(s)
	s.session.Settle()
	frameAfter(s)
	screen := s.screen.Plain()
	for _, text := range texts {
		if !strings.Contains(screen, text) {
			t.Errorf("no %q in\n%s", text, screen)
		}
	}
	return screen
}

func typeInto(s *shell, input, text string) {
	s.sheet.GoTo(input)
	frameAfter(s, append(strings.Split(text, ""), "enter")...)
}

// bareShell is the screen at 80×24 on a model of prices and bookings alone, whose profit margin is 80.
func bareShell(t *testing.T) *shell {
	table := new(bookings.Table)
	for row := range 500 {
		price := 100 + 2.5*float64(row%100)
		table.Price, table.Bookings = append(table.Price, price), append(table.Bookings, 9*math.Exp(-price/80))
	}
	return shellOn(t, table)
}

// shellOn is the screen at 80×24 on a model of one table.
func shellOn(t *testing.T, table *bookings.Table) *shell {
	m, err := fit.Estimate(t.Context(), &bookings.Set{Markets: []*bookings.Table{table}}, fit.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s := sampleShell(t, 80, 24)
	s.takeBook(scenario.New(scenario.Source{Model: m}, nil))
	frameAfter(s, "esc")
	return s
}

func TestAPreviewKnowsAMarketHoweverItIsSpelt(t *testing.T) {
	s := sampleShell(t, 140, 40)
	s.Update(tea.PasteMsg{Content: "Market\tClass\tFare\nAAA-AAA\tY\t300\naaabbb\tY\t400\naaabbb\tQ\t150\n"})
	if screen := see(t, s, "aaabbb: 2 fares", "In use now"); strings.Contains(screen, "no such market") {
		t.Errorf("the fares are said to go unused:\n%s", screen)
	}
	frameAfter(s, "enter")
	see(t, s, "Q 150.00", "This model has no market AAA-AAA")
}

func TestNumbersThatDoNotFitTheirCellsAreNotTakenForFares(t *testing.T) {
	s := sampleShell(t, 140, 40)
	s.Update(tea.PasteMsg{Content: "1,234\n"})
	see(t, s, "Line 1, cell 1 of the paste", "If these are fares")

	const fares = "400\n300\n200\n150\n"
	s.Update(tea.PasteMsg{Content: fares})
	see(t, s, "Line 4, cell 1 of the paste: Cost share α1 cannot be above")
	frameAfter(s, "p")
	s.Update(tea.PasteMsg{Content: fares})
	see(t, s, "Every market: 4 fares")
}

func TestABareFractionSaysHowItWasRead(t *testing.T) {
	s := sampleShell(t, 80, 24)
	typeInto(s, scenario.Alpha1, "0.5")
	see(t, s, "50.0%", "0.5 was read as 50%. For 0.5%, type the per cent sign.")
	for _, plain := range []string{"0.5%", "8", "0"} {
		if typeInto(s, scenario.Alpha1, plain); s.session.Message.Text != "" {
			t.Errorf("%s: %s", plain, s.session.Message.Text)
		}
	}
}

func TestAFitWithNotesIsNotShownAsFreeOfWarnings(t *testing.T) {
	s := bareShell(t)
	typeInto(s, scenario.Alpha0, "40")
	s.sheet.GoTo(scenario.Warnings)
	see(t, s, "120.00", "use with care", "Enter shows them")
	s.Update(tea.WindowSizeMsg{Width: 80, Height: 60})
	frameAfter(s, "enter")
	see(t, s, "Verdict: use with care", "The data have no bidprice")
}

func TestTheClassOnOfferIsNotSaidToEarnMore(t *testing.T) {
	s := sampleShell(t, 80, 24)
	see(t, s, "Q 154.00", "V earns more")
	if err := s.session.Book.Enter(0, scenario.Rule, "best"); err != nil {
		t.Fatal(err)
	}
	if screen := see(t, s, "V 124.00", "rules differ"); strings.Contains(screen, "earns more") {
		t.Errorf("the best fare is on offer:\n%s", screen)
	}
}

func TestAPageOfNoticesHoldsThoseOfTheFit(t *testing.T) {
	s := bareShell(t)
	s.announce("Opened it.", []string{strings.Repeat("Rows were left out. ", 12)})
	see(t, s, "Notices", "Opened it.", "The data have no bidprice")
}

func TestAnEmptySuggestionSaysWhy(t *testing.T) {
	s := sampleShell(t, 80, 24)
	typeInto(s, scenario.SeatsLeft, "0")
	s.sheet.GoTo(scenario.SuggestedBidprice)
	see(t, s, "The flight is sold out")
}

func TestASmallPanelKeepsItsCurveAndAScale(t *testing.T) {
	s := bareShell(t)
	see(t, s, "below the prices seen", "costs unknown", "Expected margin by price")
	if err := s.session.Book.SetFare(0, "Y", "155"); err != nil {
		t.Fatal(err)
	}
	see(t, s, "155.00", " 100 ", " 200 ")
}

func TestTheASCIIFooterSpellsOutTheArrows(t *testing.T) {
	s := sampleShell(t, 80, 24)
	s.theme = theme.New(theme.Dark, true)
	frameAfter(s, "enter")
	see(t, s, "up/down accept and move")
	frameAfter(s, "esc", "shift+tab")
	see(t, s, "left/right sort", "q quit")
}

func TestASmallWindowKeepsTheBaselineDemandAndRevenue(t *testing.T) {
	t.Parallel()
	s := sampleShell(t, 80, 24)
	frameAfter(s, "n", "n", "n")
	see(t, s, "◆ Base", "◂ 3 more", "Demand at optimal", "Revenue at optimal")
	frameAfter(s, "b", "home")
	see(t, s, "◆ Scenario 6", "3 more ▸")
}

func TestARisingCostIsNotGreen(t *testing.T) {
	t.Parallel()
	s := sampleShell(t, 80, 24)
	typeInto(s, scenario.Bidprice, "20")
	frameAfter(s, "n")
	typeInto(s, scenario.Alpha0, "+10")
	for line := range strings.Lines(frameAfter(s)) {
		if strings.Contains(line, "Cost margin") {
			red, green := uv.Style(s.theme.Down), uv.Style(s.theme.Up)
			if !strings.Contains(line, red.String()+"▲") || strings.Contains(line, green.String()+"▲") {
				t.Errorf("%q", line)
			}
			return
		}
	}
	t.Error("no cost margin")
}

func TestTheSensitivityRowShowsItsPivot(t *testing.T) {
	t.Parallel()
	s := sampleShell(t, 160, 50)
	s.sheet.GoTo(scenario.Sensitivity)
	frameAfter(s, "esc")
	pivot := s.session.Book.Field(scenario.OptimalPrice).Format(scenario.Number(s.session.Result().Demand.ReferencePrice()))
	see(t, s, "above the pivot, "+pivot, "▾")
}

func TestTheSheetSaysWhereItsBidpriceCameFrom(t *testing.T) {
	t.Parallel()
	table := simulator.New(simulator.Tiny(1)).History()
	table.Bidprice = nil
	s := shellOn(t, table)
	s.sheet.GoTo(scenario.Notes)
	see(t, s, "if not full", "Assumes a flight that will not fill.")
	typeInto(s, scenario.SeatsLeft, "1")
	s.sheet.GoTo(scenario.Notes)
	see(t, s, "seat value", "Bidprice from the seats left.")
	typeInto(s, scenario.Bidprice, "1")
	frameAfter(s, "w")
	see(t, s, "! bidprice below the value of the seats left")
}

func TestAScenarioIsLimitedAndGivenAnotherModel(t *testing.T) {
	t.Parallel()
	s := sampleShell(t, 140, 60)
	book, path := s.session.Book, filepath.Join(t.TempDir(), "refit.model")
	if err := book.Source().Model.Save(path); err != nil {
		t.Fatal(err)
	}
	enter := func(key, text string) {
		frameAfter(s, key)
		s.Update(tea.PasteMsg{Content: text})
		frameAfter(s, "enter")
	}
	frameAfter(s, "right")
	enter("f", "nowhere")
	see(t, s, "is not a market of this model")
	frameAfter(s, "esc")
	enter("f", "aaa-ccc")
	enter("m", path)
	see(t, s, "AAA-CCC", "refit.model", "flight outside the scenario's limits")
	frameAfter(s, "pgdown", "pgdown", "up", "delete", "up", "delete")
	if book.Scope(1) != "" || book.ModelPath(1) != "" {
		t.Errorf("del left %q and %q", book.Scope(1), book.ModelPath(1))
	}
}
