//go:build unix

package tui_test

import (
	"strings"
	"testing"

	"farebench/internal/ptytest"
)

// withUnknownHeaders is the worked market under headers that name no role, after a column of no use.
func withUnknownHeaders() string {
	rows := strings.TrimPrefix(exactBookings(80), "price,bookings\n")
	return "Agent,Shown at,Took\nweb," + strings.TrimSuffix(strings.ReplaceAll(rows, "\n", "\nweb,"), "web,")
}

func pickRole(s *ptytest.Terminal, header, role string) {
	s.Press("enter")
	s.See("Role of " + header)
	s.Enter(role)
	s.SeeNo("Role of")
}

func TestPickingTheRolesOfColumns(t *testing.T) {
	t.Parallel()
	const flags = `--column price="Shown at" --column bookings=Took`
	dir := t.TempDir()
	write(t, dir, "may.csv", withUnknownHeaders())
	s := ptytest.Start(t, ptytest.Setup{Dir: dir}, binary, "may.csv")
	s.See("Columns of may.csv", "Shown at", "379", "Still needed: a column for price or class.")

	// A wrong choice comes back with its error.
	pickRole(s, "Agent", "price")
	s.Press("right")
	pickRole(s, "Took", "bookings")
	s.Press("o")
	s.See("These roles did not work", `"web" is not`)
	pickRole(s, "Shown at", "price")
	s.See(`In a command: --column price="Shown at"`)
	s.Press("o")
	s.See("was read with the columns that you picked")
	s.Press("esc")
	s.SeeLine("Profit margin", "80.00")
	s.Press("q")
	if code := s.Wait(); code != 0 {
		t.Errorf("exit code %d", code)
	}
	// The last output can arrive after the program has ended.
	s.Until("the flags", func(string) bool { return strings.Contains(s.Output(), "To read may.csv in a command, add: "+flags) })

	// Another file with those headers opens with no question, also from within the screen.
	write(t, dir, "june.csv", withUnknownHeaders())
	s = open(t, ptytest.Setup{Dir: dir})
	pick(s, "june.csv")
	s.See("These are bookings")
	s.Press("f")
	s.See("june.csv was read with the columns that you picked")
}

func TestLeavingThePickerGivesTheError(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	write(t, dir, "may.csv", withUnknownHeaders())
	s := ptytest.Start(t, ptytest.Setup{Dir: dir}, binary, "may.csv")
	s.See("Columns of may.csv")
	s.Press("esc")
	if code := s.Wait(); code != 1 {
		t.Errorf("exit code %d", code)
	}
	s.Until("the reason", func(string) bool { return strings.Contains(s.Output(), `there is no "price" column`) })
}
