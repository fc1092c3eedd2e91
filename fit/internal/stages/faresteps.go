package stages

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/equation"
)

const (
	fareStepPoints = 64
	// priorRows is the weight, in rows, with which a point's mean is drawn to zero and its variance to the overall one.
	priorRows = 50
	// varianceReach is the number of points on each side that share in a point's variance.
	varianceReach = 4
)

// fitFareSteps finds how the first stage's residuals depend on its fitted values. A seller rounds to a fare, which
// gives the residuals a sawtooth mean, and a variance that grows with the gap between fares.
func fitFareSteps(usual, residuals []float64) equation.FareSteps {
	steps := equation.FareSteps{From: floats.Min(usual), To: floats.Max(usual), Mean: make([]float64, fareStepPoints), Weight: make([]float64, fareStepPoints)}
	var rows, sums, squares [fareStepPoints]float64
	for row, x := range usual {
		point, share := steps.Locate(x)
		r := residuals[row]
		rows[point], sums[point], squares[point] = rows[point]+1-share, sums[point]+(1-share)*r, squares[point]+(1-share)*r*r
		rows[point+1], sums[point+1], squares[point+1] = rows[point+1]+share, sums[point+1]+share*r, squares[point+1]+share*r*r
	}
	for point := range steps.Mean {
		steps.Mean[point] = sums[point] / (rows[point] + priorRows)
		squares[point] -= steps.Mean[point] * sums[point]
	}
	overall := max(floats.Sum(squares[:])/float64(len(usual)), 1e-12)
	for point := range steps.Weight {
		from, to := max(point-varianceReach, 0), min(point+varianceReach+1, fareStepPoints)
		variance := (floats.Sum(squares[from:to]) + priorRows*overall) / (floats.Sum(rows[from:to]) + priorRows)
		steps.Weight[point] = math.Sqrt(overall / max(variance, overall/9))
	}
	return steps
}
