// Package monitor compares recent bookings with a fitted model, and says where demand or price sensitivity has moved.
package monitor

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/parallel"
)

// falseAlarms is the chance that a comparison of unchanged bookings raises any alarm at all, however many segments it has.
const falseAlarms = 0.05

// A Report is the outcome of one comparison.
type Report struct {
	Shifts  []Shift  // one for each segment with recent bookings, the most alarming first
	Notices []string // what was left out or assumed, as sentences
}

// A Shift is how far one segment's recent bookings lie from its model.
// Its two ratios are the arguments of model.Curve.Adjusted that make the model agree with them.
type Shift struct {
	Entry int // the segment's index in the model's Entries
	Key   model.Key
	// Demand is at the reference price. Sensitivity multiplies the price slope.
	Demand, Sensitivity Ratio
	// Bookings were made, and Expected is the model's forecast at the prices charged.
	Bookings, Expected float64
	// FirstSale and LastSale are zero when the bookings have no dates.
	FirstSale, LastSale time.Time
	// Notes say, in a few words each, why a ratio is missing or in doubt.
	Notes []string
}

// A Ratio is the recent value of something over the model's, with its 95% interval.
// The zero value is a ratio that cannot be estimated from the bookings.
type Ratio struct {
	Known            bool
	Value, Low, High float64
	// P is the p-value of no change, raised by Holm's method to allow for all the ratios of the Report.
	P float64

	zScore float64 // how many standard errors Value lies from 1
}

// Alarming reports whether the change is beyond chance, allowing for the number of ratios tested.
func (r Ratio) Alarming() bool { return r.Known && r.P < falseAlarms }

// Compare compares recent bookings with a model. With a zero since, it leaves out the rows of the period that the model
// was fitted on, unless there are no others. Otherwise it takes every row sold on or after that date.
func Compare(ctx context.Context, m *model.Model, recent *bookings.Set, since time.Time) (*Report, error) {
	if err := checkColumns(&m.Inputs, recent); err != nil {
		return nil, err
	}
	report, left, err := compareMarkets(ctx, m, recent, window{since: since, skipFitted: since.IsZero()})
	if err == nil && len(report.Shifts) == 0 && left.skipped > 0 {
		report, left, err = compareMarkets(ctx, m, recent, window{})
	}
	if err != nil {
		return nil, err
	}
	if len(report.Shifts) == 0 {
		return nil, errors.New(strings.Join(append([]string{"no bookings are left to compare with the model."}, left.notices()...), " "))
	}
	report.Notices = slices.Concat(recent.Notices, left.notices())
	adjustForNumber(report.Shifts)
	slices.SortFunc(report.Shifts, func(a, b Shift) int {
		return cmp.Or(cmp.Compare(b.zScore(), a.zScore()), cmp.Compare(a.Entry, b.Entry))
	})
	return report, nil
}

func (s *Shift) zScore() float64 { return max(s.Demand.zScore, s.Sensitivity.zScore) }

// compareMarkets works market by market, so that only a few markets' rows are held at a time.
func compareMarkets(ctx context.Context, m *model.Model, recent *bookings.Set, w window) (*Report, tally, error) {
	together := 1
	if m.Entries()[0].Key.Market == "" { // the markets share their segments
		together = max(len(recent.Markets), 1)
	}
	jobs := slices.Collect(slices.Chunk(recent.Markets, together))
	shifts, tallies := make([][]Shift, len(jobs)), make([]tally, len(jobs))
	err := parallel.Each(ctx, len(jobs), runtime.GOMAXPROCS(0), func(ctx context.Context, i int) error {
		s := rowAssigner{model: m, window: w, segments: map[int]*segment{}}
		for _, t := range jobs[i] {
			if err := s.assign(ctx, t); err != nil {
				return err
			}
		}
		for _, segment := range s.segments {
			if len(segment.rows) == 0 {
				continue
			}
			shift, err := segment.shift(ctx)
			if err != nil {
				return err
			}
			shifts[i] = append(shifts[i], shift)
		}
		tallies[i] = s.tally
		return nil
	})
	var all tally
	for _, t := range tallies {
		all.add(t)
	}
	return &Report{Shifts: slices.Concat(shifts...)}, all, err
}

// adjustForNumber sets each P by Holm's step-down method, which is valid under any dependence between the segments.
func adjustForNumber(shifts []Shift) {
	var ratios []*Ratio
	for i := range shifts {
		ratios = append(ratios, &shifts[i].Demand, &shifts[i].Sensitivity)
	}
	ratios = slices.DeleteFunc(ratios, func(r *Ratio) bool { return !r.Known })
	slices.SortFunc(ratios, func(a, b *Ratio) int { return cmp.Compare(b.zScore, a.zScore) })
	p := 0.0
	for rank, r := range ratios {
		p = max(p, float64(len(ratios)-rank)*math.Erfc(r.zScore/math.Sqrt2))
		r.P = min(p, 1)
	}
}
