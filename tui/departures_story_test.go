//go:build unix

package tui_test

import (
	"strings"
	"testing"

	"farebench/internal/ptytest"
)

// decideOnASchedule opens a schedule of two flights, accepts the advice for one, and closes the other.
// The demand is known, so with seats to spare and no costs the best price is the profit margin of 80.
func decideOnASchedule(t *testing.T) (s *ptytest.Terminal, dir string) {
	t.Parallel()
	dir = t.TempDir()
	write(t, dir, "flights.csv", exactFlights(0, 40, exactMarkets[0]))
	write(t, dir, "fares.csv", "class,fare\nY,200\nV,80\nK,50\n")
	write(t, dir, "today.csv", "flight,departure_date,departure_time,seats_left,price\nXY1,2026-10-08,08:00,500,100\nXY2,2026-10-08,12:00,500,200\n")
	must(t, command(t, dir, "fit", "flights.csv", "-o", "flights.model").Run())
	s = ptytest.Start(t, ptytest.Setup{Dir: dir}, binary, "flights.model", "today.csv", "fares.csv", "--today", "2026-10-05")
	s.See("3 fares")
	s.Press("enter")
	s.See("[Departures]", "2 flights, 8 Oct 2026")
	s.SeeLine("▸", "XY2", "200.00", "V 80.00", "116.64") // 80·2·e^0.5 − 200·2·e^−1
	s.Press("a", "p")
	s.Enter("closed")
	s.See("1 accepted, 1 overridden")
	return s, dir
}

func TestDecisionsOnAScheduleAreSavedAndExported(t *testing.T) {
	s, dir := decideOnASchedule(t)
	s.Press("E", "enter")
	s.See("Wrote 2 flights to classes-2026-10-05.csv")
	if list := read(t, dir, "classes-2026-10-05.csv"); strings.Count(list, ",open,") != 2 || strings.Count(list, "\n") != 7 {
		t.Errorf("Y and V should be open on one flight of two:\n%s", list)
	}
	s.Press("s", "enter", "q")
	s.Wait()

	s = ptytest.Start(t, ptytest.Setup{Dir: dir}, binary, "flights.scenarios")
	s.See("[Departures]", "today is Mon 5 Oct", "1 accepted, 1 overridden")
}

func TestDecisionsAreRecoveredWithTheirFlights(t *testing.T) {
	s, dir := decideOnASchedule(t)
	s.HangUp()
	s.Wait()

	s = ptytest.Start(t, ptytest.Setup{Dir: dir}, binary)
	s.See("Unsaved work")
	s.Press("r")
	s.See("[Departures]", "2 flights, 8 Oct 2026", "1 accepted, 1 overridden")
}
