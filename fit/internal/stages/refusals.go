package stages

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"farebench/fit/internal/confidence"
	"farebench/fit/internal/segments"
	"farebench/fit/internal/solver"
	"farebench/fit/model"
)

const (
	fewestBookings = 30
	fewestRows     = 10
	rowsPerUnknown = 4
	mostColumns    = 1500

	addHistory = " Add more history, or pool segments with --by market or --by none."
	addZeros   = " Add a row with 0 bookings, and the price on offer, for each selling day without a sale."
)

// checkHistory refuses data that cannot show how bookings respond to the price.
func checkHistory(h *segments.History, settings model.Settings) error {
	if h.Rows() == 0 {
		return errors.New("no row is left to fit: all are sold out, closed or outside the data view. Check --as-of and --history, and the seats_left column.")
	}
	sold, single, bookedFrom, bookedTo := 0.0, 0, math.Inf(1), 0.0
	for row, y := range h.Bookings {
		if y > 0 {
			sold, bookedFrom, bookedTo = sold+y, min(bookedFrom, h.Price[row]), max(bookedTo, h.Price[row])
		}
		if y == 1 {
			single++
		}
	}
	switch {
	case sold == 0:
		return fmt.Errorf("there are no bookings in its %d rows. Check the bookings column, or name it with --column bookings=HEADER.", h.Rows())
	case h.Rows() < fewestRows:
		return fmt.Errorf("too few rows: %d, and a fit needs at least %d.%s", h.Rows(), fewestRows, addHistory)
	case floats.Min(h.Price) == floats.Max(h.Price):
		return fmt.Errorf("there is one price only, %g, so nothing shows how bookings respond to it. Add days on which other prices were on offer.", h.Price[0])
	// Counts with this many ones have many zeros too.
	case (2*single > h.Rows() || 5*single > h.Rows() && single >= 30) && !slices.Contains(h.Bookings, 0):
		return errors.New("the rows look like a list of tickets sold: each has a booking, and the days without a sale are missing." + addZeros +
			" Or name a second file beside it, with the prices on offer for each flight and selling day.")
	case sold < fewestBookings:
		return fmt.Errorf("too few bookings: %.4g in %d rows, and a fit needs at least %d.%s", sold, h.Rows(), fewestBookings, addHistory)
	case bookedFrom == bookedTo:
		return fmt.Errorf("every booking was made at one price, %g, so the response to the price cannot be measured. Check that the price column holds the price on offer on every day.", bookedFrom)
	case settings.Turbulence && h.Departure == nil:
		return errors.New("--turbulence needs dates, and the bookings have none. Name the column with --column departure_date=HEADER.")
	}
	return nil
}

// checkSize refuses terms that the rows are too few for, or that would not fit in memory.
func (f *frame) checkSize(terms []Term) error {
	unknowns, columns, widest := 0, 0, terms[0]
	for _, t := range terms {
		_, size := t.shape.Map.Dims()
		if columns += size; t.Smooth() {
			size = 1
		} else if len(t.Bases) > 0 && (widest.Bases == nil || size >= widest.Bases[0].Size) {
			widest = t
		}
		unknowns += size
	}
	if columns > mostColumns {
		return fmt.Errorf("the model would have %d coefficients, and the limit is %d. Use fewer covariates or price knots, or split by %s with --by.",
			columns, mostColumns, widest.Name)
	}
	if need := min(rowsPerUnknown*unknowns, unknowns+100); f.SellingDays < need && f.Sold < 10*float64(need) || f.SellingDays < unknowns+3 {
		return fmt.Errorf("too few rows: %d, and these columns need about %d.%s", f.SellingDays, need, addHistory)
	}
	return nil
}

// ErrNotFinite is the failure of a fit whose estimates cannot be stored.
var ErrNotFinite = fmt.Errorf("an estimate is not a finite number: %w", solver.ErrNoConvergence)

// Explain turns the solver's failures into something that an analyst can act on.
func Explain(err error) error {
	if errors.Is(err, solver.ErrSingular) || errors.Is(err, solver.ErrNoConvergence) {
		return errors.New("the fit did not converge. Look for extreme prices or bookings, leave out a covariate or factor, " +
			"or pool segments with --by market.")
	}
	return err
}

// checkFit refuses a slope that the data did not determine, and notes what else should lower trust in it.
func (s *Demand) checkFit() error {
	// Of the price's variance, this share is left once the other terms have explained what they can.
	slope := s.MeanSlope()
	spread := stat.PopVariance(s.Prices.scaled, s.Solver.Fitted) * s.Sold
	own := 1 / (spread * floats.Dot(slope, Product(s.Fit.Inverse, slope)))
	if !(own > 1e-5) {
		return errors.New("the price never varies by itself: it follows wholly from the other columns, so its effect cannot be told " +
			"from theirs. Add days on which similar flights had different prices, or leave out the factor that sets the price.")
	}
	if own < 0.02 {
		s.notices = append(s.notices, "The price hardly varies apart from the other columns, so the sensitivity rests on "+
			"their effects being smooth. Treat it as a rough guide.")
	}
	if estimate := s.Estimate("", slope, 1); estimate.Estimate+confidence.Z95*estimate.StandardError > FlattestSlope {
		s.notices = append(s.notices, "The data do not show that bookings fall as the price rises. Do not set prices from this model.")
	}
	if s.settings.Smoothing == model.BIC && len(s.Problem.Penalties) > 0 {
		s.notices = append(s.notices, "BIC tends to smooth real effects away, and the intervals are then too narrow. "+
			"Take them from a fit with --smoothing reml.")
	}
	if !slices.Contains(s.Bookings, 0) && s.expectedZeros() > 10 {
		s.notices = append(s.notices, "No row has 0 bookings, though many should. Without those days the sensitivity comes out too low."+addZeros)
	}
	return nil
}

func (s *Demand) expectedZeros() (zeros float64) {
	for row, mu := range s.Solver.Fitted {
		if y := s.Bookings[row]; y != math.Trunc(y) {
			return 0 // averages, not counts
		}
		zeros += math.Exp(-mu)
	}
	return zeros
}
