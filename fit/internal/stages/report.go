package stages

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/equation"
	"farebench/fit/internal/solver"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// evidence is what a fit shows, ready to be reported for each of its keys.
type evidence struct {
	*demandStage
	shared  model.Report
	windows []window
	// The fit again with no strength and no ξ, and with ξ alone. Each is nil where it would be the fit itself.
	oneStage, instrumentOnly *demandStage
}

// gatherEvidence refits the stage, so the solver's rows no longer belong to it afterwards.
// first may be a stage that the fit did not use.
func (s *demandStage) gatherEvidence(ctx context.Context, first *firstStage) (e *evidence, err error) {
	e = &evidence{demandStage: s, windows: s.windows(), shared: model.Report{
		Demand: s.summary(), Data: s.data(), Checks: s.checks(), Bent: s.has(bendPart),
		BidpriceFollowsSales: s.followsSales(s.Bidprice), PriceFollowsSales: s.followsSales(s.Price),
	}}
	r, curves := &e.shared, s.curves(s.design.ExpandCovariance(s.covariance))
	r.Effects = curves.effects("Demand", model.DemandFactor, factor)
	if s.turbulent() {
		r.Turbulence = s.turbulence(curves)
	}
	if s.advancePurchase != nil {
		r.AdvancePurchase = s.advancePurchase.Steps
	}
	if first != nil {
		free := &mat.SymDense{}
		free.ScaleSym(first.fit.Dispersion*first.inflation, first.fit.Inverse)
		r.FirstStage, r.InstrumentF = first.summary(free), first.f
		r.Effects = append(r.Effects, first.effects(free)...)
	}
	if p := s.process(); !p.None() {
		r.Strength = &model.StrengthSize{Lasting: math.Sqrt(p.Lasting * s.fit.Dispersion), Wandering: math.Sqrt(p.Wandering * s.fit.Dispersion), Memory: p.Memory}
		if e.oneStage, err = s.without(ctx, strengthPart, openingPart); err != nil {
			return nil, err
		}
	}
	if s.first != nil {
		e.instrumentOnly = cmp.Or(e.oneStage, s)
		if e.oneStage, err = e.instrumentOnly.without(ctx, controlPart); err != nil {
			return nil, err
		}
		r.Uncorrected, r.Correction = new(e.oneStage.summary()), s.correction
	}
	return e, nil
}

// without refits with some parts held at zero, and with the same smoothing.
func (s *demandStage) without(ctx context.Context, parts ...part) (*demandStage, error) {
	other := *s
	other.stage = new(*s.stage)
	for _, p := range parts {
		if other.pin(p); p == controlPart {
			other.first = nil
		}
	}
	if err := other.refit(ctx, solver.Rough); err != nil {
		return nil, err
	}
	other.covariance = &mat.SymDense{}
	other.covariance.ScaleSym(other.fit.Dispersion*s.inflation, other.fit.Inverse)
	return &other, nil
}

// reportFor is the report for the departure weekdays with these shares, or with nil for all.
func (e *evidence) reportFor(weekdayShares []float64) *model.Report {
	r := e.shared
	slopeOf := func(s *demandStage) model.Coefficient {
		if s == nil {
			return model.Coefficient{}
		}
		return s.estimate("mean slope", s.weekdaySlope(weekdayShares), 1/s.reference)
	}
	r.Demand.Slope, r.OneStageSlope, r.InstrumentSlope = slopeOf(e.demandStage), slopeOf(e.oneStage), slopeOf(e.instrumentOnly)
	if r.Uncorrected != nil {
		r.Uncorrected = new(*r.Uncorrected)
		r.Uncorrected.Slope = r.OneStageSlope
	}
	r.Effects = append(e.slopeEffects(weekdayShares), r.Effects...)
	for _, w := range e.windows {
		r.Curves = append(r.Curves, e.demandCurve(w, e.weekdaySlope(weekdayShares), weekdayShares))
	}
	return &r
}

// weekdaySlope is meanSlope for the departure weekdays with these shares.
func (s *demandStage) weekdaySlope(weekdayShares []float64) []float64 {
	slope := s.meanSlope()
	if weekdayShares != nil {
		for level, row := range s.slopeCoefficients(s.departureWeekday, nil) {
			floats.AddScaled(slope, weekdayShares[level], row)
		}
	}
	return slope
}

