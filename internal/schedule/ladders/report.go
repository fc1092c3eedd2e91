package ladders

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/phrase"
	"farebench/internal/schedule/ladders/design"
	"farebench/pricing"
)

// amount writes a fare with cents only when it has some.
func amount(x float64) string { return strings.TrimSuffix(numfmt.Fixed(x, 2), ".00") }

// Sum writes a sum of money: in whole units, unless it is small.
func Sum(x float64) string {
	if math.IsNaN(x) {
		return numfmt.None
	} else if math.Abs(x) < 100 {
		return amount(x)
	}
	return numfmt.Fixed(x, 0)
}

// Percent writes a share with one decimal, or with two where one would show nothing.
func Percent(share float64) string {
	if math.IsNaN(share) {
		return numfmt.None
	} else if x := math.Abs(share); x >= 0.00005 && x < 0.001 {
		return numfmt.Fixed(100*share, 2) + "%"
	}
	return numfmt.Fixed(100*share, 1) + "%"
}

// Summary says in a few sentences what the ladders earn.
func (m *Market) Summary() string {
	var sentences []string
	describe := func(which string, r *design.Review) {
		earns := ""
		if !m.noDemand {
			earns = " earns a margin of " + Sum(r.Total.Margin) + ", and"
		}
		sentences = append(sentences, fmt.Sprintf("The %s%s gives away %s against continuous prices.", which, earns, Percent(r.GivenAway(r.Total.Margin))))
	}
	if len(m.Present.Classes) > 0 {
		describe("present ladder", m.Present)
	}
	if d := m.Designed; d != nil {
		best := "best ladder of " + numfmt.Count(len(d.Classes), "fare")
		gain, share := m.Gain(d.Total.Margin), m.GainShare(d.Total.Margin)
		switch {
		case math.IsNaN(share):
			describe(best, d)
		case share < 0:
			sentences = append(sentences, "The "+best+" loses "+m.sumAndShare(gain, share)+".")
		default:
			sentences = append(sentences, "The "+best+" gains "+m.sumAndShare(gain, share)+".")
		}
	}
	if r := m.Shown(); r.AdvanceCost > 0 && r.Total.Margin > 0 {
		sentences = append(sentences, "Its advance purchase rules cost "+m.sumAndShare(r.AdvanceCost, r.AdvanceCost/r.Total.Margin)+".")
	}
	return strings.Join(sentences, " ")
}

func (m *Market) sumAndShare(sum, share float64) string {
	if m.noDemand {
		return Percent(math.Abs(share))
	}
	return Sum(math.Abs(sum)) + " (" + Percent(math.Abs(share)) + ")"
}

// Classes are those of the ladder shown, with NaN for sums that are not known.
func (m *Market) Classes() []design.Class {
	classes := slices.Clone(m.Shown().Classes)
	for i := range classes {
		c := &classes[i]
		for _, sum := range []*float64{&c.Bookings, &c.Revenue, &c.Margin, &c.DropCost, &c.AdvanceCost} {
			*sum = m.Known(*sum)
		}
	}
	return classes
}

// AllNotices gives the study's notices and its markets'. One that several markets share is given once, with their names.
func (s *Study) AllNotices() []string {
	var texts []string
	markets := make(map[string][]string)
	for _, m := range s.Markets {
		for _, text := range m.Notices {
			if markets[text] == nil {
				texts = append(texts, text)
			}
			markets[text] = append(markets[text], m.String())
		}
	}
	for i, text := range texts {
		if len(markets[text]) < len(s.Markets) {
			texts[i] = phrase.All(markets[text], 4) + ": " + text
		}
	}
	return slices.Concat(s.Notices, texts)
}

