package export

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"farebench/scenario"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

// The rows that are neither inputs nor results. A space keeps their names apart from any field's.
const (
	nameRow   = "scenario name"
	noteRow   = "scenario note"
	statusRow = "scenario status"
	scopeRow  = "scenario limits"
	modelRow  = "scenario model"
)

// liveInputs are those that the formulas follow. The others need the model.
var liveInputs = []string{
	scenario.Bidprice, scenario.Strength, scenario.Alpha0, scenario.Alpha1, scenario.Sensitivity, scenario.DemandAdjustment,
	scenario.OwnPrice, scenario.Rule,
}

func isLive(in *scenario.Input) bool { return slices.Contains(liveInputs, in.Name) }

func (w *workbook) label(row int) string { return w.scenarios.Get(sheet.At{Row: row, Column: 1}).Text }

// addRow appends a labelled row, and styles its cells in every scenario.
func (w *workbook) addRow(name, label string, look sheet.Look) int {
	side := sheet.Left
	if look == sheet.Section {
		side = ""
	}
	row := w.scenarios.Append(sheet.Text(label).As(look).Aligned(side))
	for _, c := range w.columns {
		w.scenarios.Set(sheet.At{Row: row, Column: c.number()}, sheet.Cell{}.As(look).Aligned(sheet.Right))
	}
	w.rows[name] = rowGroup{first: cmp.Or(w.rows[name].first, row), count: w.rows[name].count + 1}
	return row
}

// set puts a value into one of the column's rows, in the look that the row has unless the value has its own.
func (c *scenarioColumn) set(name string, cell sheet.Cell) {
	style := c.get(name).Style
	c.scenarios.Set(c.at(name), cell.As(cmp.Or(cell.Style.Look, style.Look)).Aligned(style.Side))
}

// compute sets a cell that a formula works out, and the value that it has now.
func (c *scenarioColumn) compute(name, template string, now sheet.Cell) {
	c.set(name, now.From(c.formula(template)))
}

func (w *workbook) layOutRows() {
	w.rows = layout{}
	w.addRow(nameRow, "Scenario", sheet.Header)
	w.addRow(noteRow, record.NoteLabel, sheet.Body)
	if slices.ContainsFunc(w.columns, func(c *scenarioColumn) bool { return c.scope() != "" }) {
		w.addRow(scopeRow, "Limited to", sheet.Body)
	}
	if slices.ContainsFunc(w.columns, func(c *scenarioColumn) bool { return c.modelName() != "" }) {
		w.addRow(modelRow, "Priced with the model", sheet.Body)
	}
	group := ""
	for _, in := range w.state.Inputs() {
		if in.Group != group {
			group = in.Group
			heading := strings.ToUpper(group)
			if !isLive(in) {
				heading += " (fixed: needs the model)"
			}
			w.addRow("heading of "+group, heading, sheet.Section)
		}
		w.addRow(in.Name, w.freeLabel(in), sheet.Body)
	}
	w.addRow(statusRow, "RESULT", sheet.Section)
	for _, f := range w.outputs() {
		look := sheet.Body
		if slices.Contains([]string{scenario.OptimalPrice, scenario.ExpectedMargin, scenario.Fare}, f.Name) {
			look = sheet.Key
		}
		w.addRow(f.Name, f.Label, look)
	}
	if slices.ContainsFunc(w.columns, func(c *scenarioColumn) bool { return c.Value(scenario.SeatsLeft).Known }) {
		w.addRow("heading of seats", "SEATS (as exported)", sheet.Section)
		for _, f := range w.state.SeatOutputs() {
			w.addRow(f.Name, f.Label, sheet.Body)
		}
	}
	w.scenarios.Append()
	w.scenarios.Append(sheet.Text("Type over cells like this").As(sheet.Input).Aligned(sheet.Left))
	w.scenarios.Append(sheet.Text("Fixed: only Farebench can follow it").As(sheet.Fixed).Aligned(sheet.Left))
	w.scenarios.Append(sheet.Text("Grey: follows the baseline").As(sheet.Quiet).Aligned(sheet.Left))
	w.scenarios.Append()
	w.layOutWorkings()
}

// outputs leaves out the rows on fares when there are none, but for the one that says so.
func (w *workbook) outputs() []*scenario.Field {
	return slices.DeleteFunc(w.state.Outputs(), func(f *scenario.Field) bool {
		return w.ladder == nil && fareFormulas[f.Name] != "" && f.Name != scenario.Fare
	})
}

