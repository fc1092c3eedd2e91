package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/lanes"
)

// Tolerances are on the scale of −2ℓ over the dispersion, where 1 is a move of one standard error.
const (
	roughTolerance = 1    // for smoothing, while the coefficients are still far off
	fineTolerance  = 0.05 // for smoothing
	farStep        = 1000
	settledStep    = 2    // after a step this short, the smoothing is final
	finalStep      = 1e-5 // it is still taken, and leaves an error far smaller again
	exactStep      = 1e-9

	// allowedDrift is how far the log means may move, at their root mean square, before XᵀWX is summed again.
	// Near the optimum old weights give nearly Newton's step, to the same point, at a fraction of its cost.
	allowedDrift = 0.05

	mostSmoothingRounds = 25 // the weights can cycle, so they are frozen at some point
	mostIterations      = 150
)

// Counts are Poisson observations.
type Counts struct {
	Y        []float64
	Exposure []float64 // nil stands for ones
}

// poisson is the state of penalised iteratively reweighted least squares.
type poisson struct {
	working
	Counts
	beta, eta, mu, residuals []float64
	deviance                 float64 // up to a constant
}

// Poisson fits a log-linear model and chooses its smoothing. guess is a rough log rate for each row; it is overwritten.
func Poisson(ctx context.Context, p *Problem, counts Counts, guess []float64) (*Fit, error) {
	n := len(counts.Y)
	s := &poisson{working: working{Problem: p}, Counts: counts, eta: guess, mu: make([]float64, n), residuals: make([]float64, n)}
	s.setMeans()
	s.information = p.Design.Information(s.mu)
	s.centre = p.centres(s.information)
	for i, mu := range s.mu {
		s.residuals[i] += mu * s.eta[i]
	}
	s.target, s.dispersion = p.Design.Score(s.residuals), s.estimateDispersion(0)
	t, err := s.smooth(s.centre, 20*roughTolerance)
	if err != nil {
		return nil, err
	}
	if s.beta, err = t.system.bounded(t.beta, p.Bounds); err != nil {
		return nil, err
	}
	s.moveTo(s.beta)
	// A first step from a poor guess can overshoot, and Newton's method comes down from above by only 1 a step.
	for range 30 {
		if floats.Sum(s.mu) < 20*floats.Sum(s.Y)+20*float64(len(s.Y)) {
			break
		}
		floats.Scale(0.5, s.beta)
		s.moveTo(s.beta)
	}
	return s.iterate(ctx, t, mostSmoothingRounds, finalStep)
}

// Refit solves a problem that differs from a solved one only in its ridge, with the same smoothing.
// It is good to a few hundredths of a standard error.
func Refit(ctx context.Context, p *Problem, from *Fit) (*Fit, error) {
	s := *from.state
	s.Problem, s.dispersion, s.mu, s.spare = p, from.Dispersion, make([]float64, len(s.mu)), nil
	t, err := s.try(from.smoothing)
	if err != nil {
		return nil, err
	}
	if s.beta, err = t.system.bounded(t.beta, p.Bounds); err != nil {
		return nil, err
	}
	s.moveTo(s.beta)
	return s.iterate(ctx, t, 0, 0.05)
}

func (s *poisson) iterate(ctx context.Context, t *trial, smoothingRounds int, tolerance float64) (*Fit, error) {
	length, drift := math.Inf(1), math.Inf(1)
	bookings := floats.Sum(s.Y)
	for iteration := range mostIterations {
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		refresh := drift > allowedDrift || s.exact()
		if refresh {
			drift = 0
		}
		if t, err = s.linearise(t, refresh, iteration < smoothingRounds, length); err != nil {
			return nil, err
		}
		next, err := t.system.bounded(t.beta, s.Bounds)
		if err != nil {
			return nil, err
		}
		step := floats.SubTo(make([]float64, len(next)), next, s.beta)
		moved, previous := floats.Dot(step, times(s.information, step)), length
		length = (moved + roughness(t.penalty, step)) / s.dispersion
		if err := s.advance(step, t.penalty, length); err != nil {
			return nil, err
		}
		if length < tolerance && (!s.exact() || length < exactStep) {
			return s.fit(t), nil
		}
		if length < settledStep {
			smoothingRounds = 0
		}
		if drift += math.Sqrt(max(moved, 0) / bookings); !refresh && length > previous/20 {
			drift = math.Inf(1) // the old weights no longer serve
		}
	}
	return nil, ErrNoConvergence
}

