// Package parallel runs numbered jobs side by side.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each runs jobs 0 to n−1 in that order, at most limit at a time, and returns the first error. An error, or the end
// of ctx, cancels the jobs that are running and starts no more.
//
// A job's panic is raised again in the caller's goroutine, where the screen can recover it and restore the terminal.
func Each(ctx context.Context, n, limit int, job func(ctx context.Context, i int) error) error {
	var crash atomic.Pointer[string]
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(limit)
	for i := range n {
		group.Go(func() (err error) {
			defer func() {
				if cause := recover(); cause != nil {
					crash.CompareAndSwap(nil, new(fmt.Sprintf("%v\n\n%s", cause, debug.Stack())))
					err = context.Canceled
				}
			}()
			if ctx.Err() != nil {
				return ctx.Err()
			}
			return job(ctx, i)
		})
	}
	err := group.Wait()
	if report := crash.Load(); report != nil {
		panic(*report)
	}
	return err
}
