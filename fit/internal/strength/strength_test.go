package strength

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"farebench/fit/internal/design"
	"farebench/fit/internal/lanes"
	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
)

// A history has flights with gaps in their days, and days with several rows.
type history struct {
	flights, days *design.Axis
	x             *mat.Dense // an intercept, a column that is constant in a flight, and one that is not
	y, mu         []float64
}

func randomHistory(seed uint64, flights int) *history {
	r := rand.New(rand.NewPCG(seed, 0))
	h := &history{flights: &design.Axis{Size: flights}, days: &design.Axis{Size: 31}}
	var x []float64
	for flight := range flights {
		level, strength := r.NormFloat64(), distuv.Gamma{Alpha: 6, Beta: 6, Src: r}.Rand()
		for day := 30; day >= 0; day -= r.IntN(4) {
			price := r.NormFloat64()
			mu := math.Exp(0.2 + 0.3*level - 0.5*price)
			h.flights.Index, h.days.Index = append(h.flights.Index, int32(flight)), append(h.days.Index, int32(day))
			x, h.mu, h.y = append(x, 1, level, price), append(h.mu, mu), append(h.y, distuv.Poisson{Lambda: strength * mu, Src: r}.Rand())
		}
	}
	h.x = mat.NewDense(len(h.y), 3, x)
	return h
}

// effect has the column that is constant in a flight as a margin, so that the grouped sums have both kinds of column.
func (h *history) effect(p Process) (*Effect, *design.Design) {
	level := &design.Margin{Axis: h.flights, Size: 1, Width: 1, Spans: make([]spline.Span, h.flights.Size)}
	for row, flight := range h.flights.Index {
		level.Spans[flight].Weights[0] = h.x.At(row, 1)
	}
	one := spline.Constant().Map
	terms := []design.Term{{Map: one}, {Margins: []*design.Margin{level}, Map: one}, {By: mat.Col(nil, 2, h.x), Map: one}}
	d := design.New(len(h.y), terms, []*design.Axis{h.flights}, lanes.Runner{})
	return NewEffect(NewFlights(h.flights.Index, h.days, 1, h.y, lanes.Runner{})).Known(d, p), d
}

func linearise(e *Effect, mu []float64) solver.Rows {
	rows := solver.Rows{Fitted: make([]float64, len(mu)), Residuals: make([]float64, len(mu)), Precision: make([]float64, len(mu))}
	e.Linearise(mu, rows)
	return rows
}

var wanders = Process{Lasting: 0.05, Wandering: 0.08, Memory: 9}

// gammaOracle maximises Σ y·log μ − (Y + k)·log(M + k) by dense Newton steps, and returns the information too.
func (h *history) gammaOracle(t *testing.T, k float64) (*mat.VecDense, *mat.SymDense) {
	t.Helper()
	beta := mat.NewVecDense(3, nil)
	var information *mat.SymDense
	for range 30 {
		score := mat.NewVecDense(3, nil)
		information = mat.NewSymDense(3, nil)
		mean := func(row int) float64 { return math.Exp(mat.Dot(h.x.RowView(row), beta)) }
		for flight := range int32(h.flights.Size) {
			from := slices.Index(h.flights.Index, flight)
			to, sold, expected := from, k, k
			for ; to < len(h.y) && h.flights.Index[to] == flight; to++ {
				sold, expected = sold+h.y[to], expected+mean(to)
			}
			sum := mat.NewVecDense(3, nil)
			for row := from; row < to; row++ {
				weight := sold / expected * mean(row)
				score.AddScaledVec(score, h.y[row]-weight, h.x.RowView(row))
				information.SymRankOne(information, weight, h.x.RowView(row))
				sum.AddScaledVec(sum, weight, h.x.RowView(row))
			}
			information.SymRankOne(information, -1/sold, sum)
		}
		var step mat.VecDense
		if err := step.SolveVec(information, score); err != nil {
			t.Fatal(err)
		}
		beta.AddVec(beta, &step)
	}
	return beta, information
}

func TestConstantStrengthMatchesTheGammaPoissonLikelihood(t *testing.T) {
	const k = 6
	h := randomHistory(1, 40)
	want, wantInformation := h.gammaOracle(t, k)
	effect, d := h.effect(Process{Lasting: 1.0 / k, Memory: UsualMemory})
	problem := &solver.Problem{Design: d, Effect: effect, Ridge: make([]float64, 3), Observations: float64(len(h.y))}
	s := solver.NewPoisson(solver.Counts{Y: h.y}, make([]float64, len(h.y)))
	fit, err := s.Continue(t.Context(), problem, &solver.Fit{Dispersion: 1}, solver.Converged)
	if err != nil {
		t.Fatal(err)
	}
	if !floats.EqualApprox(fit.Coefficients, want.RawVector().Data, 1e-5) {
		t.Errorf("coefficients %v, want %v", fit.Coefficients, want.RawVector().Data)
	}
	if got := effect.Information(s.Means()); !mat.EqualApprox(got, wantInformation, 1e-4) {
		t.Errorf("information %v, want %v", mat.Formatted(got), mat.Formatted(wantInformation))
	}
}

