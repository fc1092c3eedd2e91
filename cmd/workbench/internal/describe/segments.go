package describe

import (
	"fmt"
	"slices"
	"strings"

	"farebench/fit/model"
	"farebench/internal/fitnotes"
	"farebench/internal/phrase"
)

// Segments are some of a model's segments.
type Segments struct {
	Model   *model.Model
	Indices []int // into the model's Entries
}

// AllSegments are all of a model's segments, including those that failed.
func AllSegments(m *model.Model) Segments {
	s := Segments{Model: m}
	for i := range m.Entries() {
		s.Indices = append(s.Indices, i)
	}
	return s
}

// Where keeps the segments whose entries pass a test.
func (s Segments) Where(keep func(model.Entry) bool) Segments {
	s.Indices = slices.DeleteFunc(slices.Clone(s.Indices), func(i int) bool { return !keep(s.Model.Entries()[i]) })
	return s
}

// Fitted leaves out the segments that failed.
func (s Segments) Fitted() Segments {
	return s.Where(func(e model.Entry) bool { return e.Failure == "" })
}

// First keeps at most the given number of segments.
func (s Segments) First(most int) Segments {
	s.Indices = s.Indices[:min(most, len(s.Indices))]
	return s
}

// Named keeps the segments that every word describes, as "AAA-BBB thu" does. A word can be a market, one end of it,
// a weekday or a level; "all" describes any segment.
func (s Segments) Named(words string) (Segments, error) {
	named := s.Where(func(e model.Entry) bool {
		own := strings.Fields(e.Key.String() + " all " + strings.ReplaceAll(e.Key.Market, "-", " "))
		for _, day := range e.Key.Weekdays {
			own = append(own, day.String(), day.String()[:3])
		}
		for word := range strings.FieldsSeq(words) {
			if !slices.ContainsFunc(own, func(o string) bool { return strings.EqualFold(o, word) }) {
				return false
			}
		}
		return true
	})
	if len(named.Indices) == 0 {
		return named, fmt.Errorf("the model has no segment %q. Choose from %s.", words, phrase.Some(s.names(), 8))
	}
	return named, nil
}

func (s Segments) names() (names []string) {
	for _, i := range s.Indices {
		names = append(names, s.Model.Entries()[i].Key.String())
	}
	return names
}

// Notices are the segments' failures and notices.
func (s Segments) Notices() []string { return fitnotes.Of(s.Model, s.Indices) }

// Verdicts sum up whether the segments' prices can be used.
func (s Segments) Verdicts() []string { return fitnotes.Verdicts(s.Model, s.Indices) }
