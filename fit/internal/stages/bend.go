package stages

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/design"
	"farebench/fit/internal/equation"
	"farebench/fit/internal/solver"
	"farebench/fit/internal/spline"
)

// A bend lets the slope of log demand differ between pieces of the price range.
type bend struct {
	// edges are the ends of the pieces, rising. The first and last piece run on beyond theirs.
	edges     []float64
	reference float64
	// weights are each piece's share in the slope of a straight line through the curve (Yitzhaki 1996).
	// A bend that averages zero with them leaves that slope to the term "price".
	weights []float64
	basis   *Basis // a hat function on each edge
}

const (
	// defaultPieces is the number of pieces of a bend when --price-knots is not given. Up to fewFares prices are
	// themselves its edges.
	defaultPieces, fewFares = equation.MaxPieces - 2, 4
	// changeRank is the number of components in which a bend can change towards departure.
	changeRank = 6
)

// newBend returns nil where demand is to be exponential.
func (f *frame) newBend(p *prices) *bend {
	var edges []float64
	switch asked := f.settings.PriceKnots; {
	case asked > 0:
		edges = p.edgesByBookings(asked)
		if knots := len(edges) - 2; knots < asked {
			f.notices = append(f.notices, fmt.Sprintf("The bookings have too few different prices for %d price knots, so there are %d.", asked, knots))
		}
	// Within a row of many days a high price tends to fall and a low one to rise, which would look like a bend.
	case !f.settings.Exponential && !f.followsPaper() && !f.MostlyIntervals():
		edges = p.edgesByRatio()
	}
	if len(edges) < 3 {
		return nil
	}
	b := &bend{edges: edges, reference: f.Reference, weights: make([]float64, len(edges)-1)}
	margin := &design.Margin{Axis: p.Axis, Size: len(edges), Width: 2, Spans: make([]spline.Span, len(p.Values))}
	for i, price := range p.Values {
		margin.Spans[i] = b.at(price)
		for piece := range b.weights {
			b.weights[piece] += p.Bookings[i] * (price - f.Reference) * b.Width(piece, price)
		}
	}
	floats.Scale(1/floats.Sum(b.weights), b.weights)
	b.basis = &Basis{Basis: spline.Basis{Degree: 1, Size: len(edges)}, Of: p.Variable, margin: margin}
	return b
}

// edgesByBookings gives each piece about the same number of bookings.
func (p *prices) edgesByBookings(knots int) []float64 {
	edges := []float64{p.From}
	for i := range knots {
		edges = append(edges, p.Quantile(float64(i+1)/float64(knots+1), p.Bookings))
	}
	return slices.Compact(append(edges, p.To))
}

// edgesByRatio cuts the prices that sold into pieces of equal ratio.
func (p *prices) edgesByRatio() []float64 {
	low, high := p.Quantile(0.002, p.Bookings), p.Quantile(0.998, p.Exposure)
	high = max(min(high, 1.5*p.Quantile(0.9999, p.Bookings)), low)
	within := slices.DeleteFunc(slices.Clone(p.Values), func(price float64) bool { return price < low || price > high })
	if len(within) <= fewFares {
		return within
	}
	edges := floats.LogSpan(make([]float64, defaultPieces+1), low, high)
	edges[0], edges[len(edges)-1] = low, high
	return edges
}

func (b *bend) Pieces() int { return len(b.edges) - 1 }

// at evaluates the hat functions.
func (b *bend) at(price float64) spline.Span {
	above, _ := slices.BinarySearch(b.edges, price)
	piece := min(max(above-1, 0), b.Pieces()-1)
	share := (price - b.edges[piece]) / (b.edges[piece+1] - b.edges[piece])
	return spline.Span{First: piece, Weights: [spline.Width]float64{1 - share, share}}
}

// Width is the part of the way from the reference price to a price that lies on a piece, in reference prices.
func (b *bend) Width(piece int, price float64) float64 {
	from, to := math.Inf(-1), math.Inf(1)
	if piece > 0 {
		from = b.edges[piece]
	}
	if piece < b.Pieces()-1 {
		to = b.edges[piece+1]
	}
	return (min(max(price, from), to) - min(max(b.reference, from), to)) / b.reference
}