// exact reports whether the problem is cheap enough to be solved to many more digits than a price needs.
func (s *poisson) exact() bool { return len(s.Penalties) == 0 }

// linearise sets the working model at the current coefficients, and solves it.
func (s *poisson) linearise(t *trial, refresh, smooth bool, lastStep float64) (*trial, error) {
	if refresh {
		s.information = s.Design.Information(s.mu)
	}
	s.target = s.Design.Score(s.residuals)
	floats.Add(s.target, times(s.information, s.beta))
	if !smooth && !refresh {
		t.beta = t.system.solve(s.target)
		return t, nil
	}
	if smooth {
		s.dispersion = s.estimateDispersion(floats.Sum(s.degreesOfFreedom(t)))
	}
	if s.discard(t); !smooth {
		return s.try(t.smoothing)
	}
	if lastStep > farStep {
		return s.smooth(t.smoothing, roughTolerance)
	}
	return s.smooth(t.smoothing, fineTolerance)
}

// advance takes as much of a step as lowers the penalised deviance.
func (s *poisson) advance(step, penalty []float64, length float64) error {
	before := s.deviance + roughness(penalty, s.beta)
	next := make([]float64, len(step))
	for share := 1.0; share > 1e-9; share /= 2 {
		s.moveTo(floats.AddScaledTo(next, s.beta, share, step))
		// The gain from a very short step is lost in rounding.
		if s.deviance+roughness(penalty, next) <= before || share*length < 1e-4 && !math.IsNaN(s.deviance) {
			s.beta = next
			return nil
		}
	}
	return ErrNoConvergence
}

func (s *poisson) moveTo(beta []float64) {
	s.Design.Predict(s.eta, beta)
	s.setMeans()
}

func (s *poisson) setMeans() {
	s.deviance = s.Runner.Sum(len(s.Y), func(from, to int) (deviance float64) {
		eta, mu, residuals := s.eta[from:to], s.mu[from:to], s.residuals[from:to]
		for i, y := range s.Y[from:to] {
			mu[i] = math.Exp(eta[i])
			if s.Exposure != nil {
				mu[i] *= s.Exposure[from+i]
			}
			residuals[i] = y - mu[i]
			deviance += mu[i] - y*eta[i]
		}
		return 2 * deviance
	})
}

// estimateDispersion is Fletcher's (2012) estimator, which stays steady where Pearson's is thrown by sparse counts.
// It is at least 1: counts that look steadier than chance are no reason for narrower intervals.
func (s *poisson) estimateDispersion(degreesOfFreedom float64) float64 {
	var pearson, skew, days [lanes.Count]float64
	s.Runner.Each(len(s.Y), func(lane, from, to int) {
		var squares, ratios, exposures float64
		for i, y := range s.Y[from:to] {
			mu, exposure := max(s.mu[from+i], 1e-12), 1.0
			if s.Exposure != nil {
				exposure = s.Exposure[from+i]
			}
			ratio := y / mu
			squares, ratios, exposures = squares+(y-mu)*(ratio-1), ratios+exposure*ratio, exposures+exposure
		}
		pearson[lane], skew[lane], days[lane] = squares, ratios, exposures
	})
	meanRatio := max(floats.Sum(skew[:])/floats.Sum(days[:]), 0.1)
	return max(floats.Sum(pearson[:])/max(s.Observations-degreesOfFreedom, 1)/meanRatio, 1)
}

func (s *poisson) fit(t *trial) *Fit {
	fit := &Fit{
		Coefficients: s.beta, Inverse: s.inverse(t), DegreesOfFreedom: s.degreesOfFreedom(t), Fitted: s.mu,
		LogLikelihood: -s.deviance / 2, state: s, smoothing: slices.Clone(t.smoothing),
	}
	fit.Dispersion = s.estimateDispersion(floats.Sum(fit.DegreesOfFreedom))
	for i, y := range s.Y {
		if y != 0 && y != 1 {
			logFactorial, _ := math.Lgamma(y + 1)
			fit.LogLikelihood -= logFactorial
		}
		if y != 0 && s.Exposure != nil {
			fit.LogLikelihood += y * math.Log(s.Exposure[i])
		}
	}
	return fit
}
