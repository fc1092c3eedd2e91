package scenario

import (
	"cmp"
	"slices"
	"time"

	"farebench/internal/calendar"
)

// AtSegment prices scenario i in the segment at an index of the model's Entries: in its market, and on the nearest
// departure that falls on one of its weekdays. Inputs left typical take that segment's values.
func (s *Sheet) AtSegment(i, entry int) *Result {
	r := new(Result)
	s.Price(&Query{scenario: &s.columns[i], own: s.segmentInputs(i, entry)}, r)
	return r
}

// GoToSegment moves scenario i to a segment, so that it gives what AtSegment did.
func (b *Book) GoToSegment(i, entry int) {
	next := b.with(func(c *Contents) { b.enterValues(i, &c.Scenarios[i], b.segmentInputs(i, entry)) })
	b.commit(next, Edit{What: "move " + b.Name(i) + " to " + b.segmentName(entry), Scenario: i})
}

// AddAdjusted appends a scenario that is the baseline in a segment, with demand and sensitivity adjusted (0.3 is 30%
// more), and returns its place. With no name, it takes the segment's.
func (b *Book) AddAdjusted(entry int, name, note string, demand, sensitivity float64) (int, error) {
	scenario := Scenario{Name: cmp.Or(cleanName(name), b.segmentName(entry)), Note: cleanNote(note)}
	own := b.segmentInputs(b.Baseline(), entry)
	var tooMuchDemand, tooSensitive error
	own[demandSlot], tooMuchDemand = b.input(DemandAdjustment).checked(demand)
	own[sensitivitySlot], tooSensitive = b.input(Sensitivity).checked(sensitivity)
	if err := cmp.Or(tooMuchDemand, tooSensitive); err != nil {
		return 0, err
	}
	b.enterValues(b.Baseline(), &scenario, own)
	return b.insert(b.Len(), scenario), nil
}

func (s *Sheet) segmentName(entry int) string {
	return cleanName(s.source.Model.Entries()[entry].Key.String())
}

// enterValues sets the known values as entries of a scenario that is a copy of scenario i.
func (s *Sheet) enterValues(i int, scenario *Scenario, own []Value) {
	s.dropOverruledDates(i, scenario, own)
	for _, in := range s.inputs {
		if own[in.slot].Known {
			scenario.setCell(in.Name, in.Entry(own[in.slot]))
		}
	}
}

// pointer returns, by slot, the inputs that take scenario i to a segment.
func (s *Sheet) segmentInputs(i, entry int) []Value {
	m, r := s.source.Model, s.Result(i)
	flight, own := m.FlightOf(entry), make([]Value, s.slots)
	own[marketSlot], own[departureSlot] = Text(flight.Market), dateValue(flight.Departure)
	for k, level := range flight.Factors {
		own[covariateSlots+len(flight.Covariates)+k] = Text(level)
	}
	dated := r.asked[departureSlot].Known || r.asked[sellingSlot].Known
	if weekdays := m.Entries()[entry].Key.Weekdays; dated && r.inputs[departureSlot].Known {
		own[departureSlot] = Number(float64(nearestOn(weekdays, int32(r.inputs[departureSlot].Number))))
		if r.asked[sellingSlot].Known {
			own[daysSlot] = r.inputs[daysSlot] // or the sale could fall after the new departure
		}
	}
	return own
}

// nearestOn is the nearest day that falls on one of the weekdays and within the bounds of a date.
func nearestOn(weekdays []time.Weekday, day int32) int32 {
	for _, shift := range [...]int32{0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6} {
		if day+shift >= 0 && day+shift <= lastDay && slices.Contains(weekdays, calendar.Weekday(day+shift)) {
			return day + shift
		}
	}
	return day
}