// smoothBend is the number of components in a bend that only the instrument can show, since that moves the price smoothly.
// Finer ones would pick up how far each fare lies from the prices that are rounded to it.
const smoothBend = 2

// bendTerms are the bend, and its change towards departure. Each is a random walk of the slope from piece to piece.
func (f *frame) bendTerms(b *bend, components int) []Term {
	if b == nil {
		return nil
	}
	slopes := spline.Centred(spline.Basis{Degree: 1, Size: b.Pieces()}, b.weights, spline.Steps).Smoothest(components)
	terms := []Term{{Name: "bend in the price", Part: BendPart, Bases: []*Basis{b.basis}, shape: b.integral(slopes), pieceSlopes: slopes.Map}}
	if !f.Days.Varies() || f.settings.DoubleMonotone {
		return terms
	}
	// The change starts from the lowest piece. Close to departure low fares are seldom on offer, and a change that was
	// centred would make them steeper by as much as it makes the high fares flatter.
	_, columns := slopes.Map.Dims()
	atLowest := spline.Shape{Map: mat.NewDense(1, columns, nil), Penalties: slopes.Penalties}
	atLowest.Map.Scale(-1, slopes.Map.Slice(0, 1, 0, columns))
	anchored := spline.Shape{Map: mat.DenseCopyOf(slopes.Map), Penalties: slopes.Penalties}
	for piece := range b.Pieces() {
		floats.Add(anchored.Map.RawRowView(piece), atLowest.Map.RawRowView(0))
	}
	days := f.BasisFor(f.Days, SlopeRole)
	change := days.centred(f.Days.Bookings, spline.Steps).Smoothest(changeRank)
	return append(terms, Term{
		Name: "bend × " + f.Days.Name, Part: BendPart, Bases: []*Basis{days, b.basis}, shape: spline.Product(change, b.integral(anchored)),
		pieceSlopes: spline.Product(change, slopes).Map, meanSlopes: spline.Product(change, atLowest).Map,
	})
}

// integral takes a shape of the pieces' slopes to the shape of log demand at the edges.
func (b *bend) integral(slopes spline.Shape) spline.Shape {
	widths := mat.NewDense(len(b.edges), b.Pieces(), nil)
	for edge, price := range b.edges {
		for piece := range b.Pieces() {
			widths.Set(edge, piece, b.Width(piece, price))
		}
	}
	levels := spline.Shape{Map: new(mat.Dense), Penalties: slopes.Penalties}
	levels.Map.Mul(widths, slopes.Map)
	return levels
}

// usualBend is the prior standard deviation of the slope over the bookings' prices, as a share of the mean slope.
const usualBend = 0.15

// unseenVariance is the variance that a bend, which the data neither show nor rule out, adds to the slope at a typical price.
// It is the posterior mean square of the bend's smoothest component.
func (b *bend) unseenVariance(t *Term, evidence solver.Evidence, slope float64) float64 {
	spread := 0.0
	for piece, weight := range b.weights {
		spread += weight * t.pieceSlopes.At(piece, 0) * t.pieceSlopes.At(piece, 0)
	}
	variance := 1 / (evidence.FirstPrecision + spread/(usualBend*usualBend*slope*slope))
	mean := evidence.FirstScore * variance
	return spread * (mean*mean + variance)
}

// offeredUntil is, for each piece, the fewest days to departure at which prices below its top were on offer: on at least
// one row in a hundred, so that a stray one does not count.
func (f *frame) offeredUntil(p *prices) []float64 {
	pieces := p.Bend.Pieces()
	rows := make([]float64, f.Days.Axis.Size*pieces)
	for row, day := range f.Days.Axis.Index {
		above, _ := slices.BinarySearch(p.Bend.edges, f.Price[row]*(1+1e-9))
		rows[int(day)*pieces+min(max(above-1, 0), pieces-1)]++
	}
	until := slices.Repeat([]float64{f.Days.To}, pieces)
	for day, days := range f.Days.Values {
		upTo := floats.CumSum(make([]float64, pieces), rows[day*pieces:][:pieces])
		for piece, n := range upTo {
			if n > 0.01*upTo[pieces-1] {
				until[piece] = min(until[piece], days)
			}
		}
	}
	return until
}