// table is the stage's column of Table 2, given the covariance of its free coefficients.
// Coefficients of prices are multiplied by perPrice.
func (s *stage) table(covariance *mat.SymDense, perPrice, logLikelihood float64) model.Stage {
	table := model.Stage{DegreesOfFreedom: floats.Sum(s.fit.DegreesOfFreedom), Dispersion: s.fit.Dispersion}
	table.AIC = 2*table.DegreesOfFreedom - 2*logLikelihood
	table.BIC = math.Log(float64(s.Days))*table.DegreesOfFreedom - 2*logLikelihood
	for i, t := range s.terms {
		from, to := s.design.Free(i)
		if t.part == strengthPart || s.problem.Ridge[from] >= pinned {
			continue
		}
		if t.smooth() {
			table.Smooths = append(table.Smooths, model.Smooth{Name: t.name, DegreesOfFreedom: floats.Sum(s.fit.DegreesOfFreedom[from:to])})
			continue
		}
		for column := from; column < to; column++ {
			name, scale := t.name, perPrice
			if t.part == volumePart {
				scale = 1
			}
			if t.bases != nil {
				name = fmt.Sprintf("%s = %s", name, t.bases[0].of.Levels[column-from+1])
			}
			table.Coefficients = append(table.Coefficients, model.Coefficient{
				Name: name, Estimate: scale * s.fit.Coefficients[column], StandardError: scale * math.Sqrt(covariance.At(column, column)),
			})
		}
	}
	return table
}

func (s *firstStage) summary(covariance *mat.SymDense) *model.Stage {
	n := float64(s.Rows())
	table := s.table(covariance, 1, -(n*math.Log(2*math.Pi*s.fit.Dispersion)+n-floats.Sum(s.fit.DegreesOfFreedom))/2)
	if s.inLevels {
		table.Coefficients[0].Estimate++
	} else {
		table.Coefficients[0].Estimate += math.Log(s.reference)
	}
	return &table
}

// summary must follow the stage's own fit.
func (s *demandStage) summary() model.Stage {
	table := s.table(s.covariance, 1/s.reference, s.solver.LogLikelihood())
	table.Slope = s.estimate("mean slope", s.meanSlope(), 1/s.reference)
	return table
}

// estimate evaluates a row that multiplies the free coefficients.
func (s *demandStage) estimate(name string, row []float64, scale float64) model.Coefficient {
	return model.Coefficient{
		Name:          name,
		Estimate:      scale * floats.Dot(row, s.fit.Coefficients),
		StandardError: scale * math.Sqrt(floats.Dot(row, product(s.covariance, row))),
	}
}

func (s *demandStage) data() model.Data {
	data := model.Data{Ranges: []model.Range{{Name: "price", Axis: model.PriceAxis, From: s.prices.From, To: s.prices.To}}}
	bidprice := model.Range{Name: "bidprice", Axis: model.PriceAxis, From: math.Inf(1), To: math.Inf(-1)}
	for _, x := range s.Bidprice {
		if x < bidprice.From {
			bidprice.From = x
		}
		if x > bidprice.To {
			bidprice.To = x
		}
	}
	if bidprice.From <= bidprice.To {
		data.Ranges = append(data.Ranges, bidprice)
	}
	for _, v := range s.variables {
		if v.Kind == equation.DaysToDeparture || v.Kind == equation.Hour || v.Kind == equation.Covariate {
			data.Ranges = append(data.Ranges, model.Range{Name: v.Name, Axis: v.chartAxis(), From: v.From, To: v.To})
		}
	}
	if s.departureDate != nil {
		data.FirstDeparture, data.LastDeparture = calendar.Date(int32(s.departureDate.From)), calendar.Date(int32(s.departureDate.To))
		data.FirstSale, data.LastSale = calendar.Date(int32(s.sellingDate.From)), calendar.Date(int32(s.sellingDate.To))
		data.WeeklySpread = s.weeklySpread()
	}
	return data
}

// weeklySpread is how far whole selling weeks stray from the fit beyond chance, by the method of moments.
func (s *demandStage) weeklySpread() float64 {
	weeks := s.sellingDate.axis.Size/7 + 1
	sold, fitted := make([]float64, weeks), make([]float64, weeks)
	for row, day := range s.sellingDate.axis.Index {
		sold[day/7] += s.Bookings[row]
		fitted[day/7] += s.solver.Fitted[row]
	}
	missed := floats.Distance(sold, fitted, 2)
	return math.Sqrt(max(missed*missed-s.fit.Dispersion*s.sold, 0) / floats.Dot(fitted, fitted))
}
