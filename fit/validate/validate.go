// Package validate cross-validates the demand model against three baselines (Meyer et al. 2024, Appendix 4).
//
// Each segment's flights are dealt into folds. Each fold in turn is held out whole: all four models, both stages of ours
// included, are fitted without it and then forecast its bookings at the prices that were on offer.
package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
)

// DefaultFolds is the number of folds when Options name none.
const DefaultFolds = 10

// Options steer a cross-validation. The zero value is ten folds of the default fit.
type Options struct {
	// Fit says how to split the data and fit our model. Its Earlier and Progress are not used.
	Fit   fit.Options
	Folds int
	Seed  uint64 // deals the flights into folds
	// WhatIf forecasts as for a price of the analyst's own. Otherwise our forecast also uses what the airline's price
	// reveals of that day's demand and that flight's strength. The baselines' price effects include that too.
	WhatIf bool
	// Only, when set, is the one segment to validate.
	Only *model.Key
	// Progress, when set, is called with the share of the work done, from one goroutine at a time.
	Progress func(done float64)
}

// A Result is the outcome of a cross-validation.
type Result struct {
	Segments []Segment
	Average  Scores // over the segments that have scores, each counting the same
	Notices  []string
}

// A Segment is the outcome for one market and weekday, or whatever else split the data.
type Segment struct {
	Key     model.Key
	Flights int
	Scores  Scores
	// Failure is why the segment has no scores. If one model cannot be fitted to one fold, none is scored.
	Failure string

	leadVariance [models]float64 // of the gap between our RMSLE and each model's
}

// Run cross-validates bookings in memory. It is an error only when no segment can be scored.
func Run(ctx context.Context, set *bookings.Set, options Options) (*Result, error) {
	r, err := newRun(options)
	if err != nil {
		return nil, err
	}
	if err := r.add(ctx, set, 1); err != nil {
		return nil, err
	}
	return r.finish()
}

// A run gathers the segments of one or more sets of bookings into a result.
type run struct {
	Options
	result Result

	mutex sync.Mutex
	done  float64
}

func newRun(options Options) (*run, error) {
	options.Folds = cmp.Or(options.Folds, DefaultFolds)
	if options.Folds < 2 {
		return nil, fmt.Errorf("--folds %d leaves nothing to fit on. Give 2 or more.", options.Folds)
	}
	if options.Fit.Jobs <= 0 {
		options.Fit.Jobs = runtime.GOMAXPROCS(0)
	}
	return &run{Options: options}, nil
}

// add validates a set's segments, which are the given share of the whole work.
func (r *run) add(ctx context.Context, set *bookings.Set, share float64) error {
	split, notices, err := segments.Split(set, r.Fit.Settings)
	if err != nil {
		return err
	}
	r.result.Notices = slices.Concat(r.result.Notices, set.Notices, notices)
	if r.Only != nil {
		split = slices.DeleteFunc(split, func(s *segments.Segment) bool { return !overlap(s.Key, *r.Only) })
	}
	for _, s := range split {
		history := s.History()
		keys := slices.DeleteFunc(slices.Clone(s.Keys), func(key model.Key) bool { return r.Only != nil && !overlap(key, *r.Only) })
		r.result.Segments = append(r.result.Segments, r.segments(ctx, history, keys, share/float64(len(split)))...)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if r.Fit.Settings.Strength != model.StrengthOff && r.Fit.Settings.Endogeneity != model.Paper && history.Flights < history.Rows() {
			r.note(r.strengthNotice())
		}
		for _, notice := range history.Notices {
			r.note(notice)
		}
	}
	return nil
}

// overlap allows for a model whose pooled segment has since lost some weekdays to an update.
func overlap(a, b model.Key) bool {
	shareWeekday := len(a.Weekdays) == 0
	for _, day := range a.Weekdays {
		shareWeekday = shareWeekday || slices.Contains(b.Weekdays, day)
	}
	return a.Market == b.Market && slices.Equal(a.Levels, b.Levels) && shareWeekday
}

// strengthNotice says what stands in for a held-out flight's strength, since its own bookings cannot be used.
func (r *run) strengthNotice() string {
	if r.WhatIf {
		return "Every held-out flight is forecast as one of average strength. Where prices followed a flight's own sales, " +
			"that scores worse than the baselines even if the price response is right."
	}
	return "The airline's own price stands in for a held-out flight's strength. These scores judge forecasts at such prices, " +
		"and cannot show that the price response is right."
}

func (r *run) note(notice string) {
	if !slices.Contains(r.result.Notices, notice) {
		r.result.Notices = append(r.result.Notices, notice)
	}
}

func (r *run) advance(share float64) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.done += share; r.Progress != nil {
		r.Progress(min(r.done, 1))
	}
}

func (r *run) finish() (*Result, error) {
	all := r.result.Segments
	if len(all) == 0 && r.Only != nil {
		return nil, fmt.Errorf("the bookings have no rows for %s. Give the files that its model was fitted to.", r.Only)
	}
	if len(all) == 0 {
		return nil, errors.New("the bookings have no rows to validate. Check the file, and --as-of and --history.")
	}
	var scored []Scores
	for _, s := range all {
		if s.Failure == "" {
			scored = append(scored, s.Scores)
		} else {
			r.note(fmt.Sprintf("%s is not scored: %s", s.Key, s.Failure))
		}
	}
	if scored == nil {
		return nil, fmt.Errorf("no segment can be cross-validated. %s: %s", all[0].Key, all[0].Failure)
	}
	r.result.Average = average(scored)
	return &r.result, nil
}