// ClassTable has a row for each class of the ladders shown. It can be read as those ladders.
func (s *Study) ClassTable() Table {
	var ladders pricing.Ladders
	var rows []design.Class
	for _, m := range s.Markets {
		ladders, rows = append(ladders, pricing.MarketLadder{Market: m.Name, From: m.From, Ladder: m.Shown().Ladder()}), append(rows, m.Classes()...)
	}
	type row = design.Class
	return slices.Concat(FareTable(ladders), Table{
		shareColumn("offered_share", "Share of days on offer", rows, func(c row) float64 { return c.Offered }),
		shareColumn("optimal_share", "Share of days with the optimum just below", rows, func(c row) float64 { return c.Optimal }),
		numberColumn("bookings", "Bookings", 1, rows, func(c row) float64 { return c.Bookings }),
		numberColumn("total_revenue", "Total net revenue", 0, rows, func(c row) float64 { return c.Revenue }),
		numberColumn("margin", "Margin", 0, rows, func(c row) float64 { return c.Margin }),
		numberColumn("drop_cost", "Cost of dropping it", 0, rows, func(c row) float64 { return c.DropCost }),
	}, numberColumn("advance_purchase_cost", "Cost of its advance purchase", 0, rows, func(c row) float64 { return c.AdvanceCost }).ifFilled())
}

// marketColumns say whose row it is.
func marketColumns[Row any](rows []Row, of func(Row) *Market) Table {
	return append(Table{textColumn("market", "Market", rows, func(r Row) string { return of(r).Name })},
		textColumn("travel_from", "Travel from", rows, func(r Row) string { return isoDate(of(r).From) }).ifFilled()...)
}

// MarketTable has a row of totals for each market and season.
func (s *Study) MarketTable() Table {
	rows := s.Markets
	sum := func(name, label string, of func(*design.Review) float64) Column {
		return numberColumn(name, label, 0, rows, func(m *Market) float64 { return knownIf(len(m.Shown().Classes) > 0, m.Known(of(m.Shown()))) })
	}
	share := func(name, label string, of func(*design.Review) float64) Column {
		return shareColumn(name, label, rows, func(m *Market) float64 { return knownIf(len(m.Shown().Classes) > 0, of(m.Shown())) })
	}
	type review = *design.Review
	t := append(marketColumns(rows, func(m *Market) *Market { return m }),
		numberColumn("classes", "Size of the ladder", 0, rows, func(m *Market) float64 { return float64(len(m.Shown().Classes)) }),
		sum("bookings", "Bookings", func(r review) float64 { return r.Total.Bookings }),
		sum("margin", "Margin", func(r review) float64 { return r.Total.Margin }),
		numberColumn("continuous_margin", "Margin if continuous", 0, rows, func(m *Market) float64 { return m.Known(m.Present.Continuous.Margin) }),
		share("given_away", "Share given away", func(r review) float64 { return r.GivenAway(r.Total.Margin) }),
		sum("advance_purchase_cost", "Cost of advance purchase", func(r review) float64 { return r.AdvanceCost }),
		share("closed_share", "Share of days closed", func(r review) float64 { return r.Closed }),
		share("above_share", "Share of days with the optimum above the ladder", func(r review) float64 { return r.Above }))
	if rows[0].Designed == nil {
		return t
	}
	return append(t,
		numberColumn("gain", "Margin gained", 0, rows, func(m *Market) float64 { return m.Gain(m.Designed.Total.Margin) }),
		shareColumn("gain_share", "Share gained", rows, func(m *Market) float64 { return m.GainShare(m.Designed.Total.Margin) }))
}

// GainTable has a row for the best ladder of each size. It has none unless a design was asked for.
func (s *Study) GainTable() Table {
	type row struct {
		*Market
		design.Design
	}
	var rows []row
	for _, m := range s.Markets {
		for _, d := range m.Designs {
			rows = append(rows, row{m, d})
		}
	}
	return append(marketColumns(rows, func(r row) *Market { return r.Market }),
		numberColumn("classes", "Size of the ladder", 0, rows, func(r row) float64 { return float64(len(r.Ladder)) }),
		numberColumn("margin", "Margin", 0, rows, func(r row) float64 { return r.Known(r.Margin) }),
		shareColumn("given_away", "Share given away", rows, func(r row) float64 { return r.Present.GivenAway(r.Margin) }),
		numberColumn("gain", "Margin gained", 0, rows, func(r row) float64 { return r.Gain(r.Margin) }),
		shareColumn("gain_share", "Share gained", rows, func(r row) float64 { return r.GainShare(r.Margin) }),
		textColumn("fares", "The ladder", rows, func(r row) string {
			var fares []string
			for _, fare := range r.Ladder {
				fares = append(fares, amount(fare.Price))
			}
			return strings.Join(fares, " / ")
		}))
}
