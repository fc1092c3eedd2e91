// Package report gathers the evidence behind a fitted segment: tables, charts, checks and findings.
package report

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/equation"
	"farebench/fit/internal/stages"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// Evidence is what a fit shows, ready to be reported for each of its keys.
type Evidence struct {
	fit     *stages.Demand
	shared  model.Report
	windows []window
	// The fit again with no strength and no ξ, and with ξ alone. Each is nil where it would be the fit itself.
	oneStage, instrumentOnly *stages.Demand
}

// Gather refits the stage, so the solver's rows no longer belong to it afterwards.
// first may be a stage that the fit did not use.
func Gather(ctx context.Context, s *stages.Demand, first *stages.First) (e *Evidence, err error) {
	e = &Evidence{fit: s, windows: windowsOf(s), shared: model.Report{
		Demand: demandTable(s), Data: dataOf(s), Checks: checksOf(s), Bent: s.Has(stages.BendPart),
		BidpriceFollowsSales: s.FollowsSales(s.Bidprice), PriceFollowsSales: s.FollowsSales(s.Price),
	}}
	r, curves := &e.shared, newCurves(s.Stage, s.Design.ExpandCovariance(s.Covariance))
	r.Effects = curves.effects("Demand", model.DemandFactor, factor)
	if s.Turbulent() {
		r.Turbulence = turbulenceFactors(s, curves)
	}
	if s.AdvancePurchase != nil {
		r.AdvancePurchase = s.AdvancePurchase.Steps
	}
	if first != nil {
		free := &mat.SymDense{}
		free.ScaleSym(first.Fit.Dispersion*first.Inflation, first.Fit.Inverse)
		r.FirstStage, r.InstrumentF = firstTable(first, free), first.F
		r.Effects = append(r.Effects, firstEffects(first, free)...)
	}
	if p := s.Process(); !p.None() {
		r.Strength = &model.StrengthSize{Lasting: math.Sqrt(p.Lasting * s.Fit.Dispersion), Wandering: math.Sqrt(p.Wandering * s.Fit.Dispersion), Memory: p.Memory}
		if e.oneStage, err = s.Without(ctx, stages.StrengthPart, stages.OpeningPart); err != nil {
			return nil, err
		}
	}
	if s.First != nil {
		e.instrumentOnly = cmp.Or(e.oneStage, s)
		if e.oneStage, err = e.instrumentOnly.Without(ctx, stages.ControlPart); err != nil {
			return nil, err
		}
		r.Uncorrected, r.Correction = new(demandTable(e.oneStage)), s.Correction
	}
	return e, nil
}

// For is the report on one of the fit's keys, given that key's equation and entry.
func (e *Evidence) For(entry model.Entry, fitted *equation.Equation) *model.Report {
	r, weekdayShares := e.shared, e.fit.WeekdayShares(entry.Key)
	r.Elasticity = elasticity(e.fit, fitted, e.fit.FlightsOf(entry.Key), entry.Bookings)
	slopeOf := func(s *stages.Demand) model.Coefficient {
		if s == nil {
			return model.Coefficient{}
		}
		return s.Estimate("mean slope", s.WeekdaySlope(weekdayShares), 1/s.Reference)
	}
	r.Demand.Slope, r.OneStageSlope, r.InstrumentSlope = slopeOf(e.fit), slopeOf(e.oneStage), slopeOf(e.instrumentOnly)
	if r.Uncorrected != nil {
		r.Uncorrected = new(*r.Uncorrected)
		r.Uncorrected.Slope = r.OneStageSlope
	}
	r.Effects = append(slopeEffects(e.fit, weekdayShares), r.Effects...)
	for _, w := range e.windows {
		r.Curves = append(r.Curves, demandCurve(e.fit, w, e.fit.WeekdaySlope(weekdayShares), weekdayShares))
	}
	return &r
}

