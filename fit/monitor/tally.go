package monitor

import (
	"fmt"
	"slices"
	"strings"

	"farebench/internal/numfmt"
)

// A tally counts the rows that were not compared, or should not have been.
type tally struct {
	early                int // sold before the date asked for
	skipped, overlapping int // of the fitted period: left out, and kept
	unknownMarkets       []string
	missing              []string // the model's covariates and factors that the rows lack
	refusals             []refusal
}

type refusal struct {
	reason string
	rows   int
}

const mostNamed = 5

func (t *tally) refuse(reason string, rows int) {
	i := slices.IndexFunc(t.refusals, func(r refusal) bool { return r.reason == reason })
	switch {
	case i >= 0:
		t.refusals[i].rows += rows
	case len(t.refusals) < mostNamed:
		t.refusals = append(t.refusals, refusal{reason, rows})
	case len(t.refusals) == mostNamed:
		t.refusals = append(t.refusals, refusal{"the model cannot forecast them, for other reasons like these.", rows})
	default:
		t.refusals[mostNamed].rows += rows
	}
}

func (t *tally) add(other tally) {
	t.early, t.skipped, t.overlapping = t.early+other.early, t.skipped+other.skipped, t.overlapping+other.overlapping
	t.unknownMarkets = append(t.unknownMarkets, other.unknownMarkets...)
	t.missing = append(t.missing, other.missing...)
	for _, r := range other.refusals {
		t.refuse(r.reason, r.rows)
	}
}

func (t *tally) notices() (notices []string) {
	say := func(rows int, sentence string) {
		if rows > 0 {
			notices = append(notices, strings.Replace(sentence, "%s", numfmt.Count(rows, "row"), 1))
		}
	}
	say(t.early, "Left out %s sold before the date asked for.")
	say(t.skipped, "Left out %s of the period that the model was fitted on.")
	say(t.overlapping, "Compared %s of the period that the model was fitted on. If it has seen them, a change looks smaller than it is.")
	for _, r := range t.refusals {
		say(r.rows, "Left out %s: "+r.reason)
	}
	if names := t.unknownMarkets; len(names) > mostNamed {
		notices = append(notices, fmt.Sprintf("Left out %s and %d more markets, which the model lacks.", strings.Join(names[:mostNamed], ", "), len(names)-mostNamed))
	} else if len(names) > 0 {
		notices = append(notices, fmt.Sprintf("Left out %s, which the model lacks.", strings.Join(names, ", ")))
	}
	if names := slices.Compact(slices.Sorted(slices.Values(t.missing))); len(names) > 0 {
		notices = append(notices, fmt.Sprintf("The recent bookings have no %s. The model's own values are used, so a change there shows as a change in demand.",
			strings.Join(names, " or ")))
	}
	return notices
}
