package scenario

import (
	"slices"
	"strconv"

	"farebench/fit/model"
	"farebench/pricing"
)

// segmentFacts are worked out once for each segment that is priced.
type segmentFacts struct {
	faresSeen     pricing.Ladder // under made-up class names
	missingInputs []*Input       // inputs of the model that this segment's data did not hold
}

func (p *pricer) factsOf(m *boundModel, forecast *model.Forecast) *segmentFacts {
	facts, ok := p.facts.Load(forecast.Segment)
	if !ok {
		facts, _ = p.facts.LoadOrStore(forecast.Segment, &segmentFacts{faresSeen(forecast.Segment), p.missingInputs(m, forecast)})
	}
	return facts.(*segmentFacts)
}

func faresSeen(segment *model.Segment) (ladder pricing.Ladder) {
	for i, price := range segment.Fares {
		ladder = append(ladder, pricing.Fare{Class: "#" + strconv.Itoa(i+1), Price: price})
	}
	return slices.Clip(ladder)
}

// missingInputs lists the inputs that a segment's data did not hold.
// They are those that stay empty in a forecast with no input set.
func (p *pricer) missingInputs(m *boundModel, asked *model.Forecast) []*Input {
	entry, err := m.Find(asked.Flight)
	if err != nil {
		return nil
	}
	open, err := m.Forecast(m.FlightOf(entry))
	if err != nil {
		return nil
	}
	values := make([]Value, p.slots)
	m.readFlight(values, &open.Flight)
	return slices.DeleteFunc(slices.Clone(p.inputs), func(in *Input) bool {
		return values[in.slot].Known || in.slot != hourSlot && in.slot < covariateSlots
	})
}
