package datatable

import (
	"cmp"
	"fmt"
	"slices"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/sheet"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// A side is the rows or the columns.
type side struct {
	name string
	axis func(*scenario.TableSpec) *scenario.Axis
}

var (
	down   = side{"rows", func(s *scenario.TableSpec) *scenario.Axis { return &s.X }}
	across = side{"columns", func(s *scenario.TableSpec) *scenario.Axis { return &s.Y }}
)

// Keys implements view.Pane.
func (v *View) Keys() []view.Binding {
	v.refresh()
	noTable, noColumns, rows := "", "", 0
	if v.err != nil {
		noTable = view.Sentence(v.err)
	} else {
		rows = len(v.table.Xs)
	}
	if v.sheet.TableSpec().Y.Input == "" {
		noColumns = "The table has one input. Press c to add a second."
	}
	return slices.Concat([]view.Binding{
		view.Arrows("", "Move", v.arrow),
		{Keys: []string{"p"}, Short: "presets", Help: "Pick a ready-made table", Do: v.choosePreset},
		{Keys: []string{"v"}, Short: v.nextDisplay().String(), Help: "Show numbers, lines or a heat map", Off: noTable, Do: func() { v.display = v.nextDisplay() }},
		{Keys: []string{"enter"}, Short: "to scenario", Help: "Make a scenario of the cell", Off: noTable, Do: v.makeScenario},
		{Keys: []string{"y"}, Short: "copy", Help: "Copy the table, tab-separated", Off: noTable, Do: v.copy},
		{Keys: []string{"r"}, Help: "Choose the result", Do: v.chooseResult},
		{Keys: []string{"d"}, Help: "Choose the input down the rows", Do: func() { v.chooseInput(down) }},
		{Keys: []string{"c"}, Help: "Choose the input across the columns, or none", Do: func() { v.chooseInput(across) }},
		{Keys: []string{"D"}, Short: "row values", Help: "Type the rows' values", Do: func() { v.askValues(down) }},
		{Keys: []string{"C"}, Short: "column values", Help: "Type the columns' values", Off: noColumns, Do: func() { v.askValues(across) }},
		{Keys: []string{"t"}, Short: "transpose", Help: "Swap rows and columns", Off: noColumns, Do: v.transpose},
		{Keys: []string{"i"}, Help: "Choose the input that + and - adjust", Do: v.chooseHeld},
	}, v.session.Nudges(v.held), v.row.Jumps(rows))
}

// arrow moves the cursor. In a chart, the table's rows run along the horizontal axis.
func (v *View) arrow(dx, dy int) {
	switch {
	case v.display != lines || v.err != nil:
		v.move(dx, dy)
	case (v.place(0) > v.place(len(v.table.Xs)-1)) != (v.table.X.Name == scenario.DaysToDeparture):
		v.move(dy, -dx)
	default:
		v.move(dy, dx)
	}
}

func (d display) String() string { return [...]string{"numbers", "lines", "heat map"}[d] }

func (v *View) nextDisplay() display {
	if v.display == heatMap || v.display == lines && (v.err != nil || v.table.Y == nil) {
		return numbers
	}
	return v.display + 1
}

// drawControls shows what the table is made of, each part after its key, and returns the lines taken.
func (v *View) drawControls(c canvas.Canvas) int {
	spec, held := v.sheet.TableSpec(), v.sheet.Field(v.held)
	label := func(name string) string {
		if f := v.sheet.Field(name); f != nil {
			return f.Label
		}
		return "none"
	}
	x, y := 0, 0
	for _, control := range [...][3]string{
		{"r", "Result", label(spec.Output)}, {"d", "Down", label(spec.X.Input)}, {"c", "Across", label(spec.Y.Input)},
		{"i", "+/- " + held.Label, held.Format(held.Of(v.session.Result()))},
	} {
		key, name, value := control[0], control[1], control[2]
		if x > 0 && x+3+canvas.Width(name+value) > c.W {
			x, y = 0, y+1
		}
		end := c.Text(c.Text(c.Text(x, y, key, c.Theme.Accent)+1, y, name, c.Theme.Dim)+1, y, value, c.Theme.Input)
		c.Sub(x, y, end-x, 1).OnClick(func(int, int) { v.session.Press(v.Keys(), view.Key{Name: key}) })
		x = end + 2
	}
	return y + 1
}

func (v *View) change(edit func(*scenario.TableSpec)) error {
	s := v.session
	spec := s.Book.TableSpec()
	edit(&spec)
	return s.Book.SetTable(s.Selected, spec)
}

func (v *View) choosePreset() {
	presets := v.sheet.Presets(v.selected)
	options := make([]widget.Option, len(presets))
	for i, p := range presets {
		options[i].Label = p.Name
	}
	now := slices.IndexFunc(presets, func(p scenario.Preset) bool { return p.Spec == v.sheet.TableSpec() })
	widget.Choose(v.session, "Ready-made tables", options, now, func(i int) {
		v.row.At, v.column = 0, 0
		v.session.Failed(v.change(func(spec *scenario.TableSpec) { *spec = presets[i].Spec }))
	})
}

// chooseField lists fields, and calls pick with the name of the one chosen.
func (v *View) chooseField(title string, fields []*scenario.Field, now string, pick func(name string)) {
	options := make([]widget.Option, len(fields))
	for i, f := range fields {
		options[i] = widget.Option{Label: f.Label, Detail: f.Group, Hint: f.Help}
	}
	selected := slices.IndexFunc(fields, func(f *scenario.Field) bool { return f.Name == now })
	widget.Choose(v.session, title, options, selected, func(i int) { pick(fields[i].Name) })
}

func (v *View) inputsBut(names ...string) (fields []*scenario.Field) {
	for _, in := range v.sheet.Inputs() {
		if !slices.Contains(names, in.Name) {
			fields = append(fields, &in.Field)
		}
	}
	return fields
}

func (v *View) chooseResult() {
	// A fare shows its class, so labels add nothing.
	fields := slices.DeleteFunc(append(v.sheet.Outputs(), v.sheet.SeatOutputs()...), func(f *scenario.Field) bool { return f.Unit == scenario.Label })
	v.chooseField("Result", fields, v.sheet.TableSpec().Output, func(name string) {
		v.session.Failed(v.change(func(spec *scenario.TableSpec) { spec.Output = name }))
	})
}

func (v *View) chooseInput(s side) {
	now, fields := v.sheet.TableSpec(), v.inputsBut()
	if s.name == across.name {
		fields = append([]*scenario.Field{{Label: "None", Help: "A table over one input."}}, v.inputsBut(now.X.Input)...)
	}
	v.chooseField("Input for the "+s.name, fields, s.axis(&now).Input, func(name string) {
		v.session.Failed(v.change(func(spec *scenario.TableSpec) {
			switch name {
			case s.axis(spec).Input:
			case spec.Y.Input:
				spec.X, spec.Y = spec.Y, spec.X
			default:
				*s.axis(spec) = scenario.Axis{Input: name}
			}
		}))
	})
}

func (v *View) chooseHeld() {
	spec := v.sheet.TableSpec()
	v.chooseField("Adjust with + and -", v.inputsBut(spec.X.Input, spec.Y.Input), v.held, func(name string) { v.held = name })
}

func (v *View) askValues(s side) {
	now := v.sheet.TableSpec()
	field := v.sheet.Field(s.axis(&now).Input)
	example := cmp.Or(map[scenario.Unit]string{
		scenario.Clock: "07:00 to 21:00 by 2, or 07:00, 12:00", scenario.Date: "2026-01-01 to 2026-06-30 by 7",
		scenario.Share: "0% to 20% by 5%, or 5%, 8%", scenario.Adjustment: "-20% to 20% by 5%, or -10%, 10%",
	}[field.Unit], "0 to 200 by 25, or 1, 20, 100")
	text := fmt.Sprintf("A range or a list, as in %s. Leave it empty for the usual range.", example)
	if field.Unit == scenario.Label {
		text = "A list, with commas between. Leave it empty for all."
	}
	widget.Ask(v.session, field.Label+" in the "+s.name, text, s.axis(&now).Values, func(entry string) error {
		return v.change(func(spec *scenario.TableSpec) { s.axis(spec).Values = entry })
	})
}

func (v *View) transpose() {
	if !v.session.Failed(v.change(func(spec *scenario.TableSpec) { spec.X, spec.Y = spec.Y, spec.X })) {
		v.row.At, v.column = v.column, v.row.At
	}
}

func (v *View) copy() {
	v.session.Clipboard = v.table.Copy()
	v.session.Say("Copied " + numfmt.Count(len(v.table.Xs)*len(v.table.Ys), "cell") + ", with their headings.")
}

func (v *View) makeScenario() {
	s, t, added := v.session, v.table, 0
	err := s.Book.Together(scenario.Edit{What: "make a scenario of a cell", Scenario: s.Selected}, func() error {
		added = s.Book.Duplicate(s.Selected)
		if t.Y != nil {
			if err := s.Book.Set(added, t.Y.Name, t.Ys[v.column]); err != nil {
				return err
			}
		}
		return s.Book.Set(added, t.X.Name, t.Xs[v.row.At])
	})
	if !s.Failed(err) {
		s.Selected, s.Showing = added, sheet.Title
		s.Say("Added " + s.Book.Name(added) + ", with the inputs of that cell.")
	}
}
