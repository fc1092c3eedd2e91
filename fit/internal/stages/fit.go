// Package stages fits one segment: the first stage, the demand stage, the variable cost, and the report on them.
package stages

import (
	"context"
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/equation"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// Options steer one segment's fit.
type Options struct {
	Settings model.Settings
	Cores    int  // that the fit may use; the result does not depend on it
	NoReport bool // leave the report empty, for a fit that only forecasts
}

// Fit fits a segment. Data that cannot answer the question give a part that names the failure, and no error.
func Fit(ctx context.Context, h *segments.History, options Options) (model.Part, error) {
	entry := model.Entry{Key: h.Key, Rows: h.Rows(), Flights: h.Flights, Bookings: floats.Sum(h.Bookings)}
	entry.TypicalDeparture = typicalDeparture(h, options.Settings.Turbulence)
	segment, e, report, err := estimate(ctx, h, options)
	if ctx.Err() != nil {
		return model.Part{}, ctx.Err()
	}
	if err == nil {
		part, packErr := model.NewPart(entry, inputsOf(h), segment, e, report)
		if packErr == nil {
			return part, nil
		}
		err = errNotFinite // nothing else stops a part from being written
	}
	entry.Failure = explain(err).Error()
	return model.NewPart(entry, inputsOf(h), nil, nil, nil)
}

func estimate(ctx context.Context, h *segments.History, options Options) (*model.Segment, *equation.Equation, *model.Report, error) {
	if err := checkHistory(h, options.Settings); err != nil {
		return nil, nil, nil, err
	}
	f := newFrame(h, options.Settings, options.Cores)
	demand, first, err := f.fitStages(ctx)
	if err != nil {
		return nil, nil, nil, err
	}
	covariance, report := demand.design.ExpandCovariance(demand.covariance), new(model.Report)
	if !options.NoReport {
		if report, err = demand.report(ctx, first, covariance); err != nil {
			return nil, nil, nil, err
		}
	}
	return f.segment(demand.prices), demand.equation(covariance), report, nil
}

// fitStages returns the first stage even when its instrument proved too weak to use.
func (f *frame) fitStages(ctx context.Context) (*demandStage, *firstStage, error) {
	prices := f.newPrices()
	terms := f.demandTerms(prices)
	if err := f.checkSize(terms); err != nil {
		return nil, nil, err
	}
	first, err := f.fitFirstStage(prices)
	if err != nil {
		return nil, nil, err
	}
	used := first
	if first != nil && !(first.strength >= model.WeakInstrument) {
		f.notices = append(f.notices, fmt.Sprintf("The bidprice says too little about the price (F = %.1f, below %d).%s",
			first.strength, model.WeakInstrument, uncorrected))
		used = nil
	}
	demand, err := f.fitDemand(ctx, terms, prices, used)
	if err != nil {
		return nil, nil, err
	}
	demand.noticeSharedSlopes()
	return demand, first, demand.checkFit()
}

func (f *frame) segment(p *prices) *model.Segment {
	cost := f.variableCost()
	s := &model.Segment{Alpha0: cost.PerSeat, Alpha1: cost.Share, Fares: p.ladder(f.Rows()), LowestPrice: p.From, HighestPrice: p.To}
	s.TypicalBidprice = f.typicalBidprice()
	if f.days != nil {
		s.Horizon = int(f.days.To)
	}
	if f.hour != nil {
		s.FirstHour, s.LastHour = f.hour.From, f.hour.To
	}
	s.Notices = f.notices
	s.Verdict = model.Verdict{Grade: model.UseCare, Headline: "Use these prices with care. The fit does not allow for flight strength."}
	return s
}

// typicalBidprice is the median of up to a thousand rows, spread over the history.
func (f *frame) typicalBidprice() float64 {
	var sample []float64
	const most = 1000
	for i := range min(most, len(f.Bidprice)) {
		if bidprice := f.Bidprice[i*len(f.Bidprice)/min(most, len(f.Bidprice))]; bidprice >= 0 {
			sample = append(sample, bidprice)
		}
	}
	if sample == nil {
		return 0
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}

// typicalDeparture is a date that the segment prices: the middle of its last year, or in turbulence its very last.
func typicalDeparture(h *segments.History, turbulence bool) time.Time {
	var dates []int32
	for _, day := range slices.Backward(h.Departure) {
		if len(dates) > 0 && day < dates[0]-364 {
			break
		}
		if (dates == nil || day != dates[len(dates)-1]) && slices.Contains(h.Key.Weekdays, calendar.Weekday(day)) {
			dates = append(dates, day)
		}
	}
	switch {
	case dates == nil && h.Rows() > 0 && h.Departure != nil:
		return calendar.Date(h.Departure[h.Rows()-1])
	case dates == nil:
		return time.Time{}
	case turbulence:
		return calendar.Date(dates[0])
	}
	return calendar.Date(dates[len(dates)/2])
}

func inputsOf(h *segments.History) model.Inputs {
	in := model.Inputs{Departure: h.Departure != nil, Hour: h.Minute != nil, DaysToDeparture: h.DaysToDeparture != nil}
	if h.Key.Market != "" {
		in.Markets = []string{h.Key.Market}
	}
	for _, c := range h.Covariates {
		if len(c.Values) > 0 {
			in.Covariates = append(in.Covariates, model.Covariate{Name: c.Name, From: floats.Min(c.Values), To: floats.Max(c.Values)})
		}
	}
	for i, f := range h.Factors {
		if i == 0 && h.MarketIsFactor {
			in.Markets = f.Levels
		} else {
			in.Factors = append(in.Factors, model.Factor{Name: f.Name, Levels: f.Levels})
		}
	}
	return in
}
