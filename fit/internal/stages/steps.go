package stages

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/equation"
	"farebench/fit/internal/spline"
)

// A day is an advance purchase step when prices rise overnight by this share more than on the days around it,
// and by this many standard errors.
const (
	smallestStep = 0.015
	clearStep    = 4.5
	mostSteps    = 8
	daysAround   = 4
)

// advancePurchaseSteps finds the days to departure, rising, after which the price of most flights steps up.
func (f *frame) advancePurchaseSteps() []float64 {
	type change struct{ n, sum, squares float64 }
	changes := make([]change, int(f.Days.To)+1) // from each day to the next
	for row := 1; row < f.Rows(); row++ {
		if day := f.DaysToDeparture[row-1]; f.FlightOf[row] == f.FlightOf[row-1] && f.DaysToDeparture[row] == day-1 {
			c, rise := &changes[day], 2*(f.Price[row]-f.Price[row-1])/(f.Price[row]+f.Price[row-1]+1e-300)
			c.n, c.sum, c.squares = c.n+1, c.sum+rise, c.squares+rise*rise
		}
	}
	var steps []float64
	excess := make([]float64, len(changes))
	for day, c := range changes {
		var around []float64
		for _, other := range changes[max(day-daysAround, 0):min(day+daysAround+1, len(changes))] {
			if other.n > 0 {
				around = append(around, other.sum/other.n)
			}
		}
		if c.n < 5 {
			continue
		}
		slices.Sort(around)
		mean := c.sum / c.n
		excess[day] = mean - around[(len(around)-1)/2]
		if standardError := math.Sqrt(max(c.squares/c.n-mean*mean, 0) / (c.n - 1)); excess[day] > max(smallestStep, clearStep*standardError) {
			steps = append(steps, float64(day))
		}
	}
	slices.SortStableFunc(steps, func(a, b float64) int { return cmp.Compare(excess[int(b)], excess[int(a)]) })
	return slices.Sorted(slices.Values(steps[:min(len(steps), mostSteps)]))
}

// addAdvancePurchase adds a variable for the periods between the advance purchase steps, if the prices have any.
func (f *frame) addAdvancePurchase() {
	steps := f.advancePurchaseSteps()
	if steps == nil {
		return
	}
	periods := equation.Variable{Steps: steps}
	f.AdvancePurchase = f.keep(f.Days.derive(equation.AdvancePurchase, "advance purchase period", periods.Period))
	f.AdvancePurchase.Steps, f.AdvancePurchase.Levels = steps, periods.PeriodNames()
	f.AdvancePurchase.From, f.AdvancePurchase.To = 0, float64(len(steps))
}

// advancePurchaseTerm lets demand step where prices do, since travellers book just before a deadline.
// Without it, such a step would be read as the response to the price.
func (f *frame) advancePurchaseTerm() []Term {
	v := f.AdvancePurchase
	if v == nil {
		return nil
	}
	// Each coefficient is the size of one step.
	shape := spline.Shape{Map: mat.NewDense(len(v.Levels), len(v.Steps), nil), Penalties: [][]float64{slices.Repeat([]float64{1}, len(v.Steps))}}
	for step := range v.Steps {
		beyond := 0.0
		for i, period := range v.Values {
			if int(period) > step {
				beyond += v.Exposure[i] / f.exposed
			}
		}
		for period := range v.Levels {
			shape.Map.Set(period, step, float64(min(max(period-step, 0), 1))-beyond)
		}
	}
	return []Term{{Name: v.Name, Bases: []*Basis{f.BasisFor(v, mainRole)}, shape: shape}}
}
