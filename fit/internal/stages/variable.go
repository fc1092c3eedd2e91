package stages

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"farebench/fit/bookings"
	"farebench/fit/internal/design"
	"farebench/fit/internal/equation"
	"farebench/internal/calendar"
)

// A Variable is a column of the data, held as an index into its distinct values.
type Variable struct {
	equation.Variable
	index  int // among the equation's variables
	Axis   *design.Axis
	Values []float64
	// The selling days and the bookings at each value. Some values of an axis may have no row.
	Exposure, Bookings []float64
	Distinct           int
	cyclic             bool
}

// Varies reports whether the variable is there and has more than one value.
func (v *Variable) Varies() bool { return v != nil && v.Distinct > 1 }

// Labelled reports whether the variable is a factor.
func (v *Variable) Labelled() bool { return v.Levels != nil }

// wholeNumbers makes an axis of every whole number from a column's least to its greatest.
func wholeNumbers[T int16 | int32](column []T) (*design.Axis, []float64) {
	least, greatest := slices.Min(column), slices.Max(column)
	axis := &design.Axis{Index: make([]int32, len(column)), Size: int(greatest) - int(least) + 1}
	for row, x := range column {
		axis.Index[row] = int32(x) - int32(least)
	}
	values := make([]float64, axis.Size)
	for i := range values {
		values[i] = float64(least) + float64(i)
	}
	return axis, values
}

// distinctNumbers makes an axis of the numbers in a column, rising.
func distinctNumbers(column []float64) (*design.Axis, []float64) {
	axis, places := &design.Axis{Index: make([]int32, len(column))}, map[float64]int32{}
	var values []float64
	// Most columns have few values, and this is several times as fast as the map.
	var recent [256]struct {
		x     float64
		place int32 // plus one
	}
	for row, x := range column {
		slot := &recent[math.Float64bits(x)*0x9e3779b97f4a7c15>>56]
		if slot.place == 0 || slot.x != x {
			if places[x] == 0 {
				values = append(values, x)
				places[x] = int32(len(values))
			}
			slot.x, slot.place = x, places[x]
		}
		axis.Index[row] = slot.place - 1
	}
	slices.Sort(values)
	sorted := make([]int32, len(values))
	for i, x := range values {
		sorted[places[x]-1] = int32(i)
	}
	for row, place := range axis.Index {
		axis.Index[row] = sorted[place]
	}
	axis.Size = len(values)
	return axis, values
}

func (f *frame) newVariable(kind equation.Kind, name string, axis *design.Axis, values []float64) *Variable {
	v := &Variable{Variable: equation.Variable{Kind: kind, Name: name}, Axis: axis, Values: values}
	v.Exposure, v.Bookings = make([]float64, axis.Size), make([]float64, axis.Size)
	for row, i := range axis.Index {
		v.Exposure[i] += f.ExposureOf(row)
		v.Bookings[i] += f.Bookings[row]
	}
	v.describe()
	return v
}

// derive makes a variable whose value follows from this one's.
func (v *Variable) derive(kind equation.Kind, name string, value func(x float64) float64) *Variable {
	derived := &Variable{Variable: equation.Variable{Kind: kind, Name: name}, Axis: v.Axis, Exposure: v.Exposure, Bookings: v.Bookings}
	for _, x := range v.Values {
		derived.Values = append(derived.Values, value(x))
	}
	derived.describe()
	return derived
}

// seen returns the values that have a row, rising, with their weights.
func (v *Variable) seen(weights []float64) (values, seenWeights []float64) {
	for i, x := range v.Values {
		if v.Exposure[i] > 0 {
			values, seenWeights = append(values, x), append(seenWeights, weights[i])
		}
	}
	stat.SortWeighted(values, seenWeights)
	return values, seenWeights
}

// Quantile is the lowest value with at least a share of the weights at or below it.
func (v *Variable) Quantile(share float64, weights []float64) float64 {
	values, weights := v.seen(weights)
	return stat.Quantile(share, stat.Empirical, values, weights)
}

