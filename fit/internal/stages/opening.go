package stages

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
)

// nearOpening is the share of the horizon that must be left on a flight's first row, for that row to be its opening.
const nearOpening = 0.8

// openingTerm lets a flight's demand go with the bidprice, or else the price, at which its sales opened. That shows what
// the airline knew beforehand, such as a fair or a holiday, which the flight's own bookings only reveal slowly.
func (s *Demand) openingTerm() []Term {
	if !s.HasFlights || s.settings.Instrument != "" {
		return nil
	}
	signal := s.Prices.scaled
	if s.First != nil {
		signal = s.First.instrument.values
	}
	var opened []float64
	byFlight := slices.Repeat([]float64{math.NaN()}, s.Flights)
	for row, flight := range s.FlightOf {
		if (row == 0 || flight != s.FlightOf[row-1]) && float64(s.DaysToDeparture[row]) >= nearOpening*s.Days.To {
			byFlight[flight], opened = signal[row], append(opened, signal[row])
		}
	}
	if len(opened) < fewestClusters || floats.Min(opened) == floats.Max(opened) {
		return nil
	}
	column, mean := make([]float64, s.Rows()), stat.Mean(opened, nil)
	for row, flight := range s.FlightOf {
		if !math.IsNaN(byFlight[flight]) {
			column[row] = byFlight[flight] - mean
		}
	}
	return []Term{{Name: "opening level", Part: OpeningPart, by: column, shape: spline.Constant().Shrunk()}}
}

// leaveUnexplained takes from the opening term what the main effects explain. A forecast averages over the term,
// so the usual season and departure time must stay in the volume.
func (f *frame) leaveUnexplained(opening *Term) error {
	s := f.newStage(f.mainEffects())
	// A flight's rows repeat one value, so they count as one observation.
	fit, err := solver.Clustered(&s.Problem, opening.by, float64(f.Rows())/float64(f.Flights))
	if err != nil {
		return err
	}
	explained := make([]float64, f.Rows())
	s.Design.Predict(explained, fit.Coefficients)
	floats.Sub(opening.by, explained)
	return nil
}

// openingSpread returns the mean and the relative variance of the factor that the opening term puts on demand.
func (s *Demand) openingSpread() (mean, variance float64) {
	if !s.Has(OpeningPart) {
		return 1, 0
	}
	coefficient, factors := s.Fit.Coefficients[s.column(OpeningPart)], make([]float64, s.Flights)
	for row, x := range s.Terms[s.firstTerm(OpeningPart)].by {
		if row == 0 || s.FlightOf[row] != s.FlightOf[row-1] {
			factors[s.FlightOf[row]] = math.Exp(coefficient * x)
		}
	}
	mean, variance = stat.PopMeanVariance(factors, nil)
	return mean, variance / (mean * mean)
}
