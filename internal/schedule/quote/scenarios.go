package quote

import (
	"io"

	"farebench/internal/output"
	"farebench/scenario"
)

// Options say where and how the table is printed.
type Options struct {
	Out        io.Writer
	Format     output.Format
	AllResults bool
	// AllScenarios prices each query under every scenario, and not the baseline alone.
	AllScenarios bool
}

func (o Options) newWriter(l layout, first string) *output.Writer {
	w := output.NewWriter(o.Out, o.Format, l.columns(first)...)
	w.FitWidth(output.TerminalWidth(o.Out))
	return w
}

// Scenarios prints a row for each of the sheet's scenarios.
func Scenarios(sheet *scenario.Sheet, o Options) (*Outcome, error) {
	l := newLayout(sheet, func(input string) bool {
		for i := range sheet.Len() {
			if sheet.Cell(i, input).Entry != "" {
				return true
			}
		}
		return false
	}, o.AllResults)
	w, maker, outcome := o.newWriter(l, "scenario"), l.newRowMaker(), newOutcome(sheet)
	outcome.notice(l.notices()...)
	for i := range sheet.Len() {
		r := sheet.Result(i)
		w.Row(maker.row(output.Text(sheet.Name(i)), func(f *scenario.Field) scenario.Value { return f.Of(r) })...)
		if r.Err != nil {
			outcome.fail(func() string { return "scenario " + sheet.Name(i) }, r.Err)
			continue
		}
		outcome.count(r)
		for _, warning := range append(r.Warnings(), r.Notes()...) {
			// The row already shows that the rules differ, and the segment's notices say when the costs are unknown.
			if warning.Kind != scenario.RulesDiffer && warning.Kind != scenario.CostsUnknown {
				outcome.notice(warning.Explain())
			}
		}
		if _, err := r.Seats(); sheet.Cell(i, scenario.SeatsLeft).Value.Known && err != nil {
			outcome.notice("No bidprice can be suggested for " + sheet.Name(i) + ": " + err.Error())
		}
	}
	return outcome, w.Close()
}
