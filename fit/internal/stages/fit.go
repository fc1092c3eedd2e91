// Package stages fits one segment: the first stage, the demand stage and the variable cost.
package stages

import (
	"context"
	"fmt"
	"slices"

	"farebench/fit/internal/segments"
	"farebench/fit/model"
)

// Fit fits a history. It returns the first stage even when its instrument proved too weak to use.
// Pass an error through Explain before showing it.
func Fit(ctx context.Context, h *segments.History, settings model.Settings, cores int) (demand *Demand, first *First, err error) {
	if err := checkHistory(h, settings); err != nil {
		return nil, nil, err
	}
	f := newFrame(h, settings, cores)
	prices := f.newPrices()
	terms := f.demandTerms(prices)
	if err := f.checkSize(terms); err != nil {
		return nil, nil, err
	}
	var used *First
	z, obstacle := f.newInstrument()
	if z != nil {
		if first, err = f.fitFirstStage(z, prices); err != nil {
			return nil, nil, err
		}
		switch {
		case !(first.F >= model.WeakInstrument):
			obstacle = fmt.Sprintf("The %s says too little about the price (F = %.1f, below %d).", f.settings.InstrumentName(), first.F, model.WeakInstrument)
		case first.tooWeak():
			obstacle = fmt.Sprintf("The bidprice says too little about the price (it explains %.2f%% of its changes).", 100*first.explained())
		default:
			used = first
		}
	}
	if obstacle != "" {
		f.notices = append(f.notices, obstacle+" The fit has one stage, so if prices rose on single days of strong demand, it overstates the margin.")
	}
	if demand, err = f.fitDemand(ctx, terms, prices, used); err != nil {
		return nil, nil, err
	}
	return demand, first, demand.checkFit()
}

// Segment is what the model keeps of the data, beside the equation.
func (s *Demand) Segment() *model.Segment {
	return s.segment(s.Prices)
}

func (f *frame) segment(p *prices) *model.Segment {
	cost := f.variableCost()
	s := &model.Segment{Alpha0: cost.PerSeat, Alpha1: cost.Share, Fares: p.ladder(f.Rows()), LowestPrice: p.From, HighestPrice: p.To}
	s.TypicalBidprice = f.typicalBidprice()
	s.Bidprices = bidpriceBands(f.Bidprice, f.DaysToDeparture)
	if f.Days != nil {
		s.Horizon = int(f.Days.To)
	}
	if f.Hour != nil {
		s.FirstHour, s.LastHour = f.Hour.From, f.Hour.To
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
