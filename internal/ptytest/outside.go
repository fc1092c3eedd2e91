//go:build unix

package ptytest

import (
	"fmt"
	"os"
	"slices"
)

// Outside lets a program other than a test drive terminals. It cleans up after the work, and returns the work's error
// or that of a Fatalf, which ends the work at once.
func Outside(work func(T) error) (err error) {
	h := new(host)
	defer func() {
		for _, cleanup := range slices.Backward(h.cleanups) {
			cleanup()
		}
		switch caught := recover().(type) {
		case nil:
		case fatal:
			err = caught.error
		default:
			panic(caught)
		}
	}()
	return work(h)
}

type host struct{ cleanups []func() }

type fatal struct{ error }

func (h *host) Helper()          {}
func (h *host) Cleanup(f func()) { h.cleanups = append(h.cleanups, f) }

func (h *host) Fatalf(format string, args ...any) { panic(fatal{fmt.Errorf(format, args...)}) }

func (h *host) TempDir() string {
	dir, err := os.MkdirTemp("", "terminal")
	if err != nil {
		panic(fatal{err})
	}
	h.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}
