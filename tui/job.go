package tui

import (
	"context"

	"farebench/fit"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// A job is slow work that the analyst waits for, behind a dialog.
type job struct {
	title    string
	progress *fit.Progress // nil until a fit reports
	cancel   func()        // nil for work that must finish
	ahead    []view.Key    // typed while such work ran
}

// wait runs work in the background, then the function that it returns. With cancelled set, Esc stops the work and
// calls that instead.
func (s *shell) wait(title string, cancelled func(), work func(context.Context, func(fit.Progress)) (then func())) {
	session, j := s.session, &job{title: title}
	session.Open(j)
	stop := session.Go(func(ctx context.Context, post func(func())) {
		then := work(ctx, func(p fit.Progress) { post(func() { j.progress = &p }) })
		post(func() {
			session.Close(j)
			then()
			for _, key := range j.ahead {
				if session.Message.Level != view.Failure { // a key would clear the error before it is read
					s.press(key)
					s.keepWork()
				}
			}
		})
	})
	if cancelled != nil {
		j.cancel = func() {
			stop()
			session.Close(j)
			cancelled()
		}
	}
}

func (j *job) Draw(c canvas.Canvas) {
	if j.progress != nil {
		widget.Progress(widget.Window(c, j.title, 72, 2), *j.progress)
		return
	}
	widget.Window(c, "", canvas.Width(j.title)+1, 1).Text(0, 0, j.title+"…", c.Theme.Text)
}

// Type keeps the keys pressed during short work, so that a quick typist loses none.
func (j *job) Type(key view.Key) bool {
	if j.cancel == nil {
		j.ahead = append(j.ahead, key)
	}
	return j.cancel == nil
}

func (j *job) Keys() []view.Binding {
	if j.cancel == nil {
		return nil
	}
	return []view.Binding{{Keys: []string{"esc", "q"}, Short: "cancel", Do: j.cancel}}
}

func (j *job) Hint() string { return "" }
