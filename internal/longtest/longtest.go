// Package longtest marks the tests that `go test -short` leaves out. `make test` runs them, and `make race` does not:
// the race detector would slow them tenfold and see nothing new.
package longtest

import "testing"

// Simulation marks a test of statistical accuracy. Shorter tests take the same code through the race detector.
func Simulation(t testing.TB) { skip(t, "a simulation") }

// OtherProgram marks a test whose work is done by another process, which the race detector does not watch.
func OtherProgram(t testing.TB) { skip(t, "it runs another program") }

func skip(t testing.TB, why string) {
	t.Helper()
	if testing.Short() {
		t.Skip(why)
	}
}
