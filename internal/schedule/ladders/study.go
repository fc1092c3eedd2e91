// Package ladders reviews a scenario's fare ladders over many selling days, and designs better ones.
// The command and the screen both show the Study that it makes.
package ladders

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"farebench/internal/parallel"
	"farebench/internal/schedule/ladders/design"
	"farebench/pricing"
	"farebench/scenario"
)

// A Study is the review, and perhaps the design, of each ladder that a basis reaches.
type Study struct {
	Basis   string
	Markets []*Market // by name, and then by season
	Notices []string
}

// A Market is the study of one market in one season.
type Market struct {
	Name      string
	From      time.Time // the season's first departure date; zero for the first or only one
	Departure time.Time // one in the season; zero when the data have no dates
	// Present reviews the scenario's ladder, which may have no class. Designed is nil unless a design was asked for.
	Present, Designed *design.Review
	// Designs are the best ladders by their number of classes, the fewest first.
	Designs []design.Design
	Optima  Histogram
	Notices []string

	noDemand bool
}

// Known returns a sum of bookings or of money unchanged, or NaN when the model has no demand.
func (m *Market) Known(sum float64) float64 { return knownIf(!m.noDemand, sum) }

// Shown is the designed ladder's review, or else the present one's.
func (m *Market) Shown() *design.Review { return cmp.Or(m.Designed, m.Present) }

// Gain is what a ladder with this margin earns over the present one. It is NaN when there is none.
func (m *Market) Gain(margin float64) float64 {
	return knownIf(len(m.Present.Classes) > 0, m.Known(margin-m.Present.Total.Margin))
}

// GainShare is Gain as a share of the present ladder's margin.
func (m *Market) GainShare(margin float64) float64 {
	return knownIf(m.Present.Total.Margin > 0, margin/m.Present.Total.Margin-1)
}

// String names the market and its season.
func (m *Market) String() string {
	name := cmp.Or(m.Name, "All data")
	if !m.From.IsZero() {
		name += " from " + m.From.Format("2 Jan 2006")
	}
	return name
}

// Run studies each market of the basis, on every core.
func Run(ctx context.Context, basis *Basis, request Request) (*Study, error) {
	markets, failures := make([][]*Market, len(basis.markets)), make([]collection, len(basis.markets))
	err := parallel.Each(ctx, len(basis.markets), runtime.GOMAXPROCS(0), func(ctx context.Context, i int) error {
		c := basis.collect(ctx, basis.markets[i])
		failures[i] = collection{failed: c.failed, failure: c.failure}
		for _, s := range slices.SortedFunc(slices.Values(c.seasons), func(a, b *season) int { return a.from.Compare(b.from) }) {
			m, err := s.study(ctx, basis.rule, request)
			if err != nil && s.market != "" {
				return fmt.Errorf("%s: %w", s.market, err)
			} else if err != nil {
				return err
			}
			markets[i] = append(markets[i], m)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	var all collection
	for _, c := range failures {
		all.failed, all.failure = all.failed+c.failed, cmp.Or(all.failure, c.failure)
	}
	study := &Study{Basis: basis.Name + ", under the " + basis.rule.String() + " rule", Markets: slices.Concat(markets...), Notices: slices.Concat(basis.Notices, all.notices())}
	if len(study.Markets) == 0 {
		return nil, cmp.Or(all.failure, errors.New("there is no selling day to judge a ladder on. Give other flights, or judge on a typical year."))
	}
	return study, nil
}

func (s *season) study(ctx context.Context, rule pricing.Rule, request Request) (*Market, error) {
	m := &Market{Name: s.market, From: s.from, Departure: s.departure, Optima: newHistogram(s.days), noDemand: s.noDemand}
	present := s.ladder
	if request.Classes > 0 { // a designed fare has no net revenue of its own, so both are compared at the variable cost
		present = slices.Clone(present)
		for k := range present {
			present[k].HasRevenue, present[k].Revenue = false, 0
		}
	}
	m.Present = design.NewReview(s.days, present, rule)
	if request.Classes > 0 {
		limits, err := request.limits(present)
		if err != nil {
			return nil, err
		}
		const compared = 12
		if m.Designs, err = design.Best(ctx, s.days, rule, limits, request.Classes, max(compared, request.Classes+2)); err != nil {
			return nil, err
		}
		if s.origin == scenario.SeenLadder {
			present = nil // its names are only numbers
		}
		m.Designed = design.NewReview(s.days, named(m.design(request.Classes).Ladder, present), rule)
	}
	m.Notices = s.notices(m)
	return m, nil
}

func (m *Market) design(classes int) design.Design {
	return m.Designs[slices.IndexFunc(m.Designs, func(d design.Design) bool { return len(d.Ladder) == classes })]
}

// notices are what to know before acting on a market's study.
func (s *season) notices(m *Market) (notices []string) {
	say := func(when bool, format string, values ...any) {
		if when {
			notices = append(notices, fmt.Sprintf(format, values...))
		}
	}
	say(s.unreliable != "", "The fit is unreliable, and so are these figures. %s", s.unreliable)
	say(s.noDemand, "The table of sensitivities has no demand, so bookings and margins are missing, and all selling days count alike.")
	say(len(s.ladder) == 0 && m.Designed == nil, "There is no fare ladder to review. Load one, or ask for a design.")
	say(s.origin == scenario.SeenLadder, "The present ladder is the fares seen in the bookings. Load the filed one for its classes and rules.")
	say(s.mixed, "The days differ in their ladder. That of the first day is used for all.")
	say(!slices.ContainsFunc(s.days, func(d design.Day) bool { return d.Cost != pricing.VariableCost{} }),
		"No variable cost is known, so low fares look better than they are. Set alpha0 and alpha1.")
	if bidprice := s.days[0].Bidprice; len(s.days) > 1 && !slices.ContainsFunc(s.days, func(d design.Day) bool { return d.Bidprice != bidprice }) {
		say(true, "Every day has the bidprice %s. Where flights fill, high fares matter more than this shows.", amount(bidprice))
	}
	if slices.ContainsFunc(s.ladder, func(f pricing.Fare) bool { return f.HasRevenue }) {
		say(m.Designed == nil, "Classes have net revenues of their own, while continuous prices bear the variable cost. So the two compare only roughly.")
		say(m.Designed != nil, "The classes' own net revenues are set aside, and both ladders bear the variable cost.")
	}
	if m.Designed == nil {
		return notices
	}
	var unseen, idle []string
	for _, class := range m.Designed.Classes {
		if class.Offered == 0 {
			idle = append(idle, amount(class.Fare.Price))
		}
		if price := class.Fare.Price; s.highestSeen > s.lowestSeen && (price < s.lowestSeen || price > s.highestSeen) {
			unseen = append(unseen, amount(price))
		}
	}
	say(len(unseen) > 0, "The data hold prices from %s to %s only, so demand at %s is extrapolated.",
		amount(s.lowestSeen), amount(s.highestSeen), strings.Join(unseen, ", "))
	say(len(idle) > 0, "On these days nothing is offered at %s, so fewer fares would earn as much.", strings.Join(idle, ", "))
	say(m.Designed.Ladder().HasAdvancePurchase(), "Each designed fare keeps the advance purchase of its price level in the present ladder.")
	d := m.design(len(m.Designed.Classes))
	say(d.Bound > d.Margin*1.00005, "The search stopped early. Another ladder may earn up to %.2f%% more.", 100*(d.Bound/d.Margin-1))
	return notices
}
