package tui

import (
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"

	"farebench/fit/model"
	"farebench/tui/internal/markets"
	"farebench/tui/internal/view"
)

func TestTheModelViewDrawsTheDemandCurveAgainstTheBookings(t *testing.T) {
	s := worklistShell(t, 100, 30)
	s.session.Showing = "Model"
	frameAfter(s, "down", "down", "down", "down")
	screen := see(t, s, "Demand by price, 0 to ", "observed", "fitted, with its 95% band")
	if strings.Count(screen, "●") < 4 {
		t.Errorf("too few observed points:\n%s", screen)
	}
}

// Without flight strength, a fit of an airline's own bookings is known to be biased.
func TestARefitWithoutStrengthIsMarkedInEveryView(t *testing.T) {
	s := worklistShell(t, 140, 40)
	grade := func() model.Grade { return view.VerdictOn(s.session.Result()).Grade }
	if grade() == model.Unreliable || strings.Contains(see(t, s), "✗") {
		t.Fatalf("the default fit is %s:\n%s", grade(), see(t, s))
	}
	s.session.Showing = "Model"
	frameAfter(s, "f", "down", "right", "down", "down", "down", "down", "down", "right")
	see(t, s, "0, exponential")
	frameAfter(s, "enter")
	see(t, s, "Do not set prices from this fit.")
	if settings := s.session.Book.Source().Model.Origin.Settings; settings.Strength != model.StrengthOff || !settings.Exponential {
		t.Errorf("the refit has the settings %+v", settings)
	}
	s.session.Showing = markets.Title
	see(t, s, " unreliable ")
	frameAfter(s, "tab", "tab")
	see(t, s, "✗", "unreliable fit on")
	frameAfter(s, "A")
	see(t, s, "No undecided flight shown has a safe gain")
}

func TestAnInstrumentIsNamedInTheRefitFormAndDroppedAgain(t *testing.T) {
	t.Parallel()
	lines := strings.Split(strings.TrimSpace(string(airline().bookings)), "\n")
	for i := range lines {
		lines[i] += "," + []string{"a", "b"}[i%2]
	}
	lines[0] += "rm"
	s := shellWith(t, Options{Files: []string{writeFile(t, "test.csv", []byte(strings.Join(lines, "\n")))}}, 100, 30)
	s.session.Showing = "Model"
	for _, column := range []string{"arm", ""} {
		frameAfter(s, "esc", "f", "down", "down", "right")
		s.Update(tea.PasteMsg{Content: column})
		frameAfter(s, "enter", "enter")
		see(t, s, "Fitted again")
		origin := s.session.Book.Source().Model.Origin
		if origin.Settings.Instrument != column || slices.Contains(origin.Reading.Factors, "arm") {
			t.Errorf("with %q, the model has %+v and %+v", column, origin.Settings, origin.Reading)
		}
	}
}
