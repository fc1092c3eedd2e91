package model

import (
	"errors"
	"slices"
	"time"

	"farebench/fit/internal/equation"
)

// A Part is one segment on its way from the estimator into a model. Only package fit can make one that has a fit.
type Part struct {
	entry  Entry
	inputs Inputs
	stored storedPart
}

// NewPart packs a segment. When the entry names a failure, the last three arguments are nil.
func NewPart(entry Entry, inputs Inputs, s *Segment, e *equation.Equation, report *Report) (part Part, err error) {
	part = Part{entry: entry, inputs: inputs}
	if entry.Failure != "" {
		return part, nil
	}
	if part.stored.segment, err = pack(segmentFile{s, e}); err != nil {
		return part, err
	}
	part.stored.report, err = pack(report)
	return part, err
}

// Assemble makes a model of parts. With an earlier model, it keeps those of its segments that the parts do not cover,
// and its table of sensitivities.
func Assemble(origin Origin, parts []Part, earlier *Model) (*Model, error) {
	if earlier != nil && earlier.table != nil {
		m, err := Assemble(origin, parts, earlier.withoutTable())
		if err == nil {
			m, _, err = FromTable(earlier.table, m)
		}
		return m, err
	}
	m := &Model{Origin: origin, name: "the model"}
	if earlier != nil {
		m.Inputs.add(earlier.Inputs)
		parts = earlier.updatedWith(parts)
	}
	if len(parts) == 0 {
		return nil, errors.New("a model needs at least one segment")
	}
	parts = slices.Clone(parts)
	slices.SortFunc(parts, func(a, b Part) int { return a.entry.Key.compare(b.entry.Key) })
	for _, part := range parts {
		m.Inputs.add(part.inputs)
		m.entries = append(m.entries, part.entry)
		m.parts = append(m.parts, &part.stored)
	}
	m.index()
	return m, nil
}

// updatedWith returns the new parts, and the model's own for the weekdays that those leave out or fail to fit.
func (m *Model) updatedWith(parts []Part) []Part {
	var kept, fitted, failed []Part
	for _, part := range parts {
		if part.entry.Failure == "" {
			fitted = append(fitted, part)
		} else {
			failed = append(failed, part)
		}
	}
	var keptFailures []Part
	for i, entry := range m.entries {
		if part := (Part{entry: entry, stored: *m.parts[i]}); entry.Failure == "" {
			kept = append(kept, part)
		} else {
			keptFailures = append(keptFailures, part)
		}
	}
	for _, next := range [][]Part{kept, failed, keptFailures} {
		fitted = append(fitted, uncovered(next, fitted)...)
	}
	return fitted
}

// uncovered trims parts to the weekdays that no covering part prices.
func uncovered(parts, covering []Part) (left []Part) {
	byMarket := map[string][]Key{}
	for _, part := range covering {
		byMarket[part.entry.Key.Market] = append(byMarket[part.entry.Key.Market], part.entry.Key)
	}
	for _, part := range parts {
		key, covered := part.entry.Key, false
		for _, other := range byMarket[key.Market] {
			if key.compareLevels(other) == 0 {
				key.Weekdays = slices.DeleteFunc(slices.Clone(key.Weekdays), func(day time.Weekday) bool {
					return len(other.Weekdays) == 0 || slices.Contains(other.Weekdays, day)
				})
				covered = len(key.Weekdays) == 0
			}
		}
		if covered {
			continue
		}
		for len(key.Weekdays) > 0 && !slices.Contains(key.Weekdays, part.entry.TypicalDeparture.Weekday()) {
			part.entry.TypicalDeparture = part.entry.TypicalDeparture.AddDate(0, 0, -1)
		}
		part.entry.Key = key
		left = append(left, part)
	}
	return left
}