func TestTheFilterMatchesADenseBestLinearPredictor(t *testing.T) {
	h := randomHistory(2, 1)
	effect, _ := h.effect(wanders)
	fitted := linearise(effect, h.mu).Fitted
	covariance := func(i, j int) float64 {
		return wanders.Lasting + wanders.Wandering*math.Exp(-math.Abs(float64(h.days.Index[i]-h.days.Index[j]))/wanders.Memory)
	}
	for row := range h.y {
		want := 1.0
		if past := slices.Index(h.days.Index, h.days.Index[row]); past > 0 {
			among, with, surprises := mat.NewDense(past, past, nil), mat.NewVecDense(past, nil), mat.NewVecDense(past, nil)
			for i := range past {
				for j := range past {
					among.Set(i, j, covariance(i, j))
				}
				among.Set(i, i, covariance(i, i)+1/h.mu[i])
				with.SetVec(i, covariance(i, row))
				surprises.SetVec(i, h.y[i]/h.mu[i]-1)
			}
			var weights mat.VecDense
			if err := weights.SolveVec(among, with); err != nil {
				t.Fatal(err)
			}
			want += mat.Dot(&weights, surprises)
		}
		if got := fitted[row] / h.mu[row]; math.Abs(got-want) > 1e-10 {
			t.Fatalf("row %d: m is %v, want %v", row, got, want)
		}
	}
}

func TestDerivativesMatchFiniteDifferences(t *testing.T) {
	const nudge = 1e-5
	h := randomHistory(3, 4)
	effect, _ := h.effect(wanders)
	residuals := linearise(effect, h.mu).Residuals
	effect.SetColumns(h.mu)
	for row := range h.y {
		at := func(change float64) float64 {
			mu := slices.Clone(h.mu)
			mu[row] *= math.Exp(change)
			return h.y[row]*change - effect.Deviance(mu)/2
		}
		if want := (at(nudge) - at(-nudge)) / (2 * nudge); math.Abs(residuals[row]-want) > 1e-6 {
			t.Fatalf("row %d: the derivative by log μ is %v, want %v", row, residuals[row], want)
		}
	}
	for parameter, column := range effect.Columns {
		at := func(change float64) float64 {
			coefficients := []float64{wanders.Lasting, wanders.Wandering, math.Log(wanders.Memory / UsualMemory)}
			coefficients[parameter] += change
			effect.set(ProcessOf(coefficients))
			return -effect.Deviance(h.mu) / 2
		}
		if got, want := floats.Dot(column, residuals), (at(nudge)-at(-nudge))/(2*nudge); math.Abs(got/want-1) > 1e-3 {
			t.Errorf("parameter %d: the derivative is %v, want %v", parameter, got, want)
		}
	}
}

func TestNoDaysOwnOrLaterBookingsReachItsStrength(t *testing.T) {
	h := randomHistory(4, 2)
	effect, _ := h.effect(wanders)
	before := linearise(effect, h.mu).Fitted
	for changed := range h.y {
		other := *h
		other.y = slices.Clone(h.y)
		other.y[changed] += 5
		effect, _ := other.effect(wanders)
		for row, fitted := range linearise(effect, h.mu).Fitted {
			later := h.flights.Index[row] == h.flights.Index[changed] && h.days.Index[row] < h.days.Index[changed]
			if moved := fitted != before[row]; moved != later {
				t.Fatalf("more bookings in row %d moved row %d: %v", changed, row, moved)
			}
		}
	}
}

// The oracle conditions the joint normal distribution of all the days' m on the past days, with dense matrices.
func TestUncertaintyMatchesTheDenseCovariance(t *testing.T) {
	p := Process{Lasting: 0.05, Wandering: 0.03, Memory: 6}
	past, sold, future := []float64{0.5, 2, 1, 4}, []float64{2, 3, 0, 9}, []float64{1, 0.2, 3, 5, 2}
	covariance := func(rows, from, columns, to int) *mat.Dense {
		c := mat.NewDense(rows, columns, nil)
		c.Apply(func(i, j int, _ float64) float64 {
			return p.Lasting + p.Wandering*math.Exp(-math.Abs(float64(from+i-to-j))/p.Memory)
		}, c)
		return c
	}
	filter, seen, surprise := p.Start(), covariance(len(past), 0, len(past), 0), make([]float64, len(past))
	for day, mu := range past {
		filter.Observe(sold[day], mu)
		filter.Advance(p, p.Decay(1))
		seen.Set(day, day, seen.At(day, day)+1/mu)
		surprise[day] = sold[day]/mu - 1
	}
	shares := mat.NewVecDense(len(future), floats.ScaleTo(make([]float64, len(future)), 1/floats.Sum(future), future))
	var withPast, gain mat.VecDense
	withPast.MulVec(covariance(len(past), 0, len(future), len(past)), shares)
	if err := gain.SolveVec(seen, &withPast); err != nil {
		t.Fatal(err)
	}
	variance := mat.Inner(shares, covariance(len(future), 0, len(future), 0), shares) - mat.Dot(&gain, &withPast)
	want := variance / (1 + floats.Dot(gain.RawVector().Data, surprise))
	if got := filter.Uncertainty(p, future); math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}
