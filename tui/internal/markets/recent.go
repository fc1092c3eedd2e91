package markets

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"farebench/fit/model"
	"farebench/fit/monitor"
	"farebench/tui/internal/sheet"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// A comparison is a check of recent bookings against a model, finished or still running.
type comparison struct {
	model  *model.Model
	paths  []string
	cancel func()
	report *monitor.Report
	err    error
}

func (c *comparison) name() string {
	if len(c.paths) > 1 {
		return fmt.Sprintf("%d files", len(c.paths))
	}
	return filepath.Base(c.paths[0])
}

// followRecent starts a new comparison when the model or the recent bookings have changed. Opening the same file again
// counts as a change.
func (v *View) followRecent() {
	s, m, paths := v.session, v.model, v.session.Recent
	if v.recent.model == m && len(paths) == len(v.recent.paths) && (len(paths) == 0 || &paths[0] == &v.recent.paths[0]) {
		return
	}
	if v.recent.cancel != nil {
		v.recent.cancel()
	}
	v.recent = comparison{model: m, paths: paths}
	for i := range v.rows {
		v.rows[i].shift = nil
	}
	if v.arrange(true); len(paths) == 0 {
		return
	}
	options := s.Files
	v.recent.cancel = s.Go(func(ctx context.Context, post func(func())) {
		report, err := options.Compare(ctx, m, paths, time.Time{}, nil)
		post(func() { v.compared(report, err) })
	})
}

func (v *View) compared(report *monitor.Report, err error) {
	if v.recent.report, v.recent.err = report, err; v.session.Failed(err) {
		return
	}
	for rank := range report.Shifts {
		r := &v.rows[report.Shifts[rank].Entry]
		r.shift, r.rank = &report.Shifts[rank], rank
	}
	v.sorting.By, v.sorting.Reversed = alarmHeader, false
	v.arrange(false)
	if len(report.Notices) > 0 {
		v.session.Warn(strings.Join(report.Notices, " "))
	}
}

func (v *View) pickRecent() {
	folder := "."
	if len(v.recent.paths) > 0 {
		folder = filepath.Dir(v.recent.paths[0])
	}
	widget.PickFile(v.session, "Compare recent bookings", "Bookings made since the fit, the days without a sale included.", folder, func(path string) {
		v.session.Recent = []string{path}
	})
}

func (v *View) cannotAdjust() string {
	switch r := v.current(); {
	case v.recent.report == nil:
		return "There are no recent bookings to compare with. Press c to open some."
	case r == nil || r.shift == nil || !r.shift.Demand.Known:
		return "The recent bookings give no estimate for this segment."
	}
	return ""
}

// adjust adds a scenario with the selected segment's changes in demand and in sensitivity.
func (v *View) adjust() {
	s, r := v.session, v.current()
	// Round to whole per cent, as shown, and stay above -100%.
	adjustment := func(x monitor.Ratio) float64 {
		if !x.Known {
			return 0
		}
		return max(math.Round(100*(x.Value-1)), -99) / 100
	}
	found := fmt.Sprintf("demand %s, sensitivity %s", r.shift.Demand, r.shift.Sensitivity)
	added, err := s.Book.AddAdjusted(r.entry, r.name+" now", "From "+v.recent.name()+": "+found+".", adjustment(r.shift.Demand), adjustment(r.shift.Sensitivity))
	if s.Failed(err) {
		return
	}
	s.Selected, s.Showing = added, sheet.Title
	s.Say(fmt.Sprintf("Added %s: %s.", s.Book.Name(added), found))
	if x := r.shift.Sensitivity; adjustment(x) != 0 && !x.Alarming() {
		s.Message = view.Message{Text: s.Message.Text + " The change in sensitivity moves the price, but may be chance.", Level: view.Caution}
	}
}

// explain opens a page with the selected segment's changes, warnings, verdict and notices.
func (v *View) explain() {
	r := v.current()
	paragraphs := v.remarks(r)
	if verdict := view.VerdictOn(r.result); verdict.Grade != "" {
		paragraphs = append(paragraphs, view.InFull(verdict))
	}
	if v.recent.report != nil {
		paragraphs = slices.Concat(paragraphs, v.recent.report.Notices)
	}
	widget.Tell(v.session, r.name, cmp.Or(strings.Join(paragraphs, "\n\n"), "No warnings."))
}
