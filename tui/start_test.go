//go:build unix

package tui_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"farebench/internal/ptytest"
)

// BenchmarkFirstFrame runs from the start of the process to a price on a terminal that answers no query.
func BenchmarkFirstFrame(b *testing.B) {
	var used float64
	for b.Loop() {
		s := open(b, ptytest.Setup{Width: 140, Height: 40, Mute: true})
		b.StopTimer()
		if runtime.GOOS == "linux" {
			used += processorTime(b, s)
		}
		s.HangUp()
		s.Wait()
		b.StartTimer()
	}
	if used > 0 {
		b.ReportMetric(used/float64(b.N), "cpu-ms/op")
	}
}

// processorTime is the milliseconds that the workbench has run for, by Linux's scheduler statistics.
func processorTime(b *testing.B, s *ptytest.Terminal) (milliseconds float64) {
	threads, _ := filepath.Glob("/proc/" + strconv.Itoa(s.Pid()) + "/task/*/schedstat")
	if len(threads) == 0 {
		b.Skip("this system has no scheduler statistics")
	}
	for _, thread := range threads {
		statistics, err := os.ReadFile(thread)
		must(b, err)
		nanoseconds, err := strconv.ParseFloat(strings.Fields(string(statistics))[0], 64)
		must(b, err)
		milliseconds += nanoseconds / 1e6
	}
	return milliseconds
}

// BenchmarkIdle reports the processor time that an untouched workbench uses, with a cell open for typing.
func BenchmarkIdle(b *testing.B) {
	s := open(b, ptytest.Setup{})
	s.Press("enter")
	time.Sleep(2 * time.Second) // the renderer stops half a second after its last frame
	before := processorTime(b, s)
	for b.Loop() {
		time.Sleep(5 * time.Second)
	}
	b.ReportMetric((processorTime(b, s)-before)/b.Elapsed().Seconds(), "cpu-ms/s")
	b.ReportMetric(0, "ns/op")
}
