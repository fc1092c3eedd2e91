package modelview

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/workspace"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// A job is work in the background. The zero value is none.
type job struct {
	cancel   func()
	progress fit.Progress
}

func (j *job) running() bool { return j.cancel != nil }

func (j *job) stop() {
	if j.running() {
		j.cancel()
	}
	*j = job{}
}

// start runs work, and then on the screen's goroutine the function that it returns.
func (j *job) start(s *view.Session, work func(ctx context.Context, progress func(fit.Progress)) (finish func())) {
	j.stop()
	j.cancel = s.Go(func(ctx context.Context, post func(func())) {
		var posted time.Time
		finish := work(ctx, func(p fit.Progress) {
			if time.Since(posted) > 50*time.Millisecond {
				post(func() { j.progress = p })
				posted = time.Now()
			}
		})
		post(func() {
			j.stop()
			finish()
		})
	})
}

func (v *View) fitKeys() []view.Binding {
	busy, idle := "", "Nothing is running."
	if v.refit.running() {
		busy = "A fit is running. Esc cancels it."
	}
	if v.refit.running() || v.validation.running() {
		idle = ""
	}
	return []view.Binding{
		{Keys: []string{"esc"}, Short: "cancel", Help: "Cancel the fit or the cross-validation", Off: idle, Do: v.cancel},
		{Keys: []string{"f"}, Short: "fit again", Help: "Fit the model again, with other options", Off: busy, Do: v.askRefit},
	}
}

func (v *View) cancel() {
	v.refit.stop()
	v.validation.stop()
	v.session.Say("Cancelled. The model is as it was.")
}

// withHistory calls do with the bookings that the model was fitted on. If their file is missing, it shows the error and
// offers a file picker.
func (v *View) withHistory(do func(workspace.History)) {
	s := v.session
	h, err := workspace.HistoryOf(s.Book.Source())
	if err == nil {
		do(h)
		return
	}
	widget.Confirm(s, "Bookings not found", view.Sentence(err)+" Look for them?", "look", func() {
		widget.PickFile(s, "The model's bookings", "The file that the model was fitted on.", ".", func(path string) {
			do(workspace.History{Model: h.Model, Paths: []string{path}})
		})
	})
}

func (v *View) askRefit() {
	v.withHistory(func(h workspace.History) {
		options := h.Options(v.report, v.session.Files.Fit.Jobs)
		v.session.Open(newForm(v.session, h, options.Settings, func(settings model.Settings) {
			options.Settings = settings
			v.startRefit(h, options)
		}))
	})
}

func (v *View) startRefit(h workspace.History, options fit.Options) {
	s, market := v.session, v.session.Result().Value(scenario.Market).Text
	if markets := h.Model.Inputs.Markets; len(markets) > 0 && !slices.Contains(markets, market) {
		market = markets[0]
	}
	v.refit.start(s, func(ctx context.Context, progress func(fit.Progress)) func() {
		options.Progress = progress
		m, err := h.Fit(ctx, market, options)
		return func() {
			if !s.Failed(err) {
				v.adopt(h.Model, m)
			}
		}
	})
}

// adopt prices the scenarios with a refit, and says what that did to the selected one.
func (v *View) adopt(old, m *model.Model) {
	s := v.session
	if s.Book.Source().Model != old {
		s.Warn("The fit has ended, but another model is open now, so it was dropped.")
		return
	}
	price := func() string {
		return s.Book.Field(scenario.OptimalPrice).Format(s.Result().Value(scenario.OptimalPrice))
	}
	before := price()
	s.UseModel(m)
	text := fmt.Sprintf("Fitted again: the optimal price of %s goes from %s to %s. Press u for the old model.", s.Book.Name(s.Selected), before, price())
	if doubts := doubtsAbout(m, old); len(doubts) > 0 {
		s.Warn(text + " " + strings.Join(doubts, " "))
	} else {
		s.Say(text)
	}
}

// doubtsAbout lists the changes in a refit that the user did not ask for.
func doubtsAbout(m, old *model.Model) (doubts []string) {
	if was, now := rowsOf(old.Origin.Sources), rowsOf(m.Origin.Sources); was != now {
		doubts = append(doubts, fmt.Sprintf("The bookings have changed too, from %s to %s.", numfmt.Fixed(float64(was), 0), numfmt.Count(now, "row")))
	}
	if failed := failuresOf(m); failed > failuresOf(old) {
		doubts = append(doubts, "There is no fit for "+numfmt.Count(failed, "segment")+"; the Markets view says why.")
	}
	if slices.ContainsFunc(m.Origin.Notices, func(notice string) bool { return !slices.Contains(old.Origin.Notices, notice) }) {
		doubts = append(doubts, "There are new notices under Data and settings.")
	}
	return doubts
}

func failuresOf(m *model.Model) (segments int) {
	for _, entry := range m.Entries() {
		if entry.Failure != "" {
			segments++
		}
	}
	return segments
}

func rowsOf(sources []bookings.Source) (rows int) {
	for _, source := range sources {
		rows += source.Rows
	}
	return rows
}

func (v *View) drawRefit(box canvas.Canvas) {
	widget.Progress(box.Box("Fitting again; the other views work meanwhile", false), v.refit.progress)
}
