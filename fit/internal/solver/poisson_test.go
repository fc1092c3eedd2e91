package solver

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// dense is a plain model matrix.
type dense struct{ *mat.Dense }

func (d dense) Columns() int { return d.RawMatrix().Cols }

func (d dense) Predict(eta, beta []float64) {
	mat.NewVecDense(len(eta), eta).MulVec(d, mat.NewVecDense(len(beta), beta))
}

func (d dense) Score(r []float64) []float64 {
	var score mat.VecDense
	score.MulVec(d.T(), mat.NewVecDense(len(r), r))
	return score.RawVector().Data
}

func (d dense) Information(w []float64) *mat.SymDense {
	sum := mat.NewSymDense(d.Columns(), nil)
	for row, weight := range w {
		sum.SymRankOne(sum, weight, d.RowView(row))
	}
	return sum
}

// twoCurves is the problem of testdata/mgcv.R.
func twoCurves() (*Problem, []float64) {
	x, y, weights := mat.NewDense(200, 17, nil), make([]float64, 200), make([]float64, 8)
	for i := range y {
		a, b := (float64(i)+0.5)/200, (float64(i*37%200)+0.5)/200
		y[i] = math.Round(math.Exp(3+math.Sin(5*a)+0.3*b*b) * (1 + 0.15*math.Sin(float64(i*i))))
		x.Set(i, 0, 1)
		for k := 1; k <= 8; k++ {
			x.Set(i, k, math.Cos(float64(k)*math.Pi*a))
			x.Set(i, 8+k, math.Cos(float64(k)*math.Pi*b))
			weights[k-1] = math.Pow(float64(k), 4)
		}
	}
	penalties := []Penalty{{First: 1, Weights: weights}, {First: 9, Weights: weights}}
	return &Problem{Design: dense{x}, Ridge: make([]float64, 17), Penalties: penalties, Observations: 200}, y
}

func solve(t *testing.T, p *Problem, y []float64, guess float64) (_ *Fit, logLikelihood float64) {
	t.Helper()
	guesses := make([]float64, len(y))
	floats.AddConst(guess, guesses)
	s := NewPoisson(Counts{Y: y}, guesses)
	fit, err := s.Start(t.Context(), p)
	if err == nil {
		fit, err = s.Continue(t.Context(), p, fit, Converged)
	}
	if err != nil {
		t.Fatal(err)
	}
	return fit, s.LogLikelihood()
}

func TestREMLMatchesMgcvFromAnyGuess(t *testing.T) {
	want := []float64{
		3.24678, 0.84292, -0.49908, -0.21089, -0.05849, -0.04172, -0.01246, -0.02453, -0.00418,
		-0.11132, 0.03033, -0.00884, 0.00490, -0.00307, 0.00084, 0.00013, -0.00022,
	}
	for _, guess := range []float64{-1, 3, 7} {
		p, y := twoCurves()
		fit, _ := solve(t, p, y, guess)
		if df := floats.Sum(fit.DegreesOfFreedom); floats.Distance(fit.Coefficients, want, math.Inf(1)) > 1e-3 || math.Abs(df-10.271) > 0.15 {
			t.Errorf("from %g: %.5f with %.3f degrees of freedom", guess, fit.Coefficients, df)
		}
	}
}

func TestBICMatchesAGridSearch(t *testing.T) {
	p, y := twoCurves()
	p.BICWeight = math.Log(200)
	bic := func(fit *Fit, logLikelihood float64) float64 {
		return p.BICWeight*floats.Sum(fit.DegreesOfFreedom) - 2*logLikelihood
	}
	least := math.Inf(1)
	for first := -3.0; first <= 2; first += 0.5 {
		for second := 1.0; second <= 6; second += 0.5 {
			fixed := *p
			fixed.Ridge, fixed.Penalties = p.diagonal([]float64{first, second}), nil
			least = min(least, bic(solve(t, &fixed, y, 3)))
		}
	}
	if got := bic(solve(t, p, y, 3)); math.Abs(got-least) > 0.25 {
		t.Errorf("BIC %g, and a grid finds %g", got, least)
	}
}

func TestGaussianMatchesLeastSquares(t *testing.T) {
	p, y := twoCurves()
	p.Penalties = nil
	fits, err := Gaussian(p, y)
	if err != nil {
		t.Fatal(err)
	}
	var want mat.VecDense
	if err := want.SolveVec(p.Design.(dense).Dense, mat.NewVecDense(200, y)); err != nil {
		t.Fatal(err)
	}
	fit, fitted := fits[0], make([]float64, len(y))
	p.Design.Predict(fitted, want.RawVector().Data)
	variance := math.Pow(floats.Distance(y, fitted, 2), 2) / (200 - 17)
	if !floats.EqualApprox(fit.Coefficients, want.RawVector().Data, 1e-9) || math.Abs(fit.Dispersion/variance-1) > 1e-9 {
		t.Errorf("coefficients %v with variance %g; want %v with %g", fit.Coefficients, fit.Dispersion, want.RawVector().Data, variance)
	}
}