// freeLabel returns a label for a column of the bookings that no other row has.
func (w *workbook) freeLabel(in *scenario.Input) string {
	taken := []string{"Scenario", record.NoteLabel}
	for _, other := range w.state.Inputs() {
		if other != in {
			taken = append(taken, other.Label)
		}
	}
	for _, f := range slices.Concat(w.state.Outputs(), w.state.SeatOutputs()) {
		taken = append(taken, f.Label)
	}
	if in.Header != "" && slices.ContainsFunc(taken, func(label string) bool { return strings.EqualFold(label, in.Label) }) {
		return in.Label + " (" + in.Name + ")"
	}
	return in.Label
}

func (w *workbook) fillScenarios() {
	const width, perPage = 22, 10
	s := w.scenarios
	for _, c := range w.columns {
		c.set(nameRow, sheet.Text(w.state.Name(c.index)).Formatted(sheet.TextFormat).Wrapped())
		c.set(noteRow, sheet.Text(w.state.Note(c.index)).Formatted(sheet.TextFormat).As(sheet.Quiet).Wrapped())
		for row, text := range map[string]string{scopeRow: c.scope(), modelRow: c.modelName()} {
			if c.has(row) {
				c.set(row, sheet.Text(text).Formatted(sheet.TextFormat).Wrapped())
			}
		}
		for _, in := range w.state.Inputs() {
			c.fillInput(in)
		}
		c.fillResults()
		c.withVolume().fillWorkings()
		s.SetWidth(c.number(), width)
	}
	s.Freeze(1, 1)
	s.KeepRoom(w.rows[scenario.Notes].first, 2)
	s.KeepRoom(w.rows[scenario.Warnings].first, 3)
	s.Landscape, s.PagesWide, s.PagesTall = len(w.columns) > perPage/2, (len(w.columns)+perPage-1)/perPage, 1
	for _, in := range w.state.Inputs() {
		s.Rules = append(s.Rules, w.rule(in))
	}
	w.accentScenarios()
}

func (w *workbook) across(name string) sheet.Range {
	return sheet.Across(w.columns[0].at(name), len(w.columns))
}

func (w *workbook) accentScenarios() {
	inputs, first := w.state.Inputs(), w.columns[0]
	cells := sheet.Range{First: first.at(inputs[0].Name), Last: w.across(inputs[len(inputs)-1].Name).Last}
	base := w.baseline().at(inputs[0].Name).PinnedColumn()
	results := sheet.Range{First: first.at(w.outputs()[0].Name), Last: w.across(scenario.Warnings).Last}
	results.Last.Row = w.rows[scenario.Notes].first - 1
	w.scenarios.Conditions = []sheet.Condition{
		{Cells: cells, Accent: sheet.Dimmed, Formula: fmt.Sprintf("AND(COLUMN(%s)<>COLUMN(%s),%[1]s=%[2]s)", cells.First, base)},
		{Cells: results, Accent: sheet.Struck, Formula: first.at(statusRow).PinnedRow() + `<>""`},
	}
}

func (c *scenarioColumn) fillInput(in *scenario.Input) {
	cell := c.state.Cell(c.index, in.Name)
	if c.warns(scenario.OutOfScope) && cell.Value != in.Of(c.Result) { // the entry does not apply to this flight
		cell = scenario.Cell{Value: in.Of(c.Result)}
	}
	shown := valueCell(&in.Field, cell.Value)
	look := sheet.Fixed
	if isLive(in) {
		look = sheet.Input
	}
	c.set(exported(in.Name), shown)
	if cell.Err != nil { // it has no value, so it shows what was typed
		c.set(in.Name, sheet.Text(cell.Entry).Formatted(shown.Style.Format).As(look))
		return
	}
	c.compute(in.Name, c.inputFormula(in, cell), shown.As(look))
}

func exported(name string) string { return "exported " + name }

