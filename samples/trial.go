package samples

import (
	"context"
	"runtime"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/parallel"
	"farebench/pricing/trial"
	"farebench/samples/internal/network"
	"farebench/samples/simulator"
)

// An Outcome is what one way of pricing earns in a simulated trial, against the market's usual pricing.
type Outcome struct {
	// Policy is "usual", "next-highest", "best-margin", "continuous" or "perfect-knowledge".
	Policy          string
	Revenue, Margin Gain
}

// A Gain is the change in revenue or in margin.
type Gain struct {
	// True is the expected change over the trial's weeks, 0.05 for 5%, which only a simulation can know.
	// The margin's change overstates the gain from high prices: they leave more seats, and so lower the bidprices that
	// it subtracts.
	True float64
	// Measured is what the trial's own bookings show.
	Measured trial.Change
	// WeeksNeeded is how long a trial must run to find the true change four times in five.
	// It is zero when no trial of up to trial.MostWeeks would.
	WeeksNeeded int
}

// noiseWeeks is the length of the run from which a trial's noise is judged. A few weeks would judge it badly.
const noiseWeeks = 26

// SimulateTrial fits a model to the history of two routes like the sample's, and tries each way of pricing from it in a
// checkerboard trial of so many weeks. The seed sets the markets' curves and their random sales.
func SimulateTrial(ctx context.Context, seed uint64, weeks int) ([]Outcome, error) {
	plan, err := planOf(weeks)
	if err != nil {
		return nil, err
	}
	specs := trialMarkets(seed)
	m, err := fit.Estimate(ctx, network.Histories(specs...), fit.Options{})
	if err != nil {
		return nil, err
	}
	policies := []policy{usual, nextHighest, bestMargin, continuous, perfect}
	outcomes := make([]Outcome, len(policies))
	asUsual := newAirline(specs, m).expect(plan, usual)
	err = parallel.Each(ctx, len(policies), runtime.GOMAXPROCS(0), func(ctx context.Context, i int) (err error) {
		outcomes[i], err = newAirline(specs, m).try(ctx, plan, policies[i], asUsual)
		return err
	})
	return outcomes, err
}

// trialMarkets are like the sample's, but with demand that is not exponential in the price.
// They have no transfer passengers, so that their revenue is all that a flight earns.
func trialMarkets(seed uint64) []simulator.Spec {
	specs := network.Calm()
	for i := range specs {
		specs[i].Seed += seed * uint64(len(specs))
		specs[i].Mixture, specs[i].Transfer = true, 0
	}
	return specs
}

// An airline sells several markets.
type airline []*seller

func newAirline(specs []simulator.Spec, m *model.Model) (a airline) {
	for _, spec := range specs {
		a = append(a, newSeller(spec, m))
	}
	return a
}

func (a airline) try(ctx context.Context, plan trial.Plan, p policy, asUsual earnings) (Outcome, error) {
	o := Outcome{Policy: string(p)}
	measured, err := a.measure(ctx, plan, p)
	o.Revenue.Measured, o.Margin.Measured = measured.Revenue, measured.Margin
	if err != nil || p == usual {
		return o, err
	}
	o.Revenue.True, o.Margin.True = a.expect(plan, p).gainOver(asUsual)
	long, err := planOf(noiseWeeks)
	if err != nil {
		return o, err
	}
	noise, err := a.measure(ctx, long, p)
	if err != nil {
		return o, err
	}
	o.Revenue.WeeksNeeded, _ = noise.Revenue.WeeksToDetect(o.Revenue.True)
	o.Margin.WeeksNeeded, _ = noise.Margin.WeeksToDetect(o.Margin.True)
	return o, nil
}

// earnings are a revenue and a margin.
type earnings struct{ revenue, margin float64 }

// expect adds up what a policy earns over enough replicates to make noiseWeeks. Seats run out, so there
// is no closed form. All policies get the same random numbers, so little noise is left in their ratios.
func (a airline) expect(plan trial.Plan, p policy) (total earnings) {
	weeks := (int(calendar.Day(plan[len(plan)-1].Date)-calendar.Day(plan[0].Date)) + 1) / 7
	for draw := range uint64((noiseWeeks + weeks - 1) / weeks) {
		for _, s := range a {
			revenue, margin := s.earn(plan, p, 1<<32+draw)
			total = earnings{total.revenue + revenue, total.margin + margin}
		}
	}
	return total
}

func (e earnings) gainOver(usual earnings) (revenue, margin float64) {
	return e.revenue/usual.revenue - 1, e.margin/usual.margin - 1
}

func (a airline) measure(ctx context.Context, plan trial.Plan, p policy) (trial.Result, error) {
	var sales []trial.Sales
	for _, s := range a {
		if err := ctx.Err(); err != nil {
			return trial.Result{}, err
		}
		if sales = appendSales(sales, s.sell(plan, p)); s.err != nil {
			return trial.Result{}, s.err
		}
	}
	evaluation, err := trial.Evaluate(plan, sales)
	if err != nil {
		return trial.Result{}, err
	}
	return evaluation.Overall, nil
}

// appendSales adds up a simulated table, which is in order of departure, by day.
func appendSales(sales []trial.Sales, t *bookings.Table) []trial.Sales {
	for row, booked := range t.Bookings {
		if row == 0 || t.Departure[row] != t.Departure[row-1] {
			sales = append(sales, trial.Sales{Market: t.Market, Departure: calendar.Date(t.Departure[row])})
		}
		if day := &sales[len(sales)-1]; booked > 0 {
			day.Revenue += booked * t.Revenue[row]
			day.Margin += booked * (t.Revenue[row] - t.Bidprice[row])
		}
	}
	return sales
}
