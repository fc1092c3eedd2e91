// Package stages fits one segment: the first stage, the demand stage, the variable cost, and the report on them.
package stages

import (
	"context"
	"fmt"
	"slices"

	"farebench/fit/internal/segments"
	"farebench/fit/internal/verdict"
	"farebench/fit/model"
)

// Options steer one segment's fit.
type Options struct {
	Settings model.Settings
	Cores    int  // that the fit may use; the result does not depend on it
	NoReport bool // leave the report and the verdict empty, for a fit that only forecasts
}

// Fit fits a history, and returns a part for each of its keys. Data that cannot answer the question give parts that
// name the failure, and no error.
func Fit(ctx context.Context, h *segments.History, options Options) ([]model.Part, error) {
	parts, err := estimate(ctx, h, options)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err == nil {
		return parts, nil
	}
	parts = nil
	for _, key := range h.Keys {
		entry := newEntry(h, key, flightsOf(h, key), options.Settings.Turbulence)
		entry.Failure = explain(err).Error()
		part, _ := model.NewPart(entry, inputsOf(h, options.Settings), nil, nil, nil) // a failure has nothing to pack
		parts = append(parts, part)
	}
	return parts, nil
}

func estimate(ctx context.Context, h *segments.History, options Options) (parts []model.Part, err error) {
	if err := checkHistory(h, options.Settings); err != nil {
		return nil, err
	}
	f := newFrame(h, options.Settings, options.Cores)
	demand, first, err := f.fitStages(ctx)
	if err != nil {
		return nil, err
	}
	shared, segment, inputs := demand.equation(), f.segment(demand.prices), inputsOf(h, options.Settings)
	var evidence *evidence
	if !options.NoReport {
		if evidence, err = demand.gatherEvidence(ctx, first); err != nil {
			return nil, err
		}
	}
	for _, key := range h.Keys {
		flights, shares := flightsOf(h, key), f.weekdayShares(key)
		entry, e, report := newEntry(h, key, flights, options.Settings.Turbulence), demand.withSlope(*shared, shares), new(model.Report)
		segment.Timetable = timetableOf(h, flights)
		if evidence != nil {
			report = evidence.reportFor(shares)
			report.Elasticity = demand.elasticity(e, flights, entry.Bookings)
			segment.Verdict = verdict.Judge(report, options.Settings, verdict.Circumstances{NoInstrument: f.noInstrument, HasFlights: f.hasFlights})
		}
		part, err := model.NewPart(entry, inputs, segment, e, report)
		if err != nil {
			return nil, errNotFinite // nothing else stops a part from being written
		}
		parts = append(parts, part)
	}
	return parts, nil
}

// fitStages returns the first stage even when its instrument proved too weak to use.
func (f *frame) fitStages(ctx context.Context) (demand *demandStage, first *firstStage, err error) {
	prices := f.newPrices()
	terms := f.demandTerms(prices)
	if err := f.checkSize(terms); err != nil {
		return nil, nil, err
	}
	var z *instrument
	var used *firstStage
	if z, f.noInstrument = f.newInstrument(); z != nil {
		if first, err = f.fitFirstStage(z, prices); err != nil {
			return nil, nil, err
		}
		switch {
		case !(first.f >= model.WeakInstrument):
			f.noInstrument = fmt.Sprintf("The %s says too little about the price (F = %.1f, below %d).", f.settings.InstrumentName(), first.f, model.WeakInstrument)
		case first.tooFaint():
			f.noInstrument = fmt.Sprintf("The bidprice says too little about the price (it explains %.2f%% of its changes).", 100*first.explained())
		default:
			used = first
		}
	}
	if f.noInstrument != "" {
		f.notices = append(f.notices, f.noInstrument+" The fit has one stage, so if prices rose on single days of strong demand, it overstates the margin.")
	}
	if demand, err = f.fitDemand(ctx, terms, prices, used); err != nil {
		return nil, nil, err
	}
	return demand, first, demand.checkFit()
}

func (f *frame) segment(p *prices) *model.Segment {
	cost := f.variableCost()
	s := &model.Segment{Alpha0: cost.PerSeat, Alpha1: cost.Share, Fares: p.ladder(f.Rows()), LowestPrice: p.From, HighestPrice: p.To}
	s.TypicalBidprice = f.typicalBidprice()
	s.Bidprices = bidpriceBands(f.Bidprice, f.DaysToDeparture)
	if f.days != nil {
		s.Horizon = int(f.days.To)
	}
	if f.hour != nil {
		s.FirstHour, s.LastHour = f.hour.From, f.hour.To
	}
	s.PriceBands, s.Notices = priceBands(f.Price, f.DaysToDeparture), f.notices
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
