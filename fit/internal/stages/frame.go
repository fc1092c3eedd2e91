package stages

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"farebench/fit/internal/design"
	"farebench/fit/internal/equation"
	"farebench/fit/internal/lanes"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
)

// A frame is a segment's history as the variables of Eq. 3. A variable that the data lack is nil.
type frame struct {
	*segments.History
	settings model.Settings
	runner   lanes.Runner

	Variables                        []*Variable // those that the equation keeps, in its order
	Days, Hour, Season               *Variable
	DepartureWeekday, bookingWeekday *Variable
	market, AdvancePurchase          *Variable
	CovariateVariables, factors      []*Variable
	SellingSeason                    *Variable
	DepartureDate, SellingDate       *Variable

	// groupings are the flights, with turbulence the selling dates, and the cells of days to departure and weekday.
	groupings []*design.Axis
	cells     *design.Axis

	dayStep    float64 // the days between two values of the axis of days
	HasFlights bool    // rows can be followed along flights, so strength was looked for
	Sold       float64 // all bookings
	exposed    float64 // all selling days
	Reference  float64 // the mean price paid; prices are scaled by it, so that the currency's unit cannot matter
	bases      []*Basis
	notices    []string
}

// twoYears is the least history in which a season repeats, and so can be told from a trend.
const twoYears = 700

func newFrame(h *segments.History, settings model.Settings, cores int) *frame {
	f := &frame{History: h, settings: settings, runner: lanes.For(h.Rows(), cores), notices: slices.Clone(h.Notices)}
	f.Sold = floats.Sum(h.Bookings)
	if f.exposed = float64(h.Rows()); h.Exposure != nil {
		f.exposed = floats.Sum(h.Exposure)
	}
	f.Reference = floats.Dot(h.Price, h.Bookings) / f.Sold
	if h.DaysToDeparture != nil {
		f.addDays()
	}
	if h.Minute != nil {
		axis, values := wholeNumbers(h.Minute)
		minute := f.newVariable("", "", axis, values)
		f.Hour = f.keep(minute.derive(equation.Hour, "departure time", func(m float64) float64 { return m / 60 }))
		f.Hour.Typical = f.Hour.Values[floats.MaxIdx(f.Hour.Bookings)]
	}
	if h.Departure != nil {
		f.addDates()
	}
	f.addFurtherColumns()
	if f.Days.Varies() && !f.followsPaper() && !f.MostlyIntervals() {
		f.addAdvancePurchase()
	}
	f.group()
	return f
}

func (f *frame) keep(v *Variable) *Variable {
	v.index, f.Variables = len(f.Variables), append(f.Variables, v)
	return v
}

// addDays places a row that covers several days at their middle.
func (f *frame) addDays() {
	axis, values := wholeNumbers(f.DaysToDeparture)
	first, last := values[len(values)-1], values[0]
	if f.dayStep = 1; f.Span != nil {
		halfDays := make([]int32, f.Rows())
		for row, days := range f.DaysToDeparture {
			halfDays[row], last = 2*int32(days)-int32(f.Span[row])+1, min(last, float64(days-f.Span[row]+1))
		}
		axis, values = wholeNumbers(halfDays)
		f.dayStep = 0.5
		floats.Scale(f.dayStep, values)
	}
	f.Days = f.keep(f.newVariable(equation.DaysToDeparture, "days to departure", axis, values))
	f.Days.From, f.Days.To = last, first
}

// MostlyIntervals reports whether the rows cover so many days each that single days cannot be told apart.
func (f *frame) MostlyIntervals() bool {
	days := 0
	for _, span := range f.Span {
		days += int(span)
	}
	return days > 3*f.Rows()/2
}

func (f *frame) addDates() {
	axis, values := wholeNumbers(f.Departure)
	f.DepartureDate = f.newVariable(equation.SellingDate, "selling date", axis, values)
	f.Season = f.keep(f.DepartureDate.season(equation.Season, "departure season"))
	f.DepartureWeekday = f.keep(f.DepartureDate.weekday(equation.DepartureWeekday, "departure weekday"))
	f.SellingDate = f.DepartureDate
	if f.Days != nil {
		sold := make([]int32, f.Rows())
		for row := range sold {
			sold[row] = f.Departure[row] - int32(f.DaysToDeparture[row])
		}
		axis, values := wholeNumbers(sold)
		f.SellingDate = f.newVariable(equation.SellingDate, "selling date", axis, values)
	}
	if f.Days.Varies() && !f.MostlyIntervals() {
		f.bookingWeekday = f.keep(f.SellingDate.weekday(equation.BookingWeekday, "booking weekday"))
	}
	if !f.settings.Turbulence {
		return
	}
	f.keep(f.SellingDate)
	if f.SellingDate.To-f.SellingDate.From < twoYears {
		f.notices = append(f.notices, "With under two years of selling dates, a selling season cannot be told from a trend. "+
			"Its two terms are dropped, so the selling date carries both, and the departure season may take up part of a shock.")
	} else if f.Days.Varies() {
		f.SellingSeason = f.keep(f.SellingDate.season(equation.SellingSeason, "selling season"))
	}
}

func (f *frame) addFurtherColumns() {
	for _, c := range f.Covariates {
		if f.settings.IsInstrument(c.Name) {
			continue
		}
		axis, values := distinctNumbers(c.Values)
		v := f.keep(f.newVariable(equation.Covariate, c.Name, axis, values))
		if f.SellingDate != nil && f.SellingDate.Distinct < f.Rows() && v.Varies() {
			if series, exact := v.SeriesBy(f.SellingDate); exact {
				v.Series = series
			}
		}
		f.CovariateVariables = append(f.CovariateVariables, v)
	}
	for i, factor := range f.Factors {
		if i == 0 && f.MarketIsFactor {
			f.market = f.keep(f.newFactor(equation.Market, factor))
		} else if !f.settings.IsInstrument(factor.Name) {
			f.factors = append(f.factors, f.keep(f.newFactor(equation.Factor, factor)))
		}
	}
}

func (f *frame) Turbulent() bool { return f.settings.Turbulence && f.SellingDate.Varies() }

func (f *frame) group() {
	if f.Flights < f.Rows() {
		f.groupings = append(f.groupings, &design.Axis{Index: f.FlightOf, Size: f.Flights})
	}
	if f.Turbulent() {
		f.groupings = append(f.groupings, f.SellingDate.Axis)
	}
	f.cells = &design.Axis{Index: make([]int32, f.Rows()), Size: 1}
	if f.bookingWeekday != nil {
		f.cells.Size = 7 * f.Days.Axis.Size
		for row, days := range f.Days.Axis.Index {
			f.cells.Index[row] = 7*days + f.SellingDate.Axis.Index[row]%7
		}
	} else if f.Days != nil {
		f.cells = f.Days.Axis
	}
	f.groupings = append(f.groupings, f.cells)
}

func (f *frame) ExposureOf(row int) float64 {
	if f.Exposure == nil {
		return 1
	}
	return f.Exposure[row]
}

// Varying drops the variables that the data lack, or that never vary.
func Varying(variables ...*Variable) []*Variable {
	return slices.DeleteFunc(slices.Clone(variables), func(v *Variable) bool { return !v.Varies() })
}
