package baselines

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"farebench/internal/longtest"
)

// Buyers arrive one by one, and choose among the open fares and not flying by multinomial logit.
func TestEMRecoversAChoiceModel(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	truth := []float64{1, 0.7, 0.4, 0.2, 0.05}
	r := rand.New(rand.NewPCG(1, 1))
	periods := make([]period, 400)
	for i := range periods {
		p := period{make([]float64, len(truth)), make([]float64, len(truth))}
		choices := append(make([]float64, len(truth)), 1)
		for j := i % len(truth); j < len(truth); j++ { // the favourite fares close first
			p.open[j], choices[j] = 1, truth[j]
		}
		choose := distuv.NewCategorical(choices, r)
		for range int(distuv.Poisson{Lambda: 300 + float64(i), Src: r}.Rand()) {
			if j := int(choose.Rand()); j < len(truth) {
				p.sales[j]++
			}
		}
		periods[i] = p
	}

	weights := preferenceWeights(periods, floats.Sum(truth)/(floats.Sum(truth)+1))
	for j, want := range truth {
		if math.Abs(weights[j]/want-1) > 0.04 {
			t.Errorf("fare %d has weight %.3f, want %v", j, weights[j], want)
		}
	}
	arrivals := 0.0
	for _, p := range periods {
		open := floats.Dot(p.open, weights)
		arrivals += floats.Sum(p.sales) * (open + 1) / open / float64(len(periods))
	}
	if math.Abs(arrivals/499.5-1) > 0.02 {
		t.Errorf("%.1f arrivals a period, want 499.5", arrivals)
	}
}
