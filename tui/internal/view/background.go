package view

import (
	"context"
	"fmt"
	"runtime/debug"
)

// Go runs work in the background. The work must not touch the session or a view: it hands post a function that does,
// which runs between two frames. Once cancel is called, nothing more that it posted runs.
func (s *Session) Go(work func(ctx context.Context, post func(func()))) (cancel func()) {
	ctx, cancel := context.WithCancel(s.ctx)
	s.working++
	go func() {
		defer func() {
			finish := func() { s.working-- }
			if cause := recover(); cause != nil {
				// The terminal is restored only after a panic on the screen's own goroutine.
				report := fmt.Sprintf("%v\n\n%s", cause, debug.Stack())
				finish = func() { panic(report) }
			}
			s.post(finish)
		}()
		work(ctx, func(apply func()) {
			s.post(func() {
				if ctx.Err() == nil {
					apply()
				}
			})
		})
	}()
	return cancel
}

func (s *Session) post(apply func()) {
	select {
	case s.posted <- apply:
	case <-s.ctx.Done():
	}
}

// Posted delivers what background work has posted, for the shell to run.
func (s *Session) Posted() <-chan func() { return s.posted }

// Busy reports whether any background work has yet to end.
func (s *Session) Busy() bool { return s.working > 0 }

// Settle runs what background work posts, until all work has ended. Tests use it in place of the shell's loop.
func (s *Session) Settle() {
	for s.Busy() {
		(<-s.posted)()
	}
}
