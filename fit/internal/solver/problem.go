// Package solver maximises a penalised likelihood under linear bounds, and chooses the penalties' weights.
// It knows nothing of what the columns mean.
package solver

import (
	"errors"

	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/lanes"
)

// A Design multiplies by the model matrix X.
type Design interface {
	Columns() int
	Predict(eta, coefficients []float64)         // eta = Xβ
	Score(residuals []float64) []float64         // Xᵀr
	Information(weights []float64) *mat.SymDense // XᵀWX
}

// A Penalty is Σ Weights[i]·β[First+i]², times a smoothing parameter.
type Penalty struct {
	First   int
	Weights []float64
	// Prior penalises a large smoothing parameter in REML, by this much of −2ℓ for each factor of e.
	// Without it, REML often shrinks a weak effect to nothing, and intervals then claim that it is known to be absent
	// (Chung et al. 2013).
	Prior float64
}

// A Bound holds a sum of maxima at or below a limit: Σ over groups of (max over the group's rows of row·β) ≤ Limit.
// That keeps a sum of B-spline curves below the limit everywhere, since no curve exceeds its largest coefficient.
type Bound struct {
	Groups [][][]float64
	Limit  float64
}

// Limit is the bound sign·β[column] ≤ limit, on one of some columns.
func Limit(columns, column int, sign, limit float64) Bound {
	row := make([]float64, columns)
	row[column] = sign
	return Bound{Groups: [][][]float64{{row}}, Limit: limit}
}

// A Problem is a model to fit.
type Problem struct {
	Design    Design
	Ridge     []float64 // a fixed penalty on each coefficient
	Penalties []Penalty
	Bounds    []Bound
	Effect    RandomEffect // nil for none
	// BICWeight is γ·log n of Eq. 14, to smooth by BIC. Zero smooths by REML.
	BICWeight float64
	// Observations counts what the dispersion is estimated from.
	Observations float64
	Runner       lanes.Runner
}

// A Fit is a solved problem.
type Fit struct {
	Coefficients []float64
	// Inverse is (XᵀWX + S)⁻¹. Times Dispersion, it is the coefficients' Bayesian covariance.
	Inverse          *mat.SymDense
	DegreesOfFreedom []float64 // of each coefficient (Eq. 15)
	Dispersion       float64

	smoothing, centre []float64 // the logarithm of each penalty's weight, and the middle of its range
	penalty           []float64 // the diagonal of S
}

// The ways in which a fit can fail.
var (
	ErrSingular      = errors.New("the columns cannot be told apart")
	ErrNoConvergence = errors.New("the fit did not converge")
)
