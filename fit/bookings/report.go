package bookings

import (
	"fmt"
	"slices"
	"strings"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/numfmt"
	"farebench/internal/phrase"
)

// meanings says what each meaning of a count is called, and which role has it.
var meanings = [...]struct{ noun, role string }{
	forms.Sales:     {"each day's new bookings", roleNames[newBookings]},
	forms.Held:      {"running totals of the bookings held", roleNames[held]},
	forms.SeatsLeft: {"the seats left", roleNames[seatsLeft]},
}

// A report records how all markets were converted, so that each notice is given once.
type report struct {
	snapshots [len(meanings)]struct {
		sources
		forms.SnapshotReport
	}
	classes struct {
		sources
		forms.ClassReport
	}
	overruled       [len(meanings)]sources // by what the cells say
	tickets, offers sources
	joined          forms.TicketReport
	voided, copies  int
	unpaired        []*group
	unnamed         []*provenance
	cabins          []string // the names of their markets, in quotes
	said            []string
	saidBefore      map[string]bool
}

// Sources are the tables that a notice is about.
type sources struct {
	tables []*provenance
	has    map[*provenance]bool
}

func (s *sources) add(tables []*provenance) {
	if s.has == nil {
		s.has = map[*provenance]bool{}
	}
	for _, t := range tables {
		if !s.has[t] {
			s.tables, s.has[t] = append(s.tables, t), true
		}
	}
}

func (s *sources) String() string {
	if len(s.tables) == 1 {
		return s.tables[0].name
	}
	return s.tables[0].name + " and " + numfmt.Count(len(s.tables)-1, "other table")
}

// say adds a notice, unless another market has given it already.
func (r *report) say(format string, args ...any) {
	if r.saidBefore == nil {
		r.saidBefore = map[string]bool{}
	}
	if text := fmt.Sprintf(format, args...); !r.saidBefore[text] {
		r.said, r.saidBefore[text] = append(r.said, text), true
	}
}

// overrule records that a group's counts are not what their header says.
func (r *report) overrule(g *group) {
	r.overruled[g.meaning].add(g.tables)
	for _, t := range g.tables {
		if at := slices.IndexFunc(t.summary.Columns, func(c ColumnSummary) bool { return c.Role == meanings[t.shape.count].role }); at >= 0 {
			t.summary.Columns[at].Role = meanings[g.meaning].role
		}
	}
}

func (r *report) notices() []string {
	if len(r.unnamed) > 0 {
		r.say("%d files name no market, from %s on, and were taken as one market. If they are not, give each a market column.",
			len(r.unnamed), r.unnamed[0].name)
	}
	for meaning := range r.overruled {
		if s := &r.overruled[meaning]; s.tables != nil {
			t := s.tables[0]
			r.say("%s: the cells of column %q move like %s, and were read as that. If they are %s, give --column %q.",
				s, t.counts, meanings[meaning].noun, meanings[t.shape.count].noun, meanings[t.shape.count].role+"="+t.counts)
		}
	}
	if c := &r.classes; c.tables != nil {
		r.say("%s: %s for fare classes became %s, each with the lowest open fare as its price, and with the bookings of all classes.",
			&c.sources, numfmt.Count(c.Rows, "row"), numfmt.Count(c.Days, "selling day"))
	}
	r.saySnapshots(forms.Held)
	r.saySnapshots(forms.SeatsLeft)
	r.sayTickets()
	if r.copies > 0 {
		r.say("Left out %s of another: the same flight, day, class and numbers.", numfmt.Count(r.copies, "repeat"))
	}
	if r.cabins != nil {
		r.say("Cabins stay apart, so each but economy is a market of its own: %s.", phrase.Some(r.cabins, 4))
	}
	return r.said
}

// A paragraph is the sentences of one notice.
type paragraph []string

// count adds a sentence about so many things, unless there are none.
func (p *paragraph) count(n int, noun, format string) {
	if n > 0 {
		*p = append(*p, fmt.Sprintf(format, numfmt.Count(n, noun)))
	}
}

func (r *report) saySnapshots(meaning forms.Meaning) {
	s := &r.snapshots[meaning]
	if s.tables == nil {
		return
	}
	first, what := s.tables[0], "the bookings held"
	if meaning == forms.SeatsLeft {
		what = "the seats left"
	}
	p := paragraph{fmt.Sprintf("%s: snapshots of %s (column %q) of %s.", &s.sources, what, first.counts, numfmt.Count(s.Flights, "flight"))}
	if s.Intervals == 0 {
		p = append(p, "They show no sales: that takes two snapshots of a flight that is on sale.")
	}
	p.count(s.Intervals, "interval", "The sales are the changes between them, in %s, each at the price at its start.")
	if s.Long > 0 {
		p = append(p, fmt.Sprintf("Of those, %s cover several days.", numfmt.Fixed(float64(s.Long), 0)))
	}
	if 2*s.Repriced > s.Intervals {
		p = append(p, "Most end at another price. If prices also changed between the snapshots, buyers will look less sensitive than they are.")
	}
	p.count(s.Falls, "interval", "Cancellations outweigh sales in %s, counted as no sale.")
	p.count(s.Jumps, "interval", "Left out %s in which the seats jump as with a change of aircraft.")
	if meaning == forms.SeatsLeft && s.Intervals > 0 {
		p = append(p, "Seats sold to transfer passengers count too.")
	}
	if first.shape.count == forms.Unknown && first.unknown != nil {
		p = append(p, fmt.Sprintf("If the bookings are in %s, name it with --column bookings=HEADER.", phrase.List(first.unknown[:min(len(first.unknown), 6)], "or")))
	}
	r.say("%s", strings.Join(p, " "))
}

func (r *report) sayTickets() {
	if r.offers.tables == nil {
		return
	}
	j := r.joined
	p := paragraph{fmt.Sprintf("%s: joined %s to the prices on offer in %s, which gives %s.",
		&r.tickets, numfmt.Count(int(j.Joined), "booking"), &r.offers, numfmt.Count(j.Days, "selling day"))}
	p.count(j.Unsold, "day", "Filled in %s without a sale.")
	p.count(j.Filled, "day", "A price was taken to hold until the next, on %s.")
	p.count(int(j.NoOffer+j.NoFlight), "booking", "Left out %s with no price on offer for the flight and day.")
	p.count(r.voided, "ticket", "Left out %s with no fare, no passenger or another cabin.")
	p.count(j.Uncovered, "day", "Left out %s of offers that the list of tickets does not cover.")
	r.say("%s", strings.Join(p, " "))
}
