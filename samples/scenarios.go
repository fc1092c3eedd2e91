package samples

import "farebench/scenario"

// Scenarios are three to start from: a baseline, and one change for each of the two analysts.
func Scenarios() []scenario.Scenario {
	return []scenario.Scenario{
		{Name: "Base", Note: "A Thursday morning flight on a simulated business route.", Cells: map[string]string{
			scenario.Market: "AAA-BBB", scenario.DepartureDate: "2026-01-15", scenario.DepartureTime: "07:00",
			scenario.DaysToDeparture: "14", scenario.Bidprice: "20",
		}},
		{Name: "Tight flight", Note: "Seats are scarce, so each is worth more if kept.", Cells: map[string]string{scenario.Bidprice: "60"}},
		{Name: "Fuel up", Note: "Each seat sold costs 10 more.", Cells: map[string]string{scenario.Alpha0: "=base+10"}},
	}
}
