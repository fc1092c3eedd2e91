// Package lanes cuts a loop into a fixed number of lanes, so that its sums are the same on one core or many.
package lanes

import (
	"context"

	"farebench/internal/parallel"
)

// Count is the number of lanes.
const Count = 2

// worthAGoroutine is the number of rows below which waking another core costs more than it saves.
const worthAGoroutine = 10_000

// A Runner runs lanes side by side or, as its zero value, in turn.
type Runner struct{ together bool }

// For returns the runner for loops over some rows, given the cores that are free for them.
func For(rows, cores int) Runner {
	return Runner{cores > 1 && rows >= worthAGoroutine}
}

// Each calls work once for each lane, with its part of the range from 0 to n.
func (r Runner) Each(n int, work func(lane, from, to int)) {
	run := func(lane int) { work(lane, n*lane/Count, n*(lane+1)/Count) }
	if !r.together {
		for lane := range Count {
			run(lane)
		}
		return
	}
	_ = parallel.Each(context.Background(), Count, Count, func(_ context.Context, lane int) error {
		run(lane)
		return nil // so there is no error to pass on
	})
}

// Sum adds up what work returns for each lane.
func (r Runner) Sum(n int, work func(from, to int) float64) (total float64) {
	var parts [Count]float64
	r.Each(n, func(lane, from, to int) { parts[lane] = work(from, to) })
	for _, part := range parts {
		total += part
	}
	return total
}
