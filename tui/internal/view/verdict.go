package view

import (
	"strings"

	"farebench/fit/model"
	"farebench/scenario"
	"farebench/tui/internal/theme"
)

// VerdictOn is the verdict on the segment that priced a result. It is empty when there is no price.
func VerdictOn(r *scenario.Result) model.Verdict {
	if r == nil || r.Err != nil {
		return model.Verdict{}
	}
	return r.Forecast.Segment.Verdict
}

// InFull writes a verdict with its reasons, as a part of a page.
func InFull(v model.Verdict) string {
	return "Verdict: " + string(v.Grade) + "\n" + strings.Join(append([]string{v.Headline}, v.Reasons...), "\n\n")
}

// repeats are the parts of a fit's notices that a verdict or a warning also says, in other words.
var repeats = [...]struct{ said, repeat string }{
	{"prices that rose on single days of strong demand", ", so if prices rose on single days of strong demand, it overstates the margin"},
	{"No variable cost is known", " The variable cost is taken as zero: set alpha0 and alpha1 before you price."},
}

// WithoutRepeats shortens notices for the end of a page: it removes what the page's earlier parts have said.
func WithoutRepeats(notices, earlier []string) (short []string) {
	page := strings.Join(earlier, "\n")
	for _, notice := range notices {
		if strings.Contains(page, notice) {
			continue
		}
		for _, r := range repeats {
			if strings.Contains(page, r.said) {
				notice = strings.Replace(notice, r.repeat, "", 1)
			}
		}
		short = append(short, notice)
	}
	return short
}

// GradeStyle is how a verdict looks.
func GradeStyle(grade model.Grade, t *theme.Theme) theme.Style {
	switch grade {
	case model.Usable:
		return t.Up
	case model.Unreliable:
		return t.Error
	case model.UseCare, model.NotJudged:
		return t.Warning
	}
	return t.Text
}
