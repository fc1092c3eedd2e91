package describe

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"farebench/fit/explain"
	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/internal/phrase"
)

const (
	mostListed   = 40 // segments in a page's list
	mostDetailed = 2  // segments shown in full without being asked for
)

// PrintPage prints where the model came from, a list of the segments and the paper's Table 2.
// Of many segments, only the busiest is shown in full unless they were asked for.
func (s Segments) PrintPage(out io.Writer, askedFor bool) error {
	p := newPage(out)
	p.facts(slices.Concat(explain.Origin(s.Model.Origin), contents(s.Model), labelled("Note", s.Model.Origin.Notices)))
	if len(s.Indices) > 1 {
		p.line("")
		p.fail(s.First(mostListed).PrintList(out, output.Table))
		if more := len(s.Indices) - mostListed; more > 0 {
			p.line(fmt.Sprintf("... and %s more. List them all with --table segments.", numfmt.Fixed(float64(more), 0)))
		}
	}
	detailed := s.Indices
	if !askedFor && len(detailed) > mostDetailed {
		if notices := s.Notices(); len(notices) > 0 {
			p.line("")
			p.facts(labelled("Warning", notices))
		}
		detailed = []int{s.busiest()}
	}
	for _, index := range detailed {
		e, err := s.evidence(index)
		if p.fail(err) {
			break
		}
		p.line("")
		p.segment(e)
	}
	if len(detailed) < len(s.Indices) {
		p.line("")
		p.line(fmt.Sprintf("That is the busiest segment. For others, add --segment %q or --segment all.", s.names()[0]))
	}
	return p.err
}

func (s Segments) busiest() int {
	if fitted := s.Fitted(); len(fitted.Indices) > 0 {
		s = fitted
	}
	entries := s.Model.Entries()
	return slices.MaxFunc(s.Indices, func(a, b int) int { return cmp.Compare(entries[a].Bookings, entries[b].Bookings) })
}

func contents(m *model.Model) []explain.Fact {
	size := numfmt.Count(len(m.Entries()), "segment")
	if failed := len(m.Entries()) - len(AllSegments(m).Fitted().Indices); failed > 0 {
		size += fmt.Sprintf(", %d with no fit", failed)
	}
	facts := []explain.Fact{fact("Holds", size)}
	if len(m.Inputs.Markets) > 0 {
		facts = append(facts, fact("Markets", phrase.Some(m.Inputs.Markets, 8)))
	}
	if table := m.Table(); table != nil {
		facts = append(facts, fact("Sensitivities", "from "+table.File.Path+", for "+numfmt.Count(len(table.Markets), "market")))
	}
	return facts
}

func (p *page) segment(e evidence) {
	p.heading(e.Key.String())
	if e.report == nil {
		p.facts(e.findings())
		return
	}
	cost := fmt.Sprintf("alpha0 %s a seat, alpha1 %s of the price",
		explain.Value(model.PriceAxis, e.segment.Alpha0), numfmt.Percent(e.segment.Alpha1, 1))
	p.facts(append(explain.Data(e.Entry, e.report), fact("Variable cost", cost)))
	p.estimates(explain.Estimates(e.report))
	for _, effect := range e.report.Turbulence {
		p.line("")
		p.effect(effect)
	}
	p.line("")
	p.facts(e.findings())
}

func (p *page) estimates(table explain.Table) {
	var rows [][]string
	for i, row := range table.Rows {
		if i == 0 || row.Section != table.Rows[i-1].Section {
			rows = append(rows, nil, append([]string{string(row.Section)}, table.Stages...))
		}
		cells := []string{"  " + row.Name}
		for stage := range table.Stages {
			cells = append(cells, row.Text(stage))
		}
		rows = append(rows, cells)
	}
	p.grid(rows)
}

// effect prints a curve at a dozen places, its two ends among them.
func (p *page) effect(effect model.Effect) {
	places := min(len(effect.X), 12)
	rows := [][]string{{"  " + effect.XName}}
	for _, band := range effect.Bands {
		rows[0] = append(rows[0], cmp.Or(band.Label, "Factor")+" (95%)")
	}
	for n := range places {
		i := n * (len(effect.X) - 1) / max(places-1, 1)
		row := []string{"  " + place(effect, effect.X[i])}
		for _, band := range effect.Bands {
			row = append(row, fmt.Sprintf("%s (%s to %s)", numfmt.Fixed(band.Value[i], 2), numfmt.Fixed(band.Low[i], 2), numfmt.Fixed(band.High[i], 2)))
		}
		rows = append(rows, row)
	}
	p.line(effect.Title)
	p.grid(rows)
}
