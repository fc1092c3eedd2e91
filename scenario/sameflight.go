package scenario

import (
	"slices"

	"farebench/internal/marketname"
)

// A flightEntries holds, by input name, the market, dates and time that a scenario leaves to the model.
type flightEntries = map[string]string

// typicalFlights lists them for each scenario.
func (s *Sheet) typicalFlights() []flightEntries {
	flights := make([]flightEntries, s.Len())
	for i := range flights {
		c := &s.columns[i]
		datesGiven := 0
		for _, slot := range dateSlots {
			if c.asked[slot].Known {
				datesGiven++
			}
		}
		for _, in := range s.inputs {
			v := in.Of(c.entered)
			if !picksFlight(in.slot) || in.slot == sellingSlot || c.asked[in.slot].Known || !v.Known || c.faultAt(in.slot) != nil {
				continue
			}
			if slices.Contains(dateSlots[:], in.slot) {
				if datesGiven++; datesGiven > 2 {
					continue
				}
			}
			if flights[i] == nil {
				flights[i] = flightEntries{}
			}
			flights[i][in.Name] = in.Entry(Value{Number: in.snap(v.Number), Text: v.Text, Known: true})
		}
	}
	return flights
}

// onFlights keeps scenarios on the flights that they had under another model, whose typical flight was different. It
// enters each value that would otherwise move. A flight in a market that this model lacks cannot be kept.
func (s *Sheet) onFlights(flights []flightEntries) *Sheet {
	order := []int{s.Baseline()} // first, so that the others can follow it
	for i := range s.Len() {
		if i != s.Baseline() {
			order = append(order, i)
		}
	}
	for _, i := range order {
		if market := flights[i][Market]; market != "" && marketname.Find(s.source.Model.Inputs.Markets, market) < 0 {
			continue
		}
		for _, in := range s.inputs {
			entry, now := flights[i][in.Name], in.Of(s.columns[i].entered)
			now.Number = in.snap(now.Number)
			if was, err := in.Parse(entry); entry != "" && err == nil && now.Known && now != was {
				s = s.with(func(c *Contents) { c.Scenarios[i].setCell(in.Name, in.Entry(was)) })
			}
		}
	}
	return s
}
