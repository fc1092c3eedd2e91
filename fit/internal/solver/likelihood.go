package solver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/lanes"
)

// Counts are Poisson observations.
type Counts struct {
	Y        []float64
	Exposure []float64 // nil stands for ones
}

// A RandomEffect multiplies the log-linear means μ by a factor that rows share. Its parameters are coefficients of the
// problem, but no part of log μ: their columns hold the change in log μ that has the same effect as each of them.
type RandomEffect interface {
	// Take reads the effect's parameters from the coefficients, and sets them to zero there.
	Take(coefficients []float64)
	// Deviance is −2ℓ + 2·Σ y·log μ, with any weights as the last Linearise left them.
	Deviance(mu []float64) float64
	// Linearise updates the weights and the parameters' columns, fills in rows, and returns the Deviance.
	Linearise(mu []float64, rows Rows) float64
	// Information is the expected second derivative of −ℓ by the coefficients.
	Information(mu []float64) *mat.SymDense
}

// Rows are a fit's values for each row.
type Rows struct {
	Fitted    []float64 // the mean, with any random effect
	Residuals []float64 // the derivative of ℓ by log μ
	Precision []float64 // the Poisson variance over the variance with the random effect
}

// likelihood is the quasi-likelihood of some counts, at one value of the coefficients.
type likelihood struct {
	Counts
	// Fitted is each row's mean, and Residuals the derivative of ℓ by its log μ.
	Fitted, Residuals []float64

	problem    *Problem
	eta, mu    []float64
	withEffect Rows
	linear     float64 // −2·Σ y·η
	deviance   float64 // up to a constant
}

// Scratch has a number for each row, free for the caller to use until the next fit.
func (l *likelihood) Scratch() []float64 { return l.eta }

// Means are the log-linear means μ, which leave the random effect out.
func (l *likelihood) Means() []float64 { return l.mu }

func (l *likelihood) moveTo(beta []float64) {
	effect := l.problem.Effect
	if effect != nil {
		beta = slices.Clone(beta)
		effect.Take(beta)
	}
	l.problem.Design.Predict(l.eta, beta)
	if l.setMeans(); effect != nil {
		l.deviance = l.linear + effect.Deviance(l.mu)
	}
}

func (l *likelihood) setMeans() {
	var linear, means [lanes.Count]float64
	l.problem.Runner.Each(len(l.Y), func(lane, from, to int) {
		eta, mu, residuals := l.eta[from:to], l.mu[from:to], l.Residuals[from:to]
		var products, total float64
		for i, y := range l.Y[from:to] {
			mean := math.Exp(eta[i])
			if l.Exposure != nil {
				mean *= l.Exposure[from+i]
			}
			mu[i], residuals[i] = mean, y-mean
			products, total = products+y*eta[i], total+mean
		}
		linear[lane], means[lane] = products, total
	})
	l.linear = -2 * floats.Sum(linear[:])
	l.deviance = l.linear + 2*floats.Sum(means[:])
}

// linearise completes moveTo, once a step is accepted.
func (l *likelihood) linearise() {
	if l.problem.Effect == nil {
		l.Fitted = l.mu
		return
	}
	if l.withEffect.Fitted == nil {
		l.withEffect = Rows{Fitted: make([]float64, len(l.mu)), Residuals: l.Residuals, Precision: make([]float64, len(l.mu))}
	}
	l.Fitted, l.deviance = l.withEffect.Fitted, l.linear+l.problem.Effect.Linearise(l.mu, l.withEffect)
}

func (l *likelihood) sumInformation() *mat.SymDense {
	if l.problem.Effect != nil {
		return l.problem.Effect.Information(l.mu)
	}
	return l.problem.Design.Information(l.mu)
}

// estimateDispersion is Fletcher's (2012) estimator, which stays stable on sparse counts, where Pearson's does not.
// It is at least 1: counts that vary less than Poisson counts are no reason for narrower intervals.
func (l *likelihood) estimateDispersion(degreesOfFreedom float64) float64 {
	var pearson, skew, days [lanes.Count]float64
	l.problem.Runner.Each(len(l.Y), func(lane, from, to int) {
		var squares, ratios, exposures float64
		for i, y := range l.Y[from:to] {
			mean, exposure, precision := max(l.Fitted[from+i], 1e-12), 1.0, 1.0
			if l.Exposure != nil {
				exposure = l.Exposure[from+i]
			}
			if l.problem.Effect != nil {
				precision = l.withEffect.Precision[from+i]
			}
			ratio := y / mean
			squares, ratios, exposures = squares+precision*(y-mean)*(ratio-1), ratios+exposure*ratio, exposures+exposure
		}
		pearson[lane], skew[lane], days[lane] = squares, ratios, exposures
	})
	meanRatio := max(floats.Sum(skew[:])/floats.Sum(days[:]), 0.1)
	return max(floats.Sum(pearson[:])/max(l.problem.Observations-degreesOfFreedom, 1)/meanRatio, 1)
}

// LogLikelihood is the Poisson log-likelihood of the last fit's means.
func (l *likelihood) LogLikelihood() float64 {
	return l.problem.Runner.Sum(len(l.Y), func(from, to int) (total float64) {
		for row := from; row < to; row++ {
			y := l.Y[row]
			if total -= l.Fitted[row]; y != 0 {
				total += y * math.Log(max(l.Fitted[row], math.SmallestNonzeroFloat64))
			}
			if y != 0 && y != 1 {
				logFactorial, _ := math.Lgamma(y + 1)
				total -= logFactorial
			}
		}
		return total
	})
}
