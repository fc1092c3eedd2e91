package samples

import (
	"context"
	"runtime"

	"farebench/fit"
	"farebench/fit/bookings"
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
	True float64
	// Measured is what the trial's own bookings show.
	Measured trial.Change
	// WeeksNeeded is how long a trial must run to find the true change four times in five.
	// It is zero when no trial of up to trial.MostWeeks would.
	WeeksNeeded int
}

// noiseWeeks is the length of the run from which a trial's noise is judged. A few weeks would judge it badly.
const noiseWeeks = 52

// SimulateTrial fits a model to the history of two routes like the sample's, and tries each way of pricing from it in a
// checkerboard trial of so many weeks. The seed draws the markets' curves and their luck.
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
	err = parallel.Each(ctx, len(policies), runtime.GOMAXPROCS(0), func(ctx context.Context, i int) (err error) {
		var a airline
		for _, spec := range specs {
			a = append(a, newSeller(spec, m))
		}
		outcomes[i], err = a.try(ctx, plan, policies[i])
		return err
	})
	return outcomes, err
}

// trialMarkets differ from what the model assumes: demand is not exponential in price, and whole flights run hot or cold.
func trialMarkets(seed uint64) []simulator.Spec {
	specs := network.Calm()
	for i := range specs {
		specs[i].Seed += seed * uint64(len(specs))
		specs[i].Mixture, specs[i].FlightShock = true, 0.15
	}
	return specs
}

// An airline sells several markets.
type airline []*seller

func (a airline) try(ctx context.Context, plan trial.Plan, p policy) (Outcome, error) {
	o := Outcome{Policy: string(p)}
	o.Revenue.True, o.Margin.True = a.gain(plan, p)
	measured, err := a.measure(ctx, plan, p)
	o.Revenue.Measured, o.Margin.Measured = measured.Revenue, measured.Margin
	if err != nil || p == usual {
		return o, err
	}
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

func (a airline) gain(plan trial.Plan, p policy) (revenue, margin float64) {
	total := func(p policy) (revenue, margin float64) {
		for _, s := range a {
			r, m := s.expect(plan, p)
			revenue, margin = revenue+r, margin+m
		}
		return revenue, margin
	}
	revenue, margin = total(p)
	usualRevenue, usualMargin := total(usual)
	return revenue/usualRevenue - 1, margin/usualMargin - 1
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
