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
	"farebench/fit/internal/segments"
	"farebench/fit/internal/stages"
	"farebench/fit/model"
	"farebench/internal/calendar"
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

func (r *run) segment(ctx context.Context, h *segments.History, share float64) (Segment, error) {
	s := Segment{Key: h.Key}
	var foldOf []int
	foldOf, s.Flights = deal(h, r.Folds, r.Seed)
	if s.Flights < r.Folds {
		r.advance(share)
		return s, fmt.Errorf("it has %s, too few for %d folds. Add more history, pool segments with --by market, or lower --folds.",
			numfmt.Count(s.Flights, "flight"), r.Folds)
	}
	expected, err := r.forecastFolds(ctx, h, foldOf, share)
	if err == nil {
		s.score(h, foldOf, expected)
	}
	return s, err
}

// neverHeldOut is the fold of a flight that a pooled segment learns from, but that another segment prices.
const neverHeldOut = -1

// deal gives each flight a fold at random, with no fold more than one flight larger than another.
func deal(h *segments.History, folds int, seed uint64) (foldOf []int, dealt int) {
	var flights []int32
	for row, flight := range h.FlightOf {
		if (row == 0 || flight != h.FlightOf[row-1]) && (h.Departure == nil || slices.Contains(h.Key.Weekdays, calendar.Weekday(h.Departure[row]))) {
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
		if expected[0][row], err = r.expect(m, question(int(row)), h.Table, row); err != nil {
			return err
		}
	}
	heldOut := h.Table.Select(held)
	for i, rival := range rivals {
		forecast, err := rival.fit(training.Table)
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
	part, err := stages.Fit(ctx, training, stages.Options{Settings: r.Fit.Settings, Cores: r.Fit.Jobs / r.Folds, NoReport: true})
	if err != nil {
		return nil, err
	}
	m, err := model.Assemble(model.Origin{Settings: r.Fit.Settings}, []model.Part{part}, nil)
	if err == nil && m.Entries()[0].Failure != "" {
		err = errors.New(m.Entries()[0].Failure)
	}
	return m, err
}

func (r *run) expect(m *model.Model, flight model.Flight, t *bookings.Table, row int32) (float64, error) {
	forecast, err := m.Forecast(flight)
	if err != nil { // a label that only held-out flights have, for which the typical ones stand in
		flight.Market, flight.Factors = "", make([]string, len(flight.Factors))
		if forecast, err = m.Forecast(flight); err != nil {
			return 0, err
		}
	}
	booked := forecast.Demand.Bookings(t.Price[row])
	if t.Exposure != nil {
		booked *= t.Exposure[row]
	}
	if !r.WhatIf && t.Bidprice != nil {
		booked *= forecast.Shock(t.Price[row], t.Bidprice[row])
	}
	if math.IsNaN(booked) || math.IsInf(booked, 0) {
		return 0, fmt.Errorf("the forecast at a price of %g is not a number. Look for extreme prices.", t.Price[row])
	}
	return booked, nil
}
