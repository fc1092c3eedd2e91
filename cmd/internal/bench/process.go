//go:build unix

package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// A usage is what one process took.
type usage struct {
	seconds, megabytes float64
	stderr             string
}

func (b *bench) run(program string, args ...string) (usage, error) {
	return b.runTo(nil, program, args...)
}

// runInto keeps the standard output in a file.
func (b *bench) runInto(path, program string, args ...string) (usage, error) {
	file, err := os.Create(path)
	if err != nil {
		return usage{}, err
	}
	u, err := b.runTo(file, program, args...)
	return u, errors.Join(err, file.Close())
}

// runTo measures a process from start to exit. Linux starts a child's peak memory at its parent's,
// so this program holds no large file in memory.
func (b *bench) runTo(stdout io.Writer, program string, args ...string) (usage, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(b.ctx, program, args...)
	cmd.Stdout, cmd.Stderr = stdout, &stderr
	started := time.Now()
	if err := cmd.Run(); err != nil {
		return usage{}, fmt.Errorf("%s: %w\n%s", cmd, err, &stderr)
	}
	seconds := time.Since(started).Seconds()
	peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" { // which alone counts in bytes
		peak *= 1024
	}
	return usage{seconds, peak / 1e6, stderr.String()}, nil
}

// typical runs workbench three times, and returns the middle time and the highest memory.
func (b *bench) typical(args ...string) (usage, error) {
	runs := make([]usage, 3)
	for i := range runs {
		var err error
		if runs[i], err = b.runInto(b.path("stdout"), b.workbench, args...); err != nil {
			return usage{}, err
		}
	}
	return middle(runs), nil
}

func middle(runs []usage) usage {
	slices.SortFunc(runs, func(x, y usage) int { return cmp.Compare(x.seconds, y.seconds) })
	u := runs[len(runs)/2]
	for _, run := range runs {
		u.megabytes = max(u.megabytes, run.megabytes)
	}
	return u
}

func (b *bench) goBenchmarks() error {
	_, err := b.runTo(os.Stdout, "go", "test", "-p", "1", "-run", "^$", "-bench", ".", "-benchmem", "-timeout", "30m", "./...")
	return err
}