// inputFormula is empty for a cell that holds a plain value.
func (c *scenarioColumn) inputFormula(in *scenario.Input, cell scenario.Cell) string {
	own, base := "{"+exported(in.Name)+"}", "{$"+in.Name+"}"
	baseline := c.state.Cell(c.state.Baseline(), in.Name)
	switch {
	case cell.Formula && cell.Base.Known && cell.Base != baseline.Value: // base is this flight's typical value, until the baseline is given one
		typical := sheet.Literal(valueCell(&in.Field, cell.Base).Number)
		return workbenchFormula(in.Unit, cell.Entry, fmt.Sprintf("IF(%s={$%s},%s,%[1]s)", base, exported(in.Name), typical))
	case cell.Formula:
		return workbenchFormula(in.Unit, cell.Entry, base)
	case in.Name == c.derivedDate():
		return dateFormulas[in.Name]
	case cell.Entry != "" || c == c.baseline() || baseline.Err != nil:
		return ""
	case cell.Value != baseline.Value: // each has its own segment's typical value, until the baseline is given one
		if !cell.Value.Known {
			own = `""`
		}
		return fmt.Sprintf("IF(%s={$%s},%s,%[1]s)", base, exported(in.Name), own)
	case !cell.Value.Known || in.Name == scenario.OwnPrice || in.Name == scenario.SeatsLeft:
		return fmt.Sprintf(`IF(%s="","",%[1]s)`, base)
	}
	return base
}

var dateFormulas = map[string]string{
	scenario.BookingDate:     "{departure_date}-ROUND({days_to_departure},0)",
	scenario.DaysToDeparture: "{departure_date}-{booking_date}",
	scenario.DepartureDate:   "{booking_date}+{days_to_departure}",
}

// derivedDate is the one of the three date inputs that follows from the other two.
func (c *scenarioColumn) derivedDate() string {
	for _, name := range []string{scenario.BookingDate, scenario.DaysToDeparture, scenario.DepartureDate} {
		if cell := c.state.Cell(c.index, name); c.has(scenario.BookingDate) && c.Err == nil && cell.Typical && cell.Entry == "" {
			return name
		}
	}
	return ""
}

var shiftOfBase = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^base[-+][0-9]+$`) })

// workbenchFormula puts a formula such as =base*1.2+5 into a spreadsheet's units, in which a time is a part of a day.
func workbenchFormula(unit scenario.Unit, entry, base string) string {
	text := strings.TrimPrefix(entry, "=")
	with := func(value string) string { return strings.ReplaceAll(text, "base", value) }
	switch {
	case unit == scenario.Clock:
		return "ROUND((" + with("("+base+"*24)") + ")*60,0)/1440"
	case shiftOfBase().MatchString(text):
	case unit == scenario.Date:
		epoch := sheet.Literal(sheet.Day(0).Number)
		return "ROUND(" + with("("+base+"-"+epoch+")") + ",0)+" + epoch
	case unit == scenario.Count:
		return "ROUND(" + with(base) + ",0)"
	}
	return with(base)
}

func (w *workbook) rule(in *scenario.Input) sheet.Rule {
	rule := sheet.Rule{Cells: w.across(in.Name), Title: in.Label, Help: in.Help}
	switch {
	case !isLive(in):
		rule.OnlyWarn = true
		rule.Refusal = "This input needs the model, so the results here will not follow it. They will when you open the workbook in Farebench."
	case in.Unit == scenario.Label:
		rule.Choices, rule.Refusal = in.Choices, "Choose "+strings.Join(in.Choices, " or ")+"."
	default:
		rule.Min, rule.Max = in.Min, in.Max
		rule.Refusal = "Enter a number"
		switch {
		case in.Unit == scenario.Quantity:
			rule.Refusal += fmt.Sprintf(" from %v to %v", in.Min, in.Max)
		case in.Unit != scenario.Money:
			rule.Refusal = fmt.Sprintf("Enter a percentage from %s to %s", in.Format(scenario.Number(in.Min)), in.Format(scenario.Number(in.Max)))
		case in.Min == 0:
			rule.Refusal += " that is not below zero"
		}
		rule.Refusal += "."
	}
	return rule
}

// withinBounds is a template that is true while a live input holds what the workbench would accept.
func withinBounds(in *scenario.Input) string {
	cell := "{" + in.Name + "}"
	if in.Unit == scenario.Label {
		var choices []string
		for _, choice := range in.Choices {
			choices = append(choices, cell+"="+quoted(choice))
		}
		return "OR(" + strings.Join(choices, ",") + ")"
	}
	test := fmt.Sprintf("AND(ISNUMBER(%s),%[1]s>=%s,%[1]s<=%[3]s)", cell, sheet.Literal(in.Min), sheet.Literal(in.Max))
	if in.Name == scenario.OwnPrice {
		return fmt.Sprintf(`OR(%s="",%s)`, cell, test)
	}
	return test
}
