package datatable

import (
	"slices"
	"testing"

	"farebench/tui/internal/chart"
)

func TestTheLinesDrawnIncludeTheSelectedColumn(t *testing.T) {
	for columns := 1; columns < 60; columns++ {
		for selected := range columns {
			picked := spread(columns, selected)
			if len(picked) != min(columns, chart.MostSeries) || !slices.IsSorted(picked) || !slices.Contains(picked, selected) || picked[len(picked)-1] >= columns {
				t.Fatalf("column %d of %d: %v", selected, columns, picked)
			}
		}
	}
}
