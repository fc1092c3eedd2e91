package tui

import (
	"farebench/tui/internal/datatable"
	"farebench/tui/internal/departures"
	"farebench/tui/internal/fares"
	"farebench/tui/internal/flight"
	"farebench/tui/internal/markets"
	"farebench/tui/internal/modelview"
	"farebench/tui/internal/view"
)

// makeViews lists the tabs, in their order.
func (s *shell) makeViews() []view.View {
	s.sheet.OpenFares = fares.New(s.session, s.saveLadder).Open
	return []view.View{
		s.sheet, departures.New(s.session), datatable.New(s.session), flight.New(s.session), modelview.New(s.session), markets.New(s.session),
	}
}
