package stages

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"farebench/fit/bookings"
	"farebench/fit/internal/equation"
	"farebench/fit/model"
)

// An instrument is a column that moves the price, and is taken to be free of the day's demand shock.
type instrument struct {
	name   string
	values []float64 // by row, centred, and 0 where the cell was empty
	known  func(row int) bool
	arms   int // for a column of labels, how many there are
	// bidprice says how values follow from the bidprice. It is zero for any other column.
	bidprice equation.BidpriceScale
}

// mostMissingValues is the share of rows that may lack a value of the instrument.
const mostMissingValues = 0.1

// newInstrument returns nil when there is none to use. obstacle then says why, unless none was wanted.
func (f *frame) newInstrument() (z *instrument, obstacle string) {
	switch {
	case f.settings.Endogeneity == model.OneStage:
		return nil, ""
	case f.settings.Instrument != "":
		z = f.columnInstrument()
	case f.Bidprice != nil:
		z = f.bidpriceInstrument()
	}
	if z == nil {
		return nil, fmt.Sprintf("The data have no %s.", f.settings.InstrumentName())
	}
	missing := 0
	for row := range z.values {
		if !z.known(row) {
			missing++
		}
	}
	switch {
	case float64(missing) > mostMissingValues*float64(f.Rows()):
		return nil, fmt.Sprintf("%d of %d rows have no %s.", missing, f.Rows(), f.settings.InstrumentName())
	case z.bidprice.Shift == 0 && f.settings.Instrument == "":
		return nil, "The bidprice is always zero."
	case floats.Min(z.values) == floats.Max(z.values):
		return nil, fmt.Sprintf("The %s never changes.", f.settings.InstrumentName())
	case missing > 0:
		f.notices = append(f.notices, fmt.Sprintf("%d rows have no %s, and count as having the mean one.", missing, f.settings.InstrumentName()))
	}
	return z, ""
}

func (f *frame) bidpriceInstrument() *instrument {
	z := &instrument{name: "log(bidprice)", values: make([]float64, f.Rows()), known: func(row int) bool { return !math.IsNaN(f.Bidprice[row]) }}
	sum, count := 0.0, 0.0
	for _, bidprice := range f.Bidprice {
		if !math.IsNaN(bidprice) {
			sum, count = sum+max(bidprice, 0), count+1
		}
	}
	if sum == 0 {
		return z
	}
	z.bidprice = equation.BidpriceScale{MeanBidprice: sum / count, Shift: sum / count / 4}
	f.runner.Each(f.Rows(), func(_, from, to int) {
		for row := from; row < to; row++ {
			z.values[row] = z.bidprice.Instrument(f.Bidprice[row])
		}
	})
	return z
}

// columnInstrument takes the column that the settings name, or returns nil when the data lack it.
func (f *frame) columnInstrument() *instrument {
	z := &instrument{name: f.settings.Instrument}
	var raw []float64
	if i := slices.IndexFunc(f.Covariates, func(c bookings.Covariate) bool { return f.settings.IsInstrument(c.Name) }); i >= 0 {
		raw = f.Covariates[i].Values
	} else if i := slices.IndexFunc(f.Factors, func(c bookings.Factor) bool { return f.settings.IsInstrument(c.Name) }); i >= 0 {
		raw, z.arms = f.numbersOf(f.Factors[i])
	} else {
		return nil
	}
	z.known, z.values = func(row int) bool { return !math.IsNaN(raw[row]) }, make([]float64, f.Rows())
	mean, spread := stat.PopMeanStdDev(slices.DeleteFunc(slices.Clone(raw), math.IsNaN), nil)
	for row, x := range raw {
		if z.known(row) && spread > 1e-12*math.Abs(mean) {
			z.values[row] = (x - mean) / spread
		}
	}
	return z
}

// numbersOf reads a column of labels as numbers. Labels that are no numbers are the arms of a price test,
// and each stands for its mean price.
func (f *frame) numbersOf(column bookings.Factor) (numbers []float64, arms int) {
	byLevel, prices, rows := make([]float64, len(column.Levels)), make([]float64, len(column.Levels)), make([]float64, len(column.Levels))
	for row, code := range column.Codes {
		prices[code], rows[code] = prices[code]+f.Price[row], rows[code]+1
	}
	numeric := true
	for code, label := range column.Levels {
		x, err := strconv.ParseFloat(strings.Replace(label, ",", ".", 1), 64)
		if byLevel[code] = x; err != nil || math.IsInf(x, 0) {
			byLevel[code] = math.NaN()
			numeric = numeric && (label == "" || label == "(blank)" || rows[code] == 0)
		}
		if rows[code] > 0 {
			arms++
		}
	}
	if numeric {
		arms = 0
	} else {
		floats.DivTo(byLevel, prices, rows)
	}
	numbers = make([]float64, f.Rows())
	for row, code := range column.Codes {
		numbers[row] = byLevel[code]
	}
	return numbers, arms
}
