package quote

import (
	"fmt"
	"maps"
	"slices"

	"farebench/fit/model"
	"farebench/internal/fitnotes"
	"farebench/internal/numfmt"
	"farebench/scenario"
)

// An Outcome holds the notices and errors of a whole table, each of them once.
type Outcome struct {
	model          *model.Model
	segments       map[*model.Segment]int // those that gave a price, with their index in the model
	priced, failed int
	firstFailure   error
	notices        []string
}

func newOutcome(sheet *scenario.Sheet) *Outcome {
	return &Outcome{model: sheet.Source().Model, segments: map[*model.Segment]int{}}
}

func (o *Outcome) count(r *scenario.Result) {
	o.priced++
	if _, seen := o.segments[r.Forecast.Segment]; !seen && r.Model() == o.model {
		o.segments[r.Forecast.Segment], _ = o.model.Find(r.Forecast.Flight) // it has been found before
	}
}

func (o *Outcome) fail(place func() string, err error) {
	if o.failed++; o.firstFailure == nil {
		o.firstFailure = fmt.Errorf("%s: %w", place(), err)
	}
}

func (o *Outcome) notice(sentences ...string) {
	for _, sentence := range sentences {
		if !slices.Contains(o.notices, sentence) {
			o.notices = append(o.notices, sentence)
		}
	}
}

// add takes in the outcome of later rows.
func (o *Outcome) add(later *Outcome) {
	maps.Copy(o.segments, later.segments)
	o.priced, o.failed = o.priced+later.priced, o.failed+later.failed
	if o.firstFailure == nil {
		o.firstFailure = later.firstFailure
	}
	o.notice(later.notices...)
}

// Notices are those of the rows, and of the segments that priced them.
func (o *Outcome) Notices() []string {
	notices := slices.Concat(o.notices, fitnotes.Of(o.model, slices.Sorted(maps.Values(o.segments))))
	if o.failed > 0 && o.priced > 0 {
		notices = append(notices, fmt.Sprintf("No price in %s of %s; the warnings column says why. The first is %v",
			numfmt.Fixed(float64(o.failed), 0), numfmt.Count(o.priced+o.failed, "row"), o.firstFailure))
	}
	return notices
}

// Err is the first row's reason when no row has a price.
func (o *Outcome) Err() error {
	if o.priced > 0 {
		return nil
	}
	return o.firstFailure
}
