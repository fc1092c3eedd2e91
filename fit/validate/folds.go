package validate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"farebench/fit/bookings"
	"farebench/fit/internal/baselines"
	"farebench/fit/internal/estimator"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/parallel"
)

const (
	ours   = "workbench"
	models = 1 + len(rivals)
)

var rivals = [...]struct {
	name string
	fit  func(*bookings.Table) (baselines.Forecast, error)
}{{"fcst", baselines.FCST}, {"em", baselines.EM}, {"wp", baselines.WP}}

// forecasts hold each model's expected bookings for each row of a history, ours first.
type forecasts [models][]float64

// segments scores each of some keys that share the history's fit.
func (r *run) segments(ctx context.Context, h *segments.History, keys []model.Key, share float64) []Segment {
	foldOf, flights := deal(h, r.Folds, r.Seed)
	var expected *forecasts
	var err error
	if flights < r.Folds {
		r.advance(share)
		err = fmt.Errorf("it has %s, too few for %d folds. Add more history, pool segments with --by market, or lower --folds.",
			numfmt.Count(flights, "flight"), r.Folds)
	} else {
		expected, err = r.forecastFolds(ctx, h, foldOf, share)
	}
	scored := make([]Segment, len(keys))
	for i, key := range keys {
		own := slices.Repeat([]int{neverHeldOut}, h.Flights)
		scored[i].Key = key
		for row, flight := range h.FlightOf {
			if own[flight] == neverHeldOut && onWeekdayOf(key, h.Table, row) {
				own[flight], scored[i].Flights = foldOf[flight], scored[i].Flights+1
			}
		}
		if err != nil {
			scored[i].Failure = err.Error()
		} else {
			scored[i].score(h, own, expected)
		}
	}
	return scored
}

// onWeekdayOf reports whether a row departs on one of a key's weekdays.
func onWeekdayOf(key model.Key, t *bookings.Table, row int) bool {
	return t.Departure == nil || segments.DepartsOn(key, t.Departure[row])
}

// neverHeldOut is the fold of a flight that a pooled segment learns from, but that another segment prices.
const neverHeldOut = -1

// deal gives each flight a fold at random, with no fold more than one flight larger than another.
func deal(h *segments.History, folds int, seed uint64) (foldOf []int, dealt int) {
	var flights []int32
	for row, flight := range h.FlightOf {
		if (row == 0 || flight != h.FlightOf[row-1]) && onWeekdayOf(h.Key, h.Table, row) {
			flights = append(flights, flight)
		}
	}
	foldOf = slices.Repeat([]int{neverHeldOut}, h.Flights)
	for i, place := range rand.New(rand.NewPCG(seed, 0)).Perm(len(flights)) {
		foldOf[flights[i]] = place % folds
	}
	return foldOf, len(flights)
}

// forecastFolds forecasts each row from models that were fitted without its fold.
func (r *run) forecastFolds(ctx context.Context, h *segments.History, foldOf []int, share float64) (*forecasts, error) {
	expected := new(forecasts)
	for i := range expected {
		expected[i] = make([]float64, h.Rows())
	}
	failures := make([]error, r.Folds) // the first fold's is reported, whichever came first in time
	err := parallel.Each(ctx, r.Folds, r.Fit.Jobs, func(ctx context.Context, fold int) error {
		var kept, held []int32
		for row, flight := range h.FlightOf {
			if foldOf[flight] == fold {
				held = append(held, int32(row))
			} else {
				kept = append(kept, int32(row))
			}
		}
		failures[fold] = r.forecastFold(ctx, h, h.Select(kept), held, expected)
		r.advance(share / float64(r.Folds))
		return nil
	})
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(failures...); err != nil {
		return nil, fmt.Errorf("with one fold held out, %w", err)
	}
	return expected, nil
}

func (r *run) forecastFold(ctx context.Context, h, training *segments.History, held []int32, expected *forecasts) error {
	m, err := r.fitOurs(ctx, training)
	if err != nil {
		return err
	}
	question := h.Questions(m)
	for _, row := range held {
		if expected[0][row], err = r.expect(m, h, question(int(row)), int(row)); err != nil {
			return err
		}
	}
	for _, key := range h.Keys {
		if err := forecastRivals(h, training, key, held, expected); err != nil {
			return err
		}
	}
	return nil
}

// forecastRivals fits the baselines to one weekday, as the paper does, or for a key of several weekdays to all the rows.
func forecastRivals(h, training *segments.History, key model.Key, held []int32, expected *forecasts) error {
	learnFrom := training.Table
	if len(h.Keys) > 1 && len(key.Weekdays) == 1 {
		var rows []int32
		for row := range training.Rows() {
			if onWeekdayOf(key, training.Table, row) {
				rows = append(rows, int32(row))
			}
		}
		if rows != nil { // or the weekday's few flights are all held out
			learnFrom = learnFrom.Select(rows)
		}
	}
	held = slices.DeleteFunc(slices.Clone(held), func(row int32) bool { return !onWeekdayOf(key, h.Table, int(row)) })
	heldOut := h.Table.Select(held)
	for i, rival := range rivals {
		forecast, err := rival.fit(learnFrom)
		if err != nil {
			return err
		}
		for j, booked := range forecast(heldOut) {
			expected[1+i][held[j]] = booked
		}
	}
	return nil
}

func (r *run) fitOurs(ctx context.Context, training *segments.History) (*model.Model, error) {
	settings := r.Fit.Settings
	if !r.WhatIf {
		// A held-out flight's strength is unknown, but the airline's price reveals it. A fit without strength uses that.
		settings.Strength = model.StrengthOff
	}
	parts, err := estimator.Fit(ctx, training, estimator.Options{Settings: settings, Cores: r.Fit.Jobs / r.Folds, NoReport: true})
	if err != nil {
		return nil, err
	}
	m, err := model.Assemble(model.Origin{Settings: r.Fit.Settings}, parts, nil)
	if err == nil && m.Entries()[0].Failure != "" {
		err = errors.New(m.Entries()[0].Failure)
	}
	return m, err
}

// expect is our forecast of a row.
func (r *run) expect(m *model.Model, h *segments.History, flight model.Flight, row int) (float64, error) {
	forecast, booked, err := h.Forecast(m, flight, row)
	if err != nil { // a label that only held-out flights have, for which the typical ones stand in
		flight.Market, flight.Factors = "", make([]string, len(flight.Factors))
		if forecast, booked, err = h.Forecast(m, flight, row); err != nil {
			return 0, err
		}
	}
	if !r.WhatIf && h.Bidprice != nil {
		booked *= forecast.Shock(h.Price[row], h.Bidprice[row])
	}
	if math.IsNaN(booked) || math.IsInf(booked, 0) {
		return 0, fmt.Errorf("the forecast at a price of %g is not a number. Look for extreme prices.", h.Price[row])
	}
	return booked, nil
}
