package xlsx_test

import (
	"os"
	"path/filepath"
	"testing"

	"farebench/fit/model"
	"farebench/internal/sensitivity"
	"farebench/scenario"
)

// ofSensitivities has no intervals, and demand in only one of its two markets.
func ofSensitivities(t *testing.T) *scenario.Book {
	path := filepath.Join(t.TempDir(), "given.csv")
	check(t, os.WriteFile(path, []byte("market,elasticity,price,demand\nA-B,-1.5,120,\nA-C,-2,140,3\n"), 0o600))
	table, _, err := sensitivity.File{Path: path}.Read(t.Context())
	check(t, err)
	m, _, err := model.FromTable(table, nil)
	check(t, err)
	b := laddered(t, m)
	add(t, b, "Best", "rule=best-margin", "own_price=99", "demand_adjustment=20%", "sensitivity=10%")
	add(t, b, "With demand", "market=A-C")
	return b
}

func TestAWorkbookShowsNoIntervalOrDemandThatItsTableLacks(t *testing.T) {
	t.Parallel()
	s := export(t, ofSensitivities(t))
	for label, filled := range map[string][2]bool{"Optimal price": {true, true}, "95% low": {}, "Demand": {false, true}, "Expected margin": {false, true}} {
		for i, column := range []int{2, 5} {
			cell := address(column, s.row("Scenarios", label, 1))
			formula, err := s.GetCellFormula("Scenarios", cell)
			check(t, err)
			if value := s.value("Scenarios", cell); (value != "") != filled[i] || (formula != "") != filled[i] {
				t.Errorf("%s in %s is %q, from %q", label, cell, value, formula)
			}
		}
	}
}