func (v *Variable) describe() {
	values, _ := v.seen(v.Exposure)
	values = slices.Compact(values)
	v.From, v.To, v.Distinct = values[0], values[len(values)-1], len(values)
	v.Typical = v.Quantile(0.5, v.Bookings)
}

// label turns a variable whose values index some names into a factor of the names that it has, in their order.
func (v *Variable) label(names []string) *Variable {
	sold, present := make([]float64, len(names)), make([]bool, len(names))
	for i, x := range v.Values {
		sold[int(x)] += v.Bookings[i]
		present[int(x)] = present[int(x)] || v.Exposure[i] > 0
	}
	var levels []string
	level := make([]float64, len(names))
	for i, name := range names {
		if present[i] {
			level[i], levels = float64(len(levels)), append(levels, name)
		}
	}
	factor := v.derive(v.Kind, v.Name, func(x float64) float64 { return level[int(x)] })
	factor.Levels, factor.Typical = levels, level[floats.MaxIdx(sold)]
	return factor
}

func (f *frame) newFactor(kind equation.Kind, factor bookings.Factor) *Variable {
	names := slices.Sorted(slices.Values(factor.Levels))
	values := make([]float64, len(names))
	for code, name := range factor.Levels {
		place, _ := slices.BinarySearch(names, name)
		values[code] = float64(place)
	}
	return f.newVariable(kind, factor.Name, &design.Axis{Index: factor.Codes, Size: len(names)}, values).label(names)
}

// weekday makes a factor of a date's weekday. Sunday comes first, as the reference of the paper's Table 2.
func (v *Variable) weekday(kind equation.Kind, name string) *Variable {
	names := make([]string, 7)
	for day := range names {
		names[day] = time.Weekday(day).String()
	}
	return v.derive(kind, name, func(day float64) float64 { return float64(calendar.Weekday(int32(day))) }).label(names)
}

// longestClosure is the longest part of the year without data across which a season still joins up.
const longestClosure = 45

// season makes a date's day of the year. It is cyclic when the data cover the year, and otherwise starts after their
// longest gap, so that a winter is one season.
func (v *Variable) season(kind equation.Kind, name string) *Variable {
	year := equation.Variable{To: equation.Year}
	season := v.derive(kind, name, func(day float64) float64 { return year.DayOfSeason(int32(day)) })
	days, _ := season.seen(season.Exposure)
	open, gap := equation.Variable{From: days[0], To: days[len(days)-1]}, days[0]+equation.Year-days[len(days)-1]
	for i := 1; i < len(days); i++ {
		if days[i]-days[i-1] > gap {
			open, gap = equation.Variable{From: days[i], To: days[i-1] + equation.Year}, days[i]-days[i-1]
		}
	}
	if gap <= longestClosure {
		season.From, season.To, season.cyclic = 0, equation.Year, true
		return season
	}
	return v.derive(kind, name, func(day float64) float64 { return open.DayOfSeason(int32(day)) })
}

// SeriesBy returns a covariate's value on each selling date, and whether that is all there is to it.
// A day with no row keeps the value of the day before.
func (v *Variable) SeriesBy(date *Variable) (series *equation.Series, exact bool) {
	sums, last := make([]float64, date.Axis.Size), slices.Repeat([]float64{math.NaN()}, date.Axis.Size)
	rows := make([]float64, date.Axis.Size)
	exact = true
	for row, day := range date.Axis.Index {
		x := v.Values[v.Axis.Index[row]]
		exact = exact && (math.IsNaN(last[day]) || last[day] == x)
		sums[day], rows[day], last[day] = sums[day]+x, rows[day]+1, x
	}
	for day := range last {
		if rows[day] == 0 {
			last[day] = last[day-1]
		} else if !exact {
			last[day] = sums[day] / rows[day]
		}
	}
	return &equation.Series{First: int32(date.From), Values: last}, exact
}
