package fit_test

import (
	"testing"

	"farebench/fit/model"
	"farebench/samples/simulator"
)

// BenchmarkEstimate fits one segment of 99,216 rows.
func BenchmarkEstimate(b *testing.B) {
	table := simulator.New(simulator.Dense(1)).History()
	for name, settings := range map[string]model.Settings{"calm": {}, "turbulent": {Turbulence: true}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				estimate(b, settings, table)
			}
		})
	}
}
