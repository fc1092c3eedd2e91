// Package fitnotes sums up what a fit says of its segments, in few enough sentences to read.
package fitnotes

import (
	"fmt"
	"strings"
	"unicode"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/phrase"
)

// Of gives the failures and notices of the segments at some indexes of the model's Entries. Sentences that differ
// only in their numbers are given once.
func Of(m *model.Model, indices []int) []string {
	var failures, notices digest
	for _, i := range indices {
		entry := m.Entries()[i]
		if entry.Failure != "" {
			failures.add(entry.Key.String(), entry.Failure)
		} else if segment, err := m.Segment(i); err == nil {
			for _, notice := range segment.Notices {
				notices.add(entry.Key.String(), notice)
			}
		}
	}
	segments := len(m.Entries())
	return append(failures.sentences("No fit for ", segments), notices.sentences("For ", segments)...)
}

// Verdicts gives the headline of each verdict on the segments at some indexes, the gravest first. Where there is only one
// segment, its reasons follow.
func Verdicts(m *model.Model, indices []int) (sentences []string) {
	byGrade := map[model.Grade]*digest{model.Unreliable: {}, model.UseCare: {}, model.Usable: {}}
	for _, i := range indices {
		segment, err := m.Segment(i)
		if err != nil || byGrade[segment.Verdict.Grade] == nil {
			continue
		}
		if byGrade[segment.Verdict.Grade].add(segment.Key.String(), segment.Verdict.Headline); len(indices) == 1 {
			sentences = segment.Verdict.Reasons
		}
	}
	for _, grade := range []model.Grade{model.Usable, model.UseCare, model.Unreliable} {
		sentences = append(byGrade[grade].sentences("For ", len(m.Entries())), sentences...)
	}
	return sentences
}

// Failures says which of a model's segments have no fit, and why.
func Failures(m *model.Model) []string {
	var failed []int
	for i, entry := range m.Entries() {
		if entry.Failure != "" {
			failed = append(failed, i)
		}
	}
	return Of(m, failed)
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
