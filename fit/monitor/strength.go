package monitor

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"farebench/fit/internal/design"
	"farebench/fit/internal/lanes"
	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
	"farebench/fit/internal/strength"
)

// Where the model has flight strength, the bidprice follows each flight's sales and is not a valid instrument. The
// ratios then come from a Poisson regression with the model's demand as its exposure and the model's own strength filter.
// A flight's rows from before the window only tell the filter how strong it is. Two further columns stand for what the
// filter cannot see: the price at which a flight's rows begin, and the part of the price that follows the day's shock.

// A regression is that fit's rows and columns.
type regression struct {
	segment *segment
	rows    []row
	counts  solver.Counts
	flights *design.Axis
	effect  *strength.Effect
	// controls are the further columns. They average zero, and the first ratio is at their mean.
	controls [][]float64
}

func newRegression(s *segment) *regression {
	// The rows come flight by flight, so a stable sort puts each flight's earlier rows first.
	rows := slices.Concat(s.earlier, s.rows)
	slices.SortStableFunc(rows, func(a, b row) int { return int(a.flight - b.flight) })
	g := &regression{segment: s, rows: rows, flights: &design.Axis{Size: s.flights}}
	days := &design.Axis{}
	for i := range rows {
		r := &rows[i]
		g.counts.Y, g.counts.Exposure = append(g.counts.Y, r.bookings), append(g.counts.Exposure, r.expected)
		g.flights.Index, days.Index = append(g.flights.Index, r.flight), append(days.Index, int32(r.daysToGo))
		days.Size = max(days.Size, int(r.daysToGo)+1)
	}
	g.effect = strength.NewEffect(strength.NewFlights(g.flights.Index, days, 1, g.counts.Y, lanes.Runner{}))
	g.controls = [][]float64{g.openingColumn(), g.column(func(r *row) float64 { return r.usualZ - r.z })}
	return g
}

// column is zero on the rows from before the window.
func (g *regression) column(value func(r *row) float64) []float64 {
	values := make([]float64, len(g.rows))
	for i := range g.rows {
		if !g.rows[i].earlier {
			values[i] = value(&g.rows[i])
		}
	}
	return values
}

// openingColumn is each flight's first z, less the mean of the flights that begin as far from departure.
func (g *regression) openingColumn() []float64 {
	var sums, counts [bands]float64
	first := make([]*row, g.flights.Size)
	for i := range g.rows {
		if r := &g.rows[i]; first[r.flight] == nil {
			first[r.flight] = r
			sums[r.band()], counts[r.band()] = sums[r.band()]+r.z, counts[r.band()]+1
		}
	}
	values := make([]float64, len(g.rows))
	for i := range g.rows {
		opening := first[g.rows[i].flight]
		values[i] = opening.z - sums[opening.band()]/counts[opening.band()]
	}
	return values
}

// controlRidge is a standard normal prior on each further column's coefficient, and levelRidge keeps a cell with no
// booking finite.
const controlRidge, levelRidge = 1, 1e-3

// fit has the given columns first. It returns their coefficients and covariance, and the log of the mean factor that
// the further columns put on demand.
func (g *regression) fit(ctx context.Context, columns ...[]float64) (coefficients []float64, covariance *mat.SymDense, logMean float64, err error) {
	if len(g.segment.earlier) > 0 {
		// The earlier rows have their own level, or a change that began before the window would be mistaken for weak
		// flights.
		level := make([]float64, len(g.rows))
		for i := range g.rows {
			level[i] = indicator(g.rows[i].earlier)
		}
		columns = append(slices.Clip(columns), level)
	}
	var terms []design.Term
	for _, column := range slices.Concat(columns, g.controls) {
		terms = append(terms, design.Term{By: column, Map: spline.Constant().Map})
	}
	d := design.New(len(g.rows), terms, []*design.Axis{g.flights}, lanes.Runner{})
	problem := &solver.Problem{
		Design: d, Effect: g.effect.Known(d, g.segment.process), Observations: float64(len(g.rows)),
		Ridge: slices.Concat(slices.Repeat([]float64{levelRidge}, len(columns)), slices.Repeat([]float64{controlRidge}, len(g.controls))),
	}
	fit, err := solver.NewPoisson(g.counts, make([]float64, len(g.rows))).Continue(ctx, problem, &solver.Fit{Dispersion: g.segment.dispersion}, solver.Converged)
	if err != nil {
		return nil, nil, 0, err
	}
	factors, inWindow := make([]float64, len(g.rows)), g.column(func(*row) float64 { return 1 })
	for k, control := range g.controls {
		floats.AddScaled(factors, fit.Coefficients[len(columns)+k], control)
	}
	for i, x := range factors {
		factors[i] = math.Exp(x)
	}
	covariance = new(mat.SymDense)
	covariance.ScaleSym(g.segment.dispersion, fit.Inverse)
	return fit.Coefficients, covariance, math.Log(stat.Mean(factors, inWindow)), nil
}

// withStrength is segment.withoutStrength for a model with flight strength.
func (s *segment) withStrength(ctx context.Context, obstacle string) (measured, error) {
	g, m := newRegression(s), measured{obstacle: obstacle}
	z := g.column(func(r *row) float64 { return r.z })
	if obstacle == "" {
		columns := [][]float64{z}
		for cell := range uint8(cells) {
			if slices.ContainsFunc(s.rows, func(r row) bool { return r.cell == cell }) {
				columns = append(columns, g.column(func(r *row) float64 { return indicator(r.cell == cell) }))
			}
		}
		coefficients, covariance, _, err := g.fit(ctx, columns...)
		if err != nil || !(covariance.At(0, 0) < 1) {
			m.obstacle = pricesVaryTooLittle
		} else {
			m.delta, m.ofDelta = max(coefficients[0], -1), covariance.At(0, 0)
		}
	}
	columns := [][]float64{g.column(func(*row) float64 { return 1 })}
	if m.obstacle == "" {
		columns = append(columns, z)
	}
	coefficients, covariance, logMean, err := g.fit(ctx, columns...)
	if err != nil {
		m.level = math.Inf(1)
		return m, ctx.Err()
	}
	// The variance of a root is at least that of a Poisson count's, which also holds where nothing sold.
	m.level = math.Exp(coefficients[0] + logMean)
	m.ofRootLevel = max(m.level*min(covariance.At(0, 0), 1), s.dispersion/floats.Dot(columns[0], g.counts.Exposure)) / 4
	return m, nil
}

func indicator(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}
