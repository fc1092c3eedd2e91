package stages

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"farebench/fit/internal/equation"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// report gathers the evidence. first may be a stage that the fit did not use; covariance is of the basis coefficients.
func (s *demandStage) report(ctx context.Context, first *firstStage, covariance *mat.SymDense) (*model.Report, error) {
	r := &model.Report{Demand: s.summary(), Data: s.data(), Checks: s.checks()}
	curves := s.curves(covariance)
	r.Effects = append(s.slopeEffects(curves), curves.effects("Demand", model.DemandFactor)...)
	if s.turbulent() {
		r.Turbulence = s.turbulence(curves)
	}
	if first != nil {
		free := &mat.SymDense{}
		free.ScaleSym(first.fit.Dispersion*first.inflation, first.fit.Inverse)
		r.FirstStage, r.InstrumentF = first.summary(free), first.strength
		r.Effects = append(r.Effects, first.curves(first.design.ExpandCovariance(free)).effects("Usual price", model.PriceFactor)...)
	}
	if s.first != nil {
		plain, err := s.withoutCorrection(ctx)
		if err != nil {
			return nil, err
		}
		r.Uncorrected = new(plain.summary())
	}
	return r, nil
}

// table is the stage's column of Table 2, given the covariance of its free coefficients.
// Coefficients of prices are multiplied by perPrice.
func (s *stage) table(covariance *mat.SymDense, perPrice float64) model.Stage {
	table := model.Stage{DegreesOfFreedom: floats.Sum(s.fit.DegreesOfFreedom), Dispersion: s.fit.Dispersion}
	table.AIC = 2*table.DegreesOfFreedom - 2*s.fit.LogLikelihood
	table.BIC = math.Log(float64(s.Days))*table.DegreesOfFreedom - 2*s.fit.LogLikelihood
	for i, t := range s.terms {
		from, to := s.design.Free(i)
		if t.smooth() {
			if t.piece <= 1 {
				table.Smooths = append(table.Smooths, model.Smooth{Name: t.name})
			}
			table.Smooths[len(table.Smooths)-1].DegreesOfFreedom += floats.Sum(s.fit.DegreesOfFreedom[from:to])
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
	table := s.table(covariance, 1)
	table.Coefficients[0].Estimate += math.Log(s.reference)
	return &table
}

func (s *demandStage) summary() model.Stage {
	table := s.table(s.covariance, 1/s.reference)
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
		fitted[day/7] += s.fit.Fitted[row]
	}
	missed := floats.Distance(sold, fitted, 2)
	return math.Sqrt(max(missed*missed-s.fit.Dispersion*s.sold, 0) / floats.Dot(fitted, fitted))
}
