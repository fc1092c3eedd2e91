package validate_test

import (
	"os/exec"
	"path/filepath"
	"testing"

	"farebench/fit/validate"
)

// BenchmarkReference reads a reference market and runs ten folds of all four models. It fails unless ours has the lowest
// RMSLE and SMAPE.
func BenchmarkReference(b *testing.B) {
	for _, shape := range []string{"od8", "od3"} {
		b.Run(shape, func(b *testing.B) {
			dir := b.TempDir()
			if said, err := exec.CommandContext(b.Context(), "go", "run", "../../reference/market.go", "-shape", shape, "-out", dir).CombinedOutput(); err != nil {
				b.Fatalf("%v: %s", err, said)
			}
			var scores validate.Scores
			for b.Loop() {
				result, err := validate.Files(b.Context(), []string{filepath.Join(dir, "bookings.csv")}, validate.Options{})
				if err != nil {
					b.Fatal(err)
				}
				scores = result.Average
			}
			for i, s := range scores {
				b.ReportMetric(s.RMSLE, s.Model+"-rmsle")
				b.ReportMetric(s.SMAPE, s.Model+"-smape")
				if i > 0 && (s.RMSLE <= scores[0].RMSLE || s.SMAPE <= scores[0].SMAPE) {
					b.Errorf("%+v is no worse than ours, %+v", s, scores[0])
				}
			}
		})
	}
}
