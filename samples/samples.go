// Package samples holds the sample that Farebench opens with: five simulated markets, their model and their ladders.
// Nothing in it comes from a real airline.
package samples

import (
	_ "embed" // for the model
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/pricing"
	"farebench/samples/internal/network"
	"farebench/samples/simulator"
)

const modelName = "sample.model"

//go:embed sample.model
var modelFile []byte

// Model is the sample's model. Opening it reads only its index.
func Model() (*model.Model, error) {
	return model.Decode(modelName, modelFile)
}

// Ladders are the fares of the sample's markets.
func Ladders() pricing.Ladders {
	var ladders pricing.Ladders
	for _, spec := range append(network.Calm(), network.Turbulent()) {
		ladders = append(ladders, pricing.MarketLadder{Market: spec.Name, Ladder: simulator.New(spec).Ladder()})
	}
	return ladders
}

// Bookings simulates anew the history from which a market of the sample was fitted, and gives that fit's settings.
// Any other name, the empty one included, gives the four calm markets.
func Bookings(market string) (*bookings.Set, model.Settings) {
	if turbulent := network.Turbulent(); strings.EqualFold(market, turbulent.Name) {
		return network.Histories(turbulent), model.Settings{Turbulence: true}
	}
	specs := network.Calm()
	if i := slices.IndexFunc(specs, func(s simulator.Spec) bool { return strings.EqualFold(s.Name, market) }); i >= 0 {
		specs = specs[i : i+1]
	}
	return network.Histories(specs...), model.Settings{}
}
