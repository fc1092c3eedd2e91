package schedule

import (
	"farebench/fit/model"
	"farebench/scenario"
)

// A Forecaster gives flights' demand day by day under one scenario, for one goroutine.
type Forecaster struct {
	worker   *worker
	scenario int
}

// NewForecaster starts one for scenario i.
func NewForecaster(sheet *scenario.Sheet, i int) *Forecaster { return &Forecaster{newWorker(sheet), i} }

// Today prices a flight of average strength on its present day, at its own bidprice and with no regard to its seats.
// The result holds until the next call.
func (fc *Forecaster) Today(f *Flight) (*scenario.Result, error) {
	return &fc.worker.result, fc.worker.asker.price(f, fc.scenario, f.Bidprice, &fc.worker.result)
}

// Remaining gives a flight's departure, and its demand at its own strength on each selling day from today on.
func (fc *Forecaster) Remaining(f *Flight) (d *Departure, days []model.Curve, err error) {
	w, baseline := fc.worker, fc.worker.sheet.Baseline()
	w.horizon.start(f, nil)
	w.baseIsPlanned = false
	if d = w.departure(f, baseline, nil, nil); fc.scenario != baseline {
		d = w.departure(f, fc.scenario, d, nil)
	}
	if d.Err != nil {
		return nil, nil, d.Err
	}
	for _, demand := range w.horizon.demand.expected {
		days = append(days, *demand.(*model.Curve))
	}
	return d, days, nil
}
