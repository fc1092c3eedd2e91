package list

import (
	"testing"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

func TestSpareColumnsGoBeforeAnyNumberIsCut(t *testing.T) {
	columns := []Column{{Width: 3, Text: true}, {Width: 5, DropOrder: 1}, {Width: 5, DropOrder: 2}, {Width: 6}}
	for width, want := range map[int]string{
		26: " Thu  80.00  36.96  116.96",
		23: " Thu 80.00 36.96 116.96",
		18: " Thu 80.00 116.96",
		11: " Thu 116.96",
		10: " Thu   ###",
	} {
		var screen canvas.Screen
		c := screen.Start(width, 1, theme.New(theme.Dark, false))
		Lay(width, columns).Row(c, c.Theme.Text, "Thu", "80.00", "36.96", "116.96")
		if got := screen.Plain(); got != want {
			t.Errorf("in %d columns: %q, want %q", width, got, want)
		}
	}
}
