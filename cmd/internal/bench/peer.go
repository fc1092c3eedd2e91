//go:build unix

package main

import (
	"fmt"
	"regexp"

	"farebench/fit/model"
)

// A side is one estimator's results over several markets.
type side struct {
	scores []score
	runs   []usage
}

func (s *side) add(b *bench, m market, answers string, u usage) error {
	scored, err := b.score(m, answers)
	s.scores, s.runs = append(s.scores, scored), append(s.runs, u)
	return err
}

// mean has the mean of the errors, and the sum of the unusable rows.
func (s *side) mean() (mean score) {
	for _, one := range s.scores {
		mean.MarginLost += one.MarginLost / float64(len(s.scores))
		mean.DemandError += one.DemandError / float64(len(s.scores))
		mean.PriceRatio += one.PriceRatio / float64(len(s.scores))
		mean.Covered += one.Covered / float64(len(s.scores))
		mean.Unusable += one.Unusable
	}
	return mean
}

// race takes turns with mgcv on a shape, seed by seed, so that both meet the same load on the machine.
func (b *bench) race(shape string, seeds int, flags ...string) (ours, peer side, markets []market, err error) {
	for seed := 1; seed <= min(seeds, b.seeds); seed++ {
		m, err := b.market(shape, seed, 1)
		if err != nil {
			return ours, peer, nil, err
		}
		markets = append(markets, m)
		answers, u, err := b.ours(m, flags...)
		if err == nil {
			err = ours.add(b, m, answers, u)
		}
		if err == nil {
			answers, u, err = b.peer(m, "structural")
		}
		if err == nil {
			err = peer.add(b, m, answers, u)
		}
		if err != nil {
			return ours, peer, nil, err
		}
	}
	return ours, peer, markets, nil
}

func (b *bench) accuracy() error {
	for _, shape := range []string{"tiny", "od4", "od8", "od3"} {
		ours, peer, _, err := b.race(shape, b.seeds)
		if err != nil {
			return err
		}
		b.reportAccuracy(shape, ours, peer)
	}
	return nil
}

func (b *bench) reportAccuracy(shape string, ours, peer side) {
	const most = 1.15
	compare := func(what string, our, their float64) {
		b.report(fmt.Sprintf("%s, %d seeds: %s", shape, len(ours.scores), what),
			fmt.Sprintf("%.2f%%, mgcv %.2f%%: %.2f times", 100*our, 100*their, our/their),
			fmt.Sprintf("at most %g times", most), our <= most*their)
	}
	our, their := ours.mean(), peer.mean()
	compare("margin lost", our.MarginLost, their.MarginLost)
	compare("demand error", our.DemandError, their.DemandError)
	b.report(shape+": unusable rows", fmt.Sprintf("%d, mgcv %d", our.Unusable, their.Unusable), "none", our.Unusable == 0)
}

func (b *bench) speed() error {
	for _, shape := range []string{"od8", "od3"} {
		ours, peer, _, err := b.race(shape, 5)
		if err != nil {
			return err
		}
		b.reportSpeed(shape, ours, peer, 10)
		b.under(shape+": peak memory", middle(ours.runs).megabytes, 100, "MB")
	}
	start, err := b.typical("--version")
	if err == nil {
		b.note("start and exit alone", fmt.Sprintf("%.1f ms", 1000*start.seconds))
	}
	return err
}

func (b *bench) reportSpeed(shape string, ours, peer side, least float64) {
	our, their := middle(ours.runs).seconds, middle(peer.runs).seconds
	b.report(shape+": median time", fmt.Sprintf("%.3f s, mgcv %.2f s: %.1f times as fast", our, their, their/our),
		fmt.Sprintf("at least %g times", least), their >= least*our)
}

// turbulentTruths are what the three findings must say of the turbulent shape, in the order of Report.Turbulence.
var turbulentTruths = []struct {
	subject, truth string
	words          *regexp.Regexp
}{
	{"demand", "it fell", regexp.MustCompile(`(?i)\bfell\b`)},
	{"sensitivity", "no evidence of a change", regexp.MustCompile(`(?i)no evidence of a change`)},
	{"booking curve", "it flattened", regexp.MustCompile(`(?i)\bflatte`)},
}

func (b *bench) turbulence() error {
	ours, peer, markets, err := b.race("turbulent", 3, "--turbulence")
	if err != nil {
		return err
	}
	b.reportAccuracy("turbulent", ours, peer)
	b.reportSpeed("turbulent", ours, peer, 5)
	for i, m := range markets {
		fitted, err := model.Open(m.model())
		if err != nil {
			return err
		}
		report, err := fitted.Report(0)
		if err != nil {
			return err
		}
		for j, want := range turbulentTruths {
			finding := "nothing"
			if j < len(report.Turbulence) {
				finding = report.Turbulence[j].Finding
			}
			b.report(fmt.Sprintf("seed %d: %s", i+1, want.subject), finding, "says "+want.truth, want.words.MatchString(finding))
		}
	}
	return nil
}
