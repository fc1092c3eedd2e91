package monitor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// takePricesAsGiven makes each price its own usual price, as a model with one stage does.
func takePricesAsGiven(rows []row) {
	for i := range rows {
		rows[i].usualZ, rows[i].instrument = rows[i].z, rows[i].z
	}
}

// explainPrices finds the usual prices by a first stage on the recent rows, since pricing may have changed after the
// fit: log price on days to departure, the model's slope and the bidprice. It returns the bidprice's F statistic.
func explainPrices(rows []row) float64 {
	column := func(value func(r *row) float64) []float64 {
		values := make([]float64, len(rows))
		for i := range rows {
			values[i] = value(&rows[i])
		}
		return values
	}
	var others basis
	others.add(column(func(*row) float64 { return 1 }))
	others.add(column(func(r *row) float64 { return math.Log1p(float64(max(r.daysToGo, 0))) }))
	others.add(column(func(r *row) float64 { return math.Log(-r.slope) }))
	unexplained := column(func(r *row) float64 { return math.Log(max(r.price, -0.01/r.slope)) })
	others.removeFrom(unexplained)

	var bids basis
	if logs := logBidprices(rows); others.removeFrom(logs) {
		bids.add(logs)
	}
	byBidprice := slices.Clone(unexplained)
	bids.removeFrom(unexplained)
	floats.Sub(byBidprice, unexplained)

	for i := range rows {
		r := &rows[i]
		usual := r.price * math.Exp(-unexplained[i])
		r.usualZ = r.z + r.slope*(usual-r.price)
		r.instrument = r.slope * usual * (1 - math.Exp(-byBidprice[i]))
	}
	spare := len(rows) - len(others) - len(bids)
	if len(bids) == 0 || spare < 1 {
		return 0
	}
	return floats.Dot(byBidprice, byBidprice) / (floats.Dot(unexplained, unexplained) / float64(spare))
}

// logBidprices are shifted by the mean, since bidprices are often zero. The mean also replaces a missing one.
func logBidprices(rows []row) []float64 {
	sum, known := 0.0, 0.0
	for i := range rows {
		if bid := rows[i].bidprice; !math.IsNaN(bid) {
			sum, known = sum+max(bid, 0), known+1
		}
	}
	logs := make([]float64, len(rows))
	if sum == 0 {
		return logs
	}
	for i := range rows {
		if bid := rows[i].bidprice; math.IsNaN(bid) {
			logs[i] = math.Ln2
		} else {
			logs[i] = math.Log1p(max(bid, 0) * known / sum)
		}
	}
	return logs
}

// A basis is orthonormal columns, for least squares by Gram-Schmidt.
type basis [][]float64

// removeFrom replaces a column by its residual from the basis, and reports whether that is non-zero.
func (b basis) removeFrom(column []float64) bool {
	before := floats.Norm(column, 2)
	for _, unit := range b {
		floats.AddScaled(column, -floats.Dot(unit, column), unit)
	}
	return floats.Norm(column, 2) > 1e-8*before
}

func (b *basis) add(column []float64) {
	if b.removeFrom(column) {
		floats.Scale(1/floats.Norm(column, 2), column)
		*b = append(*b, column)
	}
}
