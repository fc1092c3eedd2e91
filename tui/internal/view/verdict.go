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
