package scenario

import (
	"errors"
	"fmt"
	"math"
	"time"

	"farebench/internal/safetext"
	"farebench/scenario/internal/scope"
)

// Scope is what scenario i is limited to, as one would type it. It is empty for a scenario of every flight, as the
// baseline always is.
func (s *Sheet) Scope(i int) string {
	if i == s.Baseline() {
		return ""
	}
	return s.contents.Scenarios[i].Scope
}

// SetScope limits scenario i to markets, departure dates and weekdays, as in "BOS-AUS, BOS-SAN; 1 Jun to 31 Jul; Sat".
// Any other flight is priced as in the baseline. Empty text removes the limits.
func (b *Book) SetScope(i int, text string) error {
	limits, err := b.parseScope(text, b.Result(i).inputs[departureSlot].Number)
	switch {
	case err != nil:
		return err
	case limits.Everything():
	case i == b.Baseline():
		return errors.New("the baseline holds for every flight. Add a scenario, and limit that.")
	case len(limits.Unknown) > 0:
		return fmt.Errorf("%q is not a market of this model, a date or a weekday. Write limits like: AAA-BBB; 1 Jun to 31 Jul; Sat, Sun", limits.Unknown[0])
	case len(limits.Periods)+len(limits.Weekdays) > 0 && !b.source.Model.Inputs.Departure:
		return errors.New("the model's bookings held no departure dates. Limit the scenario by market only.")
	}
	b.commit(b.with(func(c *Contents) { c.Scenarios[i].Scope = limits.String() }), Edit{What: "change the limits of " + b.Name(i), Scenario: i})
	return nil
}

// Covers reports whether scenario i applies to a flight. The departure is zero when the data have no dates.
func (s *Sheet) Covers(i int, market string, departure time.Time) bool {
	limits := s.columns[i].scope
	return limits == nil || limits.Covers(market, dateValue(departure).or(math.NaN()))
}

func (p *pricer) parseScope(text string, near float64) (*scope.Scope, error) {
	date := func(text string, near float64) (float64, bool) {
		v, err := (&Input{Field: Field{Unit: Date}, Max: lastDay}).parseNear(text, near)
		return v.Number, err == nil && v.Known
	}
	return scope.Parser{Markets: p.source.Model.Inputs.Markets, Date: date, Near: near}.Parse(text)
}

func (s *Sheet) scopeNotices() (notices []string) {
	for i := range s.columns {
		if limits := s.columns[i].scope; limits != nil && len(limits.Unknown) > 0 {
			notices = append(notices, safetext.Line(fmt.Sprintf("%s is limited to %s, and this model has no such market.", s.Name(i), someOf(limits.Unknown))))
		}
	}
	return notices
}