// tableOf is the stage's column of Table 2, given the covariance of its free coefficients.
// Coefficients of prices are multiplied by perPrice.
func tableOf(s *stages.Stage, covariance *mat.SymDense, perPrice, logLikelihood float64) model.Stage {
	table := model.Stage{DegreesOfFreedom: floats.Sum(s.Fit.DegreesOfFreedom), Dispersion: s.Fit.Dispersion}
	table.AIC = 2*table.DegreesOfFreedom - 2*logLikelihood
	table.BIC = math.Log(float64(s.SellingDays))*table.DegreesOfFreedom - 2*logLikelihood
	for i, t := range s.Terms {
		from, to := s.Design.Free(i)
		if t.Part == stages.StrengthPart || s.Problem.Ridge[from] >= stages.Pinned {
			continue
		}
		if t.Smooth() {
			table.Smooths = append(table.Smooths, model.Smooth{Name: t.Name, DegreesOfFreedom: floats.Sum(s.Fit.DegreesOfFreedom[from:to])})
			continue
		}
		for column := from; column < to; column++ {
			name, scale := t.Name, perPrice
			if t.Part == stages.VolumePart {
				scale = 1
			}
			if t.Bases != nil {
				name = fmt.Sprintf("%s = %s", name, t.Bases[0].Of.Levels[column-from+1])
			}
			table.Coefficients = append(table.Coefficients, model.Coefficient{
				Name: name, Estimate: scale * s.Fit.Coefficients[column], StandardError: scale * math.Sqrt(covariance.At(column, column)),
			})
		}
	}
	return table
}

func firstTable(s *stages.First, covariance *mat.SymDense) *model.Stage {
	n := float64(s.Rows())
	table := tableOf(s.Stage, covariance, 1, -(n*math.Log(2*math.Pi*s.Fit.Dispersion)+n-floats.Sum(s.Fit.DegreesOfFreedom))/2)
	if s.InLevels {
		table.Coefficients[0].Estimate++
	} else {
		table.Coefficients[0].Estimate += math.Log(s.Reference)
	}
	return &table
}

// demandTable must follow the stage's own fit.
func demandTable(s *stages.Demand) model.Stage {
	table := tableOf(s.Stage, s.Covariance, 1/s.Reference, s.Solver.LogLikelihood())
	table.Slope = s.Estimate("mean slope", s.MeanSlope(), 1/s.Reference)
	return table
}

func dataOf(s *stages.Demand) model.Data {
	data := model.Data{Ranges: []model.Range{{Name: "price", Axis: model.PriceAxis, From: s.Prices.From, To: s.Prices.To}}}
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
	for _, v := range s.Variables {
		if v.Kind == equation.DaysToDeparture || v.Kind == equation.Hour || v.Kind == equation.Covariate {
			data.Ranges = append(data.Ranges, model.Range{Name: v.Name, Axis: chartAxis(v), From: v.From, To: v.To})
		}
	}
	data.Intervals = s.MostlyIntervals()
	if s.DepartureDate != nil {
		data.FirstDeparture, data.LastDeparture = calendar.Date(int32(s.DepartureDate.From)), calendar.Date(int32(s.DepartureDate.To))
		data.FirstSale, data.LastSale = calendar.Date(int32(s.SellingDate.From)), calendar.Date(int32(s.SellingDate.To))
		data.WeeklySpread = weeklySpread(s)
	}
	return data
}

// weeklySpread is how far whole selling weeks stray from the fit beyond chance, by the method of moments.
func weeklySpread(s *stages.Demand) float64 {
	weeks := s.SellingDate.Axis.Size/7 + 1
	sold, fitted := make([]float64, weeks), make([]float64, weeks)
	for row, day := range s.SellingDate.Axis.Index {
		sold[day/7] += s.Bookings[row]
		fitted[day/7] += s.Solver.Fitted[row]
	}
	missed := floats.Distance(sold, fitted, 2)
	return math.Sqrt(max(missed*missed-s.Fit.Dispersion*s.Sold, 0) / floats.Dot(fitted, fitted))
}
