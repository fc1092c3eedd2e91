package describe

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/phrase"
)

// Segments are some of a model's segments.
type Segments struct {
	Model   *model.Model
	Indices []int // into the model's Entries
}

// AllSegments are those that failed too.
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

// First keeps at most so many.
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

// Notices are the segments' failures and notices, short enough to read however many segments there are:
// sentences that differ only in their numbers are told once.
func (s Segments) Notices() []string {
	var failures, notices digest
	for _, i := range s.Indices {
		entry := s.Model.Entries()[i]
		if entry.Failure != "" {
			failures.add(entry.Key.String(), entry.Failure)
		} else if segment, err := s.Model.Segment(i); err == nil {
			for _, notice := range segment.Notices {
				notices.add(entry.Key.String(), notice)
			}
		}
	}
	segments := len(s.Model.Entries())
	return append(failures.sentences("No fit for ", segments), notices.sentences("For ", segments)...)
}

// A digest gathers like sentences, in the order that they first came.
type digest struct {
	groups []*likeSentences
	byForm map[string]*likeSentences
}

type likeSentences struct {
	first    string
	segments []string
	differ   bool
}

func (d *digest) add(segment, sentence string) {
	form := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, sentence)
	group := d.byForm[form]
	if group == nil {
		if d.byForm == nil {
			d.byForm = map[string]*likeSentences{}
		}
		group = &likeSentences{first: sentence}
		d.byForm[form], d.groups = group, append(d.groups, group)
	}
	group.segments, group.differ = append(group.segments, segment), group.differ || sentence != group.first
}

func (d *digest) sentences(lead string, segments int) (sentences []string) {
	const mostKinds, mostNames = 12, 4
	for _, group := range d.groups[:min(len(d.groups), mostKinds)] {
		if segments == 1 {
			sentences = append(sentences, group.first)
			continue
		}
		who := phrase.Some(group.segments, mostNames)
		if group.differ {
			who = group.segments[0] + ", and likewise " + phrase.Some(group.segments[1:], mostNames-1)
		} else if len(group.segments) == segments && segments > mostNames {
			who = "all " + numfmt.Count(segments, "segment")
		}
		sentences = append(sentences, lead+who+": "+group.first)
	}
	if more := len(d.groups) - mostKinds; more > 0 {
		sentences = append(sentences, fmt.Sprintf("And %d more. See them all with: workbench inspect MODEL --table findings", more))
	}
	return sentences
}
