package samples

import (
	"strings"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/pricing"
	"farebench/pricing/trial"
	"farebench/samples/simulator"
)

// planOf plans a trial on the calm routes. Its first flights go on sale after the history has ended.
func planOf(weeks int) (trial.Plan, error) {
	routes := []trial.Route{trial.NewRoute("AAA-BBB"), trial.NewRoute("AAA-CCC")}
	return trial.Checkerboard(routes, time.Date(2026, time.June, 1, 0, 0, 0, 0, time.UTC), weeks)
}

// A policy is a way to price a trial's influenced departures.
type policy string

const (
	usual       policy = "usual"
	nextHighest policy = "next-highest"
	bestMargin  policy = "best-margin"
	continuous  policy = "continuous"
	perfect     policy = "perfect-knowledge"
)

// A seller prices a simulated market's flights.
type seller struct {
	spec   simulator.Spec
	market *simulator.Market
	ladder pricing.Ladder
	model  *model.Model
	flight model.Flight
	err    error // of the last forecast that failed
}

func newSeller(spec simulator.Spec, m *model.Model) *seller {
	market := simulator.New(spec)
	s := &seller{spec: spec, market: market, ladder: market.Ladder(), model: m, flight: m.OpenFlight()}
	s.flight.Market = spec.Name
	return s
}

// price is zero for a closed flight. Only perfect knowledge sees the true demand and costs.
func (s *seller) price(p policy, day simulator.Day) float64 {
	switch p {
	case usual:
		return day.UsualPrice
	case perfect:
		return day.Demand.OptimalPrice(day.Bidprice)
	}
	s.flight.Departure, s.flight.Hour, s.flight.DaysToDeparture = day.Departure, day.Hour, float64(day.DaysToDeparture)
	forecast, err := s.model.Forecast(s.flight)
	if err != nil {
		s.err = err
		return 0
	}
	demand, cost, rule := &forecast.Demand, forecast.Segment.Cost(), pricing.NextHighest
	switch p {
	case continuous:
		return pricing.OptimalPrice(demand, cost, day.Bidprice).Price
	case bestMargin:
		rule = pricing.BestMargin
	}
	if offer := s.ladder.OfferOn(s.flight.DaysToDeparture, rule, demand, cost, day.Bidprice); offer != pricing.Closed {
		return s.ladder[offer].Price
	}
	return 0
}

// sell is the market's bookings under a plan: by the policy on influenced days, and as usual on the others.
func (s *seller) sell(plan trial.Plan, p policy) *bookings.Table {
	influenced := map[time.Time]bool{}
	for _, d := range plan {
		if strings.EqualFold(d.Market, s.spec.Name) {
			influenced[d.Date] = d.Influenced
		}
	}
	return s.market.Departing(plan[0].Date, plan[len(plan)-1].Date, func(day simulator.Day) float64 {
		if influenced[day.Departure] {
			return s.price(p, day)
		}
		return day.UsualPrice
	})
}

// earn is what a policy earns on all the market's departures of the plan, in one random replicate.
func (s *seller) earn(plan trial.Plan, p policy, replicate uint64) (revenue, margin float64) {
	spec := s.spec
	spec.Replicate = replicate
	t := simulator.New(spec).Departing(plan[0].Date, plan[len(plan)-1].Date, func(day simulator.Day) float64 { return s.price(p, day) })
	for _, day := range appendSales(nil, t) {
		revenue, margin = revenue+day.Revenue, margin+day.Margin
	}
	return revenue, margin
}
