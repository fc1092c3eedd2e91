package export

import (
	"slices"

	"farebench/scenario"
)

var (
	needInterval = []string{scenario.OptimalPriceLow, scenario.OptimalPriceHigh}
	needVolume   = []string{
		scenario.Demand, scenario.ExpectedRevenue, scenario.ExpectedMargin, scenario.FareDemand, scenario.FareMargin,
		scenario.BestFareMargin, scenario.OwnPriceDemand, scenario.OwnPriceMargin, scenario.OwnPriceLoss,
	}
)

// lacks reports whether a scenario has no such result whatever its inputs: it has no price, or its table of
// sensitivities gives no interval or no demand. The cell then stays empty.
func (c *scenarioColumn) lacks(result string) bool {
	return c.Err != nil || !c.Forecast.HasInterval() && slices.Contains(needInterval, result) ||
		!c.Demand.HasVolume() && slices.Contains(needVolume, result)
}

// withVolume is the column for the workings, which need some volume to choose a fare. Any volume chooses the same one.
func (c *scenarioColumn) withVolume() *scenarioColumn {
	if c.Err != nil || c.Demand.HasVolume() {
		return c
	}
	r, unit := *c.Result, *c
	r.Forecast.Demand, unit.Result = *r.Forecast.Demand.OrUnitVolume(), &r
	volume := (1 + r.Value(scenario.DemandAdjustment).Number) * r.Value(scenario.Strength).Number
	r.Demand = r.Forecast.Demand.Adjusted(1+r.Value(scenario.Sensitivity).Number, volume)
	return &unit
}
