package stages

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/design"
	"farebench/fit/internal/equation"
	"farebench/fit/internal/spline"
)

// A Basis is a spline basis in one variable, evaluated on the data.
type Basis struct {
	spline.Basis
	Of     *Variable
	index  int // among the equation's bases
	margin *design.Margin
}

// A role is what a basis is for, which sets how fine it is.
type role int

// The roles.
const (
	mainRole role = iota
	pairRole
	SlopeRole
)

// BasisFor returns a variable's basis for a role. Few distinct values get a smaller one, down to a line.
func (f *frame) BasisFor(v *Variable, r role) *Basis {
	b := spline.Levels(len(v.Levels))
	if !v.Labelled() {
		b = spline.Basis{Degree: min(2, v.Distinct-1), Size: min(v.basisSize(r), v.Distinct), From: v.From, To: v.To, Cyclic: v.cyclic}
		if b.Size > 3 {
			b.Bend = v.bend(r)
		}
		if b.Cyclic {
			b.Size += b.Degree
		}
	}
	for _, known := range f.bases {
		if known.Of == v && known.Basis == b {
			return known
		}
	}
	f.bases = append(f.bases, &Basis{b, v, len(f.bases), design.NewMargin(v.Axis, v.Values, b)})
	return f.bases[len(f.bases)-1]
}

func (v *Variable) basisSize(r role) int {
	switch {
	case v.Kind == equation.SellingDate && r == mainRole:
		return min(int((v.To-v.From)/14)+3, 90) // fine enough for a collapse within a fortnight
	case v.Kind == equation.SellingDate:
		return min(int((v.To-v.From)/50)+3, 24)
	case v.Kind == equation.Instrument && r == mainRole:
		return 16
	case v.Kind == equation.Covariate:
		return 6
	case v.Kind == equation.Hour && r == pairRole:
		return 6
	case v.Kind == equation.Hour:
		return 12 // the morning and evening peaks are narrow
	case r == pairRole:
		return 5
	case v.Kind == equation.DaysToDeparture && r == mainRole:
		return 14 // a booking curve can peak months before departure, where the knots are furthest apart
	}
	return 10
}

// bend crowds the knots where a variable's effect changes fastest: near departure, and among a skewed covariate's
// many small values.
func (v *Variable) bend(r role) float64 {
	if v.Kind == equation.DaysToDeparture {
		// Knots are about evenly spaced for this many days, and further apart beyond.
		evenDays := [...]float64{mainRole: 15, pairRole: 20, SlopeRole: 10}
		return (v.To - v.From) / evenDays[r]
	}
	if v.Kind != equation.Covariate {
		return 0
	}
	mean := (floats.Dot(v.Values, v.Exposure)/floats.Sum(v.Exposure) - v.From) / (v.To - v.From)
	return math.Max(0, 1/(3*mean)-1)
}

// centred is the shape of a curve that averages zero, given a weight for each of the variable's values.
func (b *Basis) centred(weights []float64, roughness spline.Roughness) spline.Shape {
	means, total := make([]float64, b.Size), floats.Sum(weights)
	for i, span := range b.margin.Spans {
		floats.AddScaled(means[span.First:][:b.Degree+1], weights[i]/total, span.Weights[:b.Degree+1])
	}
	return spline.Centred(b.Basis, means, roughness)
}

// withoutLine is the shape of a curve that has no part in common with a constant or a straight line over the data.
func (b *Basis) withoutLine(weights []float64) spline.Shape {
	curve := b.centred(weights, spline.Bends) // its first column is the line
	rows, columns := curve.Map.Dims()
	line, products := mat.Col(nil, 0, curve.Map), make([]float64, rows)
	for i, span := range b.margin.Spans {
		values := span.Weights[:b.Degree+1]
		floats.AddScaled(products[span.First:][:len(values)], weights[i]*floats.Dot(values, line[span.First:][:len(values)]), values)
	}
	shape := spline.Shape{Map: mat.NewDense(rows, columns-1, nil), Penalties: [][]float64{curve.Penalties[0][1:]}}
	for j := range columns - 1 {
		column := mat.Col(nil, j+1, curve.Map)
		floats.AddScaled(column, -floats.Dot(products, column)/floats.Dot(products, line), line)
		shape.Map.SetCol(j, column)
	}
	return shape
}
