//go:build unix

package main

import (
	"errors"
	"fmt"
	"strings"
)

// A maker generates one kind of market from a seed.
type maker func(seed int) (market, error)

// An estimator answers a market's queries.
type estimator func(market) (answers string, u usage, err error)

func (b *bench) fitWith(flags ...string) estimator {
	return func(m market) (string, usage, error) { return b.ours(m, flags...) }
}

func (b *bench) simulated(name string) maker {
	return func(seed int) (market, error) { return b.generate("simulated", seed, "-market", name) }
}

// meanScore is an estimator's mean score over the first seeds of a kind of market.
func (b *bench) meanScore(generate maker, seeds int, estimate estimator) (score, error) {
	var s side
	for seed := 1; seed <= min(seeds, b.seeds); seed++ {
		m, err := generate(seed)
		if err != nil {
			return score{}, err
		}
		answers, u, err := estimate(m)
		if err == nil {
			err = s.add(b, m, answers, u)
		}
		if err != nil {
			return score{}, err
		}
	}
	return s.mean(), nil
}

func (s score) String() string {
	return fmt.Sprintf("%.2f%% lost, price × %.2f, %.0f%% covered", 100*s.MarginLost, s.PriceRatio, 100*s.Covered)
}

func (b *bench) reportLoss(what string, lost, most float64) {
	b.report(what, fmt.Sprintf("%.2f%%", 100*lost), fmt.Sprintf("at most %.3g%%", 100*most), lost <= most)
}

func (b *bench) reportCoverage(covered, least float64) {
	b.report("intervals cover", fmt.Sprintf("%.1f%%", 100*covered), fmt.Sprintf("at least %.3g%%", 100*least), covered >= least)
}

// worlds has a bidprice that follows each flight's own sales. Its peer is mgcv with a random level for each flight.
func (b *bench) worlds() error {
	const most, seeds = 0.025, 8
	var all side
	for _, world := range []string{"calm", "hub", "point", "blind", "events", "drift", "daily", "bell", "all"} {
		generate := func(seed int) (market, error) { return b.generate("airline", seed, "-world", world) }
		ours, err := b.meanScore(generate, seeds, b.fitWith())
		if err != nil {
			return err
		}
		all.scores = append(all.scores, ours)
		b.report(world, ours.String(), fmt.Sprintf("at most %g%% lost", 100*most), ours.MarginLost <= most)
		if b.alone {
			continue
		}
		peer, err := b.meanScore(generate, seeds, func(m market) (string, usage, error) { return b.peer(m, "flights") })
		if err != nil {
			return err
		}
		b.note("  mgcv with a level per flight", fmt.Sprintf("%.2f%% lost, price × %.2f", 100*peer.MarginLost, peer.PriceRatio))
	}
	b.reportLoss("margin lost over all", all.mean().MarginLost, 0.012)
	b.reportCoverage(all.mean().Covered, 0.85)
	return nil
}

// routes has demand that is not exponential: that which Williams (Econometrica 2022) estimated for real routes.
func (b *bench) routes() error {
	if b.estimates == "" {
		b.note("not measured", "give the table of routes that reference/mixture.go reads: make bench ESTIMATES=FILE")
		return nil
	}
	var (
		all       side
		worst     score
		worstName string
	)
	err := eachRow(b.estimates, func(_, row []byte) error {
		route, _, _ := strings.Cut(string(row), ",")
		generate := func(seed int) (market, error) {
			return b.generate("mixture", seed, "-market", route, "-estimates", b.estimates)
		}
		s, err := b.meanScore(generate, 3, b.fitWith())
		if err != nil {
			return err
		}
		b.note(route, s.String())
		if all.scores = append(all.scores, s); s.MarginLost >= worst.MarginLost {
			worst, worstName = s, route
		}
		return nil
	})
	if err != nil {
		return err
	}
	if len(all.scores) == 0 {
		return errors.New(b.estimates + " has no routes")
	}
	b.reportLoss(fmt.Sprintf("margin lost, mean of %d routes", len(all.scores)), all.mean().MarginLost, 0.035)
	b.reportLoss("margin lost on the worst, "+worstName, worst.MarginLost, 0.12)
	b.reportCoverage(all.mean().Covered, 0.8)
	return nil
}

// weekdays sets the default, whose weekdays share their curves, against a separate model for each weekday.
func (b *bench) weekdays() error {
	alike := func(shape string) maker { return func(seed int) (market, error) { return b.market(shape, seed, 7) } }
	for _, c := range []struct {
		name     string
		generate maker
		most     float64
	}{
		{"tiny, weekdays alike", alike("tiny"), 0.5},
		{"od4, weekdays alike", alike("od4"), 0.5},
		{"od8, weekdays alike", alike("od8"), 0.5},
		{"tiny, weekdays unlike", b.simulated("unlike-tiny"), 1.1},
		{"dense, weekdays unlike", b.simulated("unlike-dense"), 1.1},
	} {
		shared, err := b.meanScore(c.generate, 3, b.fitWith())
		if err != nil {
			return err
		}
		separate, err := b.meanScore(c.generate, 3, b.fitWith("--by", "market,weekday"))
		if err != nil {
			return err
		}
		ratio := shared.MarginLost / separate.MarginLost
		b.report(c.name, fmt.Sprintf("%.2f%% lost, separate %.2f%%: %.2f times", 100*shared.MarginLost, 100*separate.MarginLost, ratio),
			fmt.Sprintf("at most %g times", c.most), ratio <= c.most)
	}
	return nil
}

// sellers has other sellers, memories and families of curves than the parts with targets. It shows how far those hold.
func (b *bench) sellers() error {
	for _, name := range []string{"airline", "quick-seller", "foresight", "short-memory", "mark-ups", "mixture", "logistic", "lognormal", "power"} {
		s, err := b.meanScore(b.simulated(name), 4, b.fitWith())
		if err != nil {
			return err
		}
		b.note(name, s.String())
	}
	return nil
}
