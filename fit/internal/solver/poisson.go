package solver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Tolerances are on the scale of −2ℓ over the dispersion, where 1 is a move of one standard error.
const (
	roughTolerance = 1    // for smoothing, while the coefficients are still far off
	fineTolerance  = 0.05 // for smoothing
	farStep        = 1000
	exactStep      = 1e-9

	mostSmoothingRounds = 25 // the weights can cycle, so they are frozen at some point
	mostIterations      = 150
)

// An Effort says how far to take a fit. The last step is still taken, and leaves an error far smaller than itself.
type Effort struct {
	smoothingRounds int
	lastStep        float64
	// drift is how far the log means may move, at their root mean square, before XᵀWX is summed again.
	// Near the optimum old weights give nearly Newton's step, to the same point, at a fraction of its cost.
	drift float64
}

// The efforts.
var (
	// Smoothed chooses the smoothing, and is good to a fraction of a standard error.
	Smoothed = Effort{mostSmoothingRounds, 2, 0.05}
	// Rough keeps the smoothing, and is good to a fraction of a standard error.
	Rough = Effort{0, 2, 0.2}
	// Converged keeps the smoothing, and is good to far more digits than a price needs.
	Converged = Effort{0, 1e-5, 0.05}
)

// A Poisson fits log-linear models to one set of counts, by penalised iteratively reweighted least squares.
// Its Fitted and Residuals are those of the last fit.
type Poisson struct {
	working
	likelihood
	beta  []float64
	last  proposal // of the current run of steps
	drift float64  // how far the log means have moved since XᵀWX was summed
}

// NewPoisson prepares to fit counts. guess is a rough log rate for each row; it is overwritten.
func NewPoisson(counts Counts, guess []float64) *Poisson {
	n := len(counts.Y)
	return &Poisson{likelihood: likelihood{Counts: counts, eta: guess, mu: make([]float64, n), Residuals: make([]float64, n)}}
}

// Start fits a problem with no random effect from the guess, with the effort Smoothed.
func (s *Poisson) Start(ctx context.Context, p *Problem) (*Fit, error) {
	s.Problem, s.problem = p, p
	s.setMeans()
	s.linearise()
	s.information = s.sumInformation()
	s.centre = p.centres(s.information)
	for i, mu := range s.mu {
		s.Residuals[i] += mu * s.eta[i]
	}
	s.target, s.dispersion = p.Design.Score(s.Residuals), s.estimateDispersion(0)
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
	s.linearise()
	s.drift = math.Inf(1)
	return s.iterate(ctx, t.smoothing, floats.Sum(s.degreesOfFreedom(t)), Smoothed)
}

// Continue fits a problem from an earlier fit. The problem may have other ridges and bounds, and further columns and
// penalties after those of the earlier one.
func (s *Poisson) Continue(ctx context.Context, p *Problem, from *Fit, effort Effort) (*Fit, error) {
	s.resume(p, from)
	s.centre = slices.Concat(from.centre, p.centres(s.information)[len(from.centre):])
	smoothing := slices.Concat(from.smoothing, s.centre[len(from.smoothing):])
	return s.iterate(ctx, smoothing, floats.Sum(from.DegreesOfFreedom), effort)
}

// SetExposure replaces the exposures for later fits.
func (s *Poisson) SetExposure(exposure []float64) { s.Exposure, s.beta = exposure, nil }

// resume moves to an earlier fit's coefficients, with any further ones at zero. It repeats no work that is done.
func (s *Poisson) resume(p *Problem, from *Fit) {
	beta := make([]float64, p.Design.Columns())
	copy(beta, from.Coefficients)
	unchanged := slices.Equal(beta, s.beta) && s.Design == p.Design && s.Effect == p.Effect
	s.Problem, s.problem, s.beta, s.dispersion = p, p, beta, from.Dispersion
	if unchanged {
		return
	}
	s.moveTo(beta)
	s.linearise()
	s.information, s.drift, s.spare = s.sumInformation(), 0, nil
}

