//go:build unix

package tui_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"farebench/internal/ptytest"
)

// BenchmarkFirstFrame runs from the start of the process to a price on a terminal that answers no query.
func BenchmarkFirstFrame(b *testing.B) {
	for b.Loop() {
		s := open(b, ptytest.Setup{Width: 140, Height: 40, Mute: true})
		b.StopTimer()
		s.HangUp()
		s.Wait()
		b.StartTimer()
	}
}

// BenchmarkIdle reports the processor time that an untouched workbench uses, with a cell open for typing.
func BenchmarkIdle(b *testing.B) {
	s := open(b, ptytest.Setup{})
	s.Press("enter")
	used := func() (nanoseconds float64) {
		threads, _ := filepath.Glob("/proc/" + strconv.Itoa(s.Pid()) + "/task/*/schedstat")
		if len(threads) == 0 {
			b.Skip("this needs Linux's scheduler statistics")
		}
		for _, thread := range threads {
			statistics, err := os.ReadFile(thread)
			must(b, err)
			running, err := strconv.ParseFloat(strings.Fields(string(statistics))[0], 64)
			must(b, err)
			nanoseconds += running
		}
		return nanoseconds
	}
	time.Sleep(2 * time.Second) // the renderer stops half a second after its last frame
	before := used()
	for b.Loop() {
		time.Sleep(5 * time.Second)
	}
	b.ReportMetric((used()-before)/1e6/b.Elapsed().Seconds(), "cpu-ms/s")
	b.ReportMetric(0, "ns/op")
}
