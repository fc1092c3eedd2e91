package parallel_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"farebench/internal/parallel"
)

func TestEveryJobRunsOnce(t *testing.T) {
	runs := make([]int, 50)
	err := parallel.Each(t.Context(), len(runs), 3, func(_ context.Context, i int) error {
		runs[i]++
		return nil
	})
	if err != nil || slices.Min(runs) != 1 || slices.Max(runs) != 1 {
		t.Errorf("runs %v, error %v", runs, err)
	}
}

func TestAnErrorCancelsRunningJobsAndStartsNoMore(t *testing.T) {
	broken := errors.New("broken")
	err := parallel.Each(t.Context(), 10, 2, func(ctx context.Context, i int) error {
		switch i {
		case 0:
			<-ctx.Done()
			return ctx.Err()
		case 1:
			return broken
		}
		t.Errorf("job %d started", i)
		return nil
	})
	if !errors.Is(err, broken) {
		t.Errorf("got %v, want the first error", err)
	}
}

func TestAPanicReachesTheCallerWithItsPlace(t *testing.T) {
	defer func() {
		if report := fmt.Sprint(recover()); !strings.Contains(report, "out of seats") || !strings.Contains(report, "parallel_test.go") {
			t.Errorf("the caller caught %q", report)
		}
	}()
	_ = parallel.Each(t.Context(), 4, 2, func(context.Context, int) error { panic("out of seats") })
}