func (s *Poisson) iterate(ctx context.Context, smoothing []float64, degreesOfFreedom float64, effort Effort) (*Fit, error) {
	length, bookings := math.Inf(1), floats.Sum(s.Y)
	var t *trial
	s.last = proposal{}
	for iteration := range mostIterations {
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
		refresh, smooth := s.drift > effort.drift || s.exact() && s.drift > 0, iteration < effort.smoothingRounds
		if refresh {
			s.information, s.drift = s.sumInformation(), 0
		}
		s.target = s.Design.Score(s.Residuals)
		floats.Add(s.target, times(s.information, s.beta))
		if smooth {
			s.dispersion = s.estimateDispersion(degreesOfFreedom)
		}
		if t, err = s.solveWorking(t, smoothing, refresh, smooth, length); err != nil {
			return nil, err
		}
		if smoothing = t.smoothing; smooth {
			degreesOfFreedom = floats.Sum(s.degreesOfFreedom(t))
		}
		previous := length
		if length, err = s.step(t, bookings); err != nil {
			return nil, err
		}
		if length < effort.lastStep && (!s.exact() || length < exactStep) {
			return s.fit(t), nil
		}
		if !refresh && length > previous/5 {
			s.drift = math.Inf(1) // the old weights no longer serve
		}
	}
	return nil, ErrNoConvergence
}

// exact reports whether the problem is cheap enough to be solved to every digit.
func (s *Poisson) exact() bool { return len(s.Penalties) == 0 && s.Effect == nil }

// solveWorking solves the working model. It keeps the last trial's factor, if there is one that still holds.
func (s *Poisson) solveWorking(last *trial, smoothing []float64, refreshed, smooth bool, lastStep float64) (*trial, error) {
	if last != nil && !smooth && !refreshed {
		last.beta = last.system.solve(s.target)
		return last, nil
	}
	if last != nil {
		s.discard(last)
	}
	switch {
	case !smooth:
		return s.try(smoothing)
	case lastStep > farStep:
		return s.smooth(smoothing, roughTolerance)
	}
	return s.smooth(smoothing, fineTolerance)
}

// step moves towards a trial's solution within the bounds, as far as that lowers the penalised deviance.
// It returns the whole step's squared length in standard errors.
func (s *Poisson) step(t *trial, bookings float64) (length float64, err error) {
	next, err := t.system.bounded(t.beta, s.Bounds)
	if err != nil {
		return 0, err
	}
	step := floats.SubTo(make([]float64, len(next)), next, s.beta)
	moved := floats.Dot(step, times(s.information, step))
	length = (moved + roughness(t.penalty, step)) / s.dispersion
	if proposed := (proposal{slices.Clone(next), step}); s.Effect != nil {
		step, s.last = s.damped(proposed, t.penalty), proposed
	}
	before := s.deviance + roughness(t.penalty, s.beta)
	for share := 1.0; share > 1e-9; share /= 2 {
		s.moveTo(floats.AddScaledTo(next, s.beta, share, step))
		// The gain from a very short step is lost in rounding.
		if s.deviance+roughness(t.penalty, next) <= before || share*length < 1e-4 && !math.IsNaN(s.deviance) {
			s.beta, s.drift = next, s.drift+math.Sqrt(max(moved, 0)/bookings)
			s.linearise()
			return length, nil
		}
	}
	return 0, ErrNoConvergence
}

// A proposal is where a Newton step leads, and the step itself.
type proposal struct{ target, step []float64 }

// damped aims between a proposal's target and the last one, when the step turns back (Anderson 1965). A random effect's
// information is approximate, and its parameters can otherwise oscillate for many steps.
func (s *Poisson) damped(p proposal, penalty []float64) []float64 {
	if s.last.step == nil {
		return p.step
	}
	inner := func(a, b []float64) float64 {
		return floats.Dot(a, times(s.information, b)) + floats.Dot(a, floats.MulTo(make([]float64, len(b)), penalty, b))
	}
	change := floats.SubTo(make([]float64, len(p.step)), p.step, s.last.step)
	back := inner(p.step, change) / inner(change, change)
	step := floats.AddScaledTo(change, p.step, back, floats.SubTo(make([]float64, len(p.step)), s.last.target, p.target))
	if back > 0 && back < 1 && inner(step, p.step) > 0.1*inner(p.step, p.step) {
		return step
	}
	return p.step
}

func (s *Poisson) fit(t *trial) *Fit {
	fit := &Fit{
		Coefficients: s.beta, Inverse: s.inverse(t), DegreesOfFreedom: s.degreesOfFreedom(t),
		smoothing: slices.Clone(t.smoothing), centre: s.centre, penalty: t.penalty,
	}
	fit.Dispersion = s.estimateDispersion(floats.Sum(fit.DegreesOfFreedom))
	return fit
}
