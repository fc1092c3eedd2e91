package quote

import (
	"fmt"
	"math"
	"slices"

	"farebench/internal/marketname"
	"farebench/internal/table"
	"farebench/scenario"
)

// A run is consecutive queries, copied out of the reader so that it can go on.
type run struct {
	rows    []int
	columns []runColumn
	kept    [][]string // by column of File.Keep
}

type runColumn struct {
	input   *scenario.Input
	numbers []float64
	labels  []string
}

func (c *runColumn) value(i int) scenario.Value {
	switch c.input.Unit {
	case scenario.Label:
		return scenario.Text(c.labels[i])
	case scenario.Clock:
		return scenario.Number(c.numbers[i] / 60)
	default:
		return scenario.Number(c.numbers[i])
	}
}

// copyBlock refills a run, and reuses its memory.
func (r *queryReader) copyBlock(b *table.Block, into *run) {
	if into.columns == nil {
		for _, in := range r.inputs {
			if r.gives(in.Name) {
				into.columns = append(into.columns, runColumn{input: in})
			}
		}
	}
	into.rows = into.rows[:0]
	for i := range b.Len() {
		into.rows = append(into.rows, b.Row(i))
	}
	into.kept = slices.Grow(into.kept, len(r.kept))[:len(r.kept)]
	for i, field := range r.kept {
		into.kept[i] = r.appendLabels(into.kept[i][:0], b, field)
	}
	for i := range into.columns {
		c := &into.columns[i]
		switch field := r.fields[c.input.Name]; {
		case !r.Has(field):
			c.labels = r.appendMarkets(c.labels[:0], b)
		case c.input.Unit == scenario.Label:
			c.labels = r.appendLabels(c.labels[:0], b, field)
		default:
			c.numbers = append(c.numbers[:0], b.Values(field)...)
		}
		if c.input.Name == scenario.Market {
			r.respell(c.labels)
		}
		r.noticeBlank(b, c)
	}
}

func (r *queryReader) appendLabels(labels []string, b *table.Block, field int) []string {
	for _, code := range b.Codes(field) {
		labels = append(labels, r.Levels(field)[code])
	}
	return labels
}

// respell writes BOS/AUS or BOSAUS as the model does. The model would match them too, but anew for each row.
func (r *queryReader) respell(markets []string) {
	var written, spelt string
	for i, market := range markets {
		if market != written {
			if written, spelt = market, r.spellings[market]; spelt == "" && market != "" {
				spelt = marketname.Spelt(r.markets, market)
				r.spellings[market] = spelt
			}
		}
		markets[i] = spelt
	}
}

// noticeBlank tells once of an empty market or departure, which its author may have meant as "the same as above".
func (r *queryReader) noticeBlank(b *table.Block, c *runColumn) {
	name := c.input.Name
	if name != scenario.Market && name != scenario.DepartureDate || slices.Contains(r.blank, name) {
		return
	}
	if row := max(slices.Index(c.labels, ""), slices.IndexFunc(c.numbers, math.IsNaN)); row >= 0 {
		r.blank = append(r.blank, name)
		r.notices = append(r.notices, fmt.Sprintf("%s: an empty %s is that of the baseline or a typical one, not that of the row above.",
			r.Place(b.Row(row), r.fields[name]), name))
	}
}

func (r *queryReader) appendMarkets(markets []string, b *table.Block) []string {
	origins, destinations := r.Levels(r.further+origin), r.Levels(r.further+destination)
	for i, code := range b.Codes(r.further + origin) {
		market := origins[code] + "-" + destinations[b.Codes(r.further + destination)[i]]
		if market == "-" {
			market = ""
		}
		markets = append(markets, market)
	}
	return markets
}
