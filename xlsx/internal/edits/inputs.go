package edits

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/xlsx/internal/record"
	"farebench/xlsx/internal/sheet"
)

// noValue is the entry of a cell that stays empty, whatever the baseline holds.
const noValue = "typical"

func (r *reader) readInputs(c *editedScenario) {
	c.Cells = make(map[string]string)
	if c.origin >= 0 {
		was := r.exported[c.origin]
		c.Name, c.Note, c.Model = was.Name, was.Note, was.Model
		if !r.isCopyOfBaseline(c) {
			c.Ladders, c.Scope = slices.Clone(was.Ladders), was.Scope
			maps.Copy(c.Cells, was.Cells)
		}
	}
	if c.number == 0 {
		return
	}
	r.readText(r.nameAt(c), &c.Name)
	r.readText(r.at(record.NoteLabel, c), &c.Note)
	changed := make(map[string]bool)
	for i, in := range r.record.Inputs {
		at := r.at(in.Label, c)
		if at.Row == 0 || r.isUnchanged(c, i) {
			continue
		}
		changed[in.Name] = true
		if c.Cells[in.Name] = r.entryAt(c, i); c.Cells[in.Name] == "" {
			delete(c.Cells, in.Name)
		}
	}
	dropThirdDate(c.Cells, changed)
}

func (r *reader) isCopyOfBaseline(c *editedScenario) bool {
	return c != r.baseline && c.origin == r.baseline.origin
}

func (r *reader) readText(at sheet.At, text *string) {
	if at.Row > 0 {
		*text = shown(r.main.value(at))
	}
}

func (r *reader) contentAt(c *editedScenario, in record.Input) record.Content {
	label := func(row int) string { return r.labels[row] }
	byLabel := record.NameByLabel(label, c.number, r.baseline.number)
	return record.ContentOf(r.main.take(r.at(in.Label, c)), func(ref record.Reference) string {
		if ref.Sheet == r.main.Name {
			ref.Sheet = ""
		}
		return byLabel(ref)
	})
}

// isUnchanged reports whether a cell can keep the entry that it was exported with.
func (r *reader) isUnchanged(c *editedScenario, input int) bool {
	in := r.record.Inputs[input]
	now := r.contentAt(c, in)
	if c.origin < 0 {
		return now == record.Content{}
	}
	was := r.record.Columns[c.origin].Cells[input]
	if r.isCopyOfBaseline(c) { // it follows the baseline wherever the two agree
		now.Shape = strings.ReplaceAll(now.Shape, "[", "base[")
		return r.contentAt(r.baseline, in).Same(now)
	}
	lostItsBaseline := r.baseline.number == 0 && strings.Contains(r.main.Get(r.at(in.Label, c)).Formula, "#REF!")
	return was.Same(now) || lostItsBaseline
}

// entryAt turns a cell that was edited into what one would type in the workbench.
func (r *reader) entryAt(c *editedScenario, input int) string {
	in := r.record.Inputs[input]
	at, declared := r.at(in.Label, c), in.Declared()
	cell, shape := r.main.Get(at), r.contentAt(c, in).Shape
	if entry, ok := asWorkbenchFormula(shape, in.Label, declared.Unit); ok && c != r.baseline {
		return entry
	}
	for origin, exported := range r.record.Columns { // a formula that was copied from another scenario
		was := exported.Cells[input].Shape
		if origin == r.baseline.origin {
			was = strings.ReplaceAll(was, "base[", "[")
		}
		if shape != "" && shape == was {
			return r.exported[origin].Cells[in.Name]
		}
	}
	value := r.main.value(at)
	if value.Empty() {
		return r.emptied(c, in)
	}
	entry, err := r.entryOf(declared, value)
	if err != nil {
		r.notify(r.main.say(at, "%v Until then, scenario %q has no price.", err, c.Name))
	} else if len(record.References(cell.Formula)) > 0 {
		r.notify(r.main.say(at, "the workbench cannot keep the formula =%s, so %s is fixed at its value, %s.", cell.Formula, in.Label, entry))
	}
	return entry
}

func (r *reader) emptied(c *editedScenario, in record.Input) string {
	switch {
	case in.Optional && c != r.baseline:
		return noValue
	case in.Optional:
	case c == r.baseline:
		r.notify(r.main.say(r.at(in.Label, c), "%s is empty, so it takes its typical value.", in.Label))
	default:
		r.notify(r.main.say(r.at(in.Label, c), "%s is empty, so it follows the baseline.", in.Label))
	}
	return ""
}

var (
	arithmetic = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(base|MIN\(|MAX\(|ROUND\(|[0-9.]+(E[-+][0-9]+)?|[-+*/^%(),])+$`)
	})
	shiftOfBase = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^base[-+][0-9]+$`) })
)

// asWorkbenchFormula takes arithmetic on the baseline's cell of the same row. Following that cell needs no entry.
func asWorkbenchFormula(shape, label string, unit scenario.Unit) (entry string, ok bool) {
	text := strings.ReplaceAll(shape, "base["+label+"]", "base")
	switch {
	case text == "base", text == `IF(base="","",base)`:
		return "", true
	case unit == scenario.Label, unit == scenario.Clock, unit == scenario.Date && !shiftOfBase().MatchString(text):
		return "", false // a spreadsheet counts times and dates in other units
	}
	return "=" + text, strings.Contains(text, "base") && arithmetic().MatchString(text)
}

// entryOf writes a value as an entry. With an error, the entry is one that shows the same fault in the workbench.
func (r *reader) entryOf(in *scenario.Input, value sheet.Cell) (string, error) {
	entry, x := shown(value), numfmt.Tidy(value.Number)
	switch {
	case in.Unit == scenario.Label:
	case strings.HasPrefix(entry, "="):
		entry = strings.TrimPrefix(entry, "=") // a spreadsheet formula that failed must not be read as a workbench formula
	case !value.IsNumber:
	case in.Unit == scenario.Date && math.Abs(x) < 1e6:
		entry = in.Entry(scenario.Number(math.Floor(x - r.epoch)))
	case in.Unit == scenario.Clock && x < 1:
		entry = in.Entry(scenario.Number(x * 24))
	case in.Unit == scenario.Share, in.Unit == scenario.Adjustment:
		entry = in.Entry(scenario.Number(value.Number))
	}
	v, err := in.Parse(entry)
	if err == nil && v.Known {
		entry = in.Entry(v)
	}
	return entry, err
}

// dropThirdDate lets edited dates overrule the one that follows from them.
func dropThirdDate(cells map[string]string, changed map[string]bool) {
	dates := []string{scenario.DaysToDeparture, scenario.BookingDate, scenario.DepartureDate}
	if slices.ContainsFunc(dates, func(name string) bool { return cmp.Or(cells[name], noValue) == noValue }) {
		return
	}
	if at := slices.IndexFunc(dates, func(name string) bool { return !changed[name] }); at >= 0 && (changed[dates[0]] || changed[dates[1]] || changed[dates[2]]) {
		delete(cells, dates[at])
	}
}
