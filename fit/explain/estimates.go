// Package explain puts a fitted model's evidence into tables and plain sentences, so that the screen, the command
// line and the workbook say the same. Names from the data pass through as they are.
package explain

import (
	"math"
	"slices"

	"farebench/fit/model"
	"farebench/internal/numfmt"
)

// A Table is the paper's Table 2: one column for each stage of the fit.
type Table struct {
	Stages []string
	Rows   []Row // section by section
}

// A Section groups rows, and is their heading.
type Section string

// The sections, in order.
const (
	Coefficients Section = "Coefficients (standard errors)"
	Smooths      Section = "Smooth terms (degrees of freedom)"
	Statistics   Section = "Fit"
)

// A Row is one term or statistic, with a cell for each stage.
type Row struct {
	Section  Section
	Name     string
	Cells    []Cell
	Decimals int // enough for every cell of the row
}

// A Cell is an estimate. Its Value is NaN when the stage has no such row, and its StandardError when there is none.
type Cell struct {
	Value, StandardError float64
}

// Text writes a stage's cell, as in "4.8223 (0.0022)".
func (r Row) Text(stage int) string {
	cell := r.Cells[stage]
	text := numfmt.Fixed(cell.Value, r.Decimals)
	if !math.IsNaN(cell.StandardError) {
		text += " (" + numfmt.Fixed(cell.StandardError, r.Decimals) + ")"
	}
	return text
}

// Estimates lays a report out as the paper's Table 2.
func Estimates(report *model.Report) Table {
	var t Table
	var stages []*model.Stage
	for _, s := range []struct {
		name  string
		stage *model.Stage
	}{{"First stage", report.FirstStage}, {"Demand", &report.Demand}, {"Uncorrected", report.Uncorrected}} {
		if s.stage != nil {
			t.Stages, stages = append(t.Stages, s.name), append(stages, s.stage)
		}
	}
	for i, stage := range stages {
		for _, c := range stage.Coefficients {
			t.setEstimate(c.Name, i, c)
		}
	}
	for i, stage := range stages {
		if stage != report.FirstStage {
			t.setEstimate("Mean price slope", i, stage.Slope)
		}
	}
	for i, stage := range stages {
		for _, s := range stage.Smooths {
			t.set(Smooths, s.Name, i, Cell{s.DegreesOfFreedom, math.NaN()}, 1)
		}
	}
	for i, stage := range stages {
		t.set(Statistics, "Degrees of freedom", i, Cell{stage.DegreesOfFreedom, math.NaN()}, 1)
		t.set(Statistics, "Dispersion", i, Cell{stage.Dispersion, math.NaN()}, 3)
		t.set(Statistics, "AIC", i, Cell{stage.AIC, math.NaN()}, 1)
		t.set(Statistics, "BIC", i, Cell{stage.BIC, math.NaN()}, 1)
	}
	if report.FirstStage != nil {
		t.set(Statistics, "Instrument F", 0, Cell{report.InstrumentF, math.NaN()}, 1)
	}
	return t
}

func (t *Table) setEstimate(name string, stage int, c model.Coefficient) {
	// A coefficient on the price is small in a currency with small units.
	decimals := max(4, numfmt.DecimalsFor(max(math.Abs(c.Estimate), c.StandardError), 2))
	t.set(Coefficients, name, stage, Cell{c.Estimate, c.StandardError}, decimals)
}

func (t *Table) set(section Section, name string, stage int, cell Cell, decimals int) {
	at := slices.IndexFunc(t.Rows, func(r Row) bool { return r.Section == section && r.Name == name })
	if at < 0 {
		at = len(t.Rows)
		none := Cell{math.NaN(), math.NaN()}
		t.Rows = append(t.Rows, Row{Section: section, Name: name, Cells: slices.Repeat([]Cell{none}, len(t.Stages))})
	}
	row := &t.Rows[at]
	row.Cells[stage], row.Decimals = cell, max(row.Decimals, decimals)
}
