package schedule

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/model"
	"farebench/internal/fitnotes"
	"farebench/internal/numfmt"
	"farebench/internal/schedule/seats"
	"farebench/pricing"
	"farebench/scenario"
)

// GainDefinition says in one line what Departure.Gain is.
const GainDefinition = "Gain: today's extra revenue at the advised price, less costs and bidprice."

// Results are a sheet's scenarios, applied to flights. They never change, so any number of goroutines can read them.
type Results struct {
	Sheet   *scenario.Sheet
	Flights *Flights

	byScenario [][]*Departure // each in the order of Flights.List
}

// A Departure is one flight under one scenario.
type Departure struct {
	*Flight
	Scenario int
	// Err is why there is no advice. If the baseline has advice for the flight, the sales are then the baseline's.
	Err error
	// Covered is false for a flight outside the scenario's limits, which is priced as in the baseline.
	Covered bool

	// Strength is today's demand as a multiple of that of flights like it, from the flight's own bookings so far.
	Strength float64
	// Bidprice is the larger of SeatValue and the flight's own, Flight.Bidprice, as the scenario changes it.
	SeatValue, Bidprice float64
	OptimalPrice        float64
	// Class and Fare are what the fare rule offers. With no ladder they are empty and NaN; closed, "closed" and NaN.
	Class string
	Fare  float64
	Advice
	// Unreliable marks a flight whose segment has a bad verdict. Such flights come after all others.
	Unreliable bool
	// Untried marks an advised price far outside those that the data hold so many days before departure.
	Untried  bool
	Warnings []string // in a few words each, the gravest first

	Outlook

	question question
	strength model.Strength
	entry    int // of the flight's segment in its model
}

// An Outlook is a departure's sales from today on.
type Outlook struct {
	// Sales are those if the advice is followed every day.
	Sales         Sales
	SellOutChance float64
	// Held are the sales in this scenario at the baseline's prices. Base are the baseline's own.
	Held, Base Sales

	seatsFreed                     float64 // as in Total
	heldAtBaseCosts                float64 // the net revenue of Held
	limits, heldLimits, baseLimits limits  // of Sales, Held and Base
	noise                          seats.Noise
}

// Advice is what to offer today.
type Advice struct {
	// Advised is the price to offer: the fare or, with no ladder, the optimal price. It is the current price when that
	// earns as much, and NaN for a flight that should be closed or is sold out.
	Advised      float64
	AdvisedClass string // the lowest class to leave open, or "closed"; empty with no ladder
	// Gain is as GainDefinition says. It is never negative, and NaN when the current price is not known.
	Gain float64
}

// ClosedClass stands for the class of a flight that is not on sale.
const ClosedClass = "closed"

// Sales are expected bookings and their revenue.
type Sales struct {
	Bookings, Gross float64
	Net             float64 // of the variable cost
}

// under gives the same bookings with other costs. It is wrong for fares that have their own net revenue.
func (s Sales) under(cost pricing.VariableCost) Sales {
	return Sales{s.Bookings, s.Gross, (1-cost.Share)*s.Gross - cost.PerSeat*s.Bookings}
}

func (s Sales) plus(other Sales) Sales {
	return Sales{s.Bookings + other.Bookings, s.Gross + other.Gross, s.Net + other.Net}
}

func (s Sales) minus(other Sales) Sales {
	return Sales{s.Bookings - other.Bookings, s.Gross - other.Gross, s.Net - other.Net}
}

// limits are the changes in sales, at the same prices, with the price response at the steep and the flat end of its interval.
type limits [2]Sales

// Load is the share of the flight's capacity that will have sold at departure.
func (d *Departure) Load() float64 { return d.passengers(d.Sales) / d.Capacity }

func (d *Departure) passengers(s Sales) float64 { return d.Capacity - max(d.SeatsLeft, 0) + s.Bookings }

// Warning is the error, or else the warnings, as one text.
func (d *Departure) Warning() string {
	if d.Err != nil {
		return d.Err.Error()
	}
	return strings.Join(d.Warnings, "; ")
}

// Departures lists scenario i's flights in the order of Flights.List. Treat it as read-only.
func (r *Results) Departures(i int) []*Departure { return r.byScenario[i] }

// Worklist lists scenario i's flights with the most to gain first. Unreliable ones follow, and then those with no advice.
func (r *Results) Worklist(i int) []*Departure {
	return slices.SortedStableFunc(slices.Values(r.byScenario[i]), CompareGain)
}

// CompareGain is the order of the Worklist.
func CompareGain(a, b *Departure) int {
	rank := func(d *Departure) int {
		switch {
		case d.Err != nil:
			return 3
		case d.SoldOut():
			return 2
		case d.Unreliable:
			return 1
		}
		return 0
	}
	return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b.Gain, a.Gain))
}

// Notices say what to know before using the results, as sentences. They leave out the fit's own: see FitNotices.
func (r *Results) Notices() []string {
	notices, base := slices.Clone(r.Flights.Notices), r.byScenario[r.Sheet.Baseline()]
	some := func(departures []*Departure, are func(*Departure) bool, sentence func(count string, first *Departure) string) {
		if found := slices.DeleteFunc(slices.Clone(departures), func(d *Departure) bool { return !are(d) }); len(found) > 0 {
			notices = append(notices, sentence(numfmt.Fixed(float64(len(found)), 0)+" of "+numfmt.Count(len(departures), "flight"), found[0]))
		}
	}
	some(base, func(d *Departure) bool { return d.Err != nil }, func(count string, first *Departure) string {
		return fmt.Sprintf("No price for %s, so the totals leave those out. The first is %s: %v", count, first.Flight, first.Err)
	})
	some(base, func(d *Departure) bool { return d.Unreliable }, func(count string, _ *Departure) string {
		return "The fit is unreliable for " + count + ". Those are listed last, and count in the totals. Set no price from them."
	})
	some(base, func(d *Departure) bool { return d.Err == nil && math.IsNaN(d.Sales.Bookings) }, func(count string, _ *Departure) string {
		return "The table of sensitivities gives no demand for " + count + ". Those have no gain, no seat value and no totals. Add a demand column."
	})
	some(base, func(d *Departure) bool { return d.Untried }, func(count string, _ *Departure) string {
		return "The advice is untried for " + count + ": the data hold no such price so many days out. Try it on a few flights first."
	})
	some(base, func(d *Departure) bool { return math.IsNaN(d.SeatsLeft) && !r.Flights.Timetable }, func(count string, _ *Departure) string {
		return "The seats left are not known for " + count + ", so their seats are taken as unlimited. Give a seats_left column."
	})
	some(base, func(d *Departure) bool { return d.Err == nil && d.question.firstDay < d.DaysToDeparture }, func(count string, first *Departure) string {
		return fmt.Sprintf("The model knows only the last %s before departure. No earlier sales are counted, which concerns %s.",
			numfmt.Count(first.question.firstDay, "day"), count)
	})
	for i, departures := range r.byScenario {
		name := r.Sheet.Name(i)
		some(departures, func(d *Departure) bool { return d.Err != nil && d.Base != Sales{} }, func(count string, first *Departure) string {
			return fmt.Sprintf("%s has no price for %s, so those count as in the baseline. The first is %s: %v", name, count, first.Flight, first.Err)
		})
		if len(departures) > 0 && !slices.ContainsFunc(departures, func(d *Departure) bool { return d.Covered }) {
			notices = append(notices, fmt.Sprintf("%s is limited to %s, and none of these flights is.", name, r.Sheet.Scope(i)))
		}
		notices = append(notices, repricingLoses(name, Sum(departures))...)
	}
	return notices
}

// repricingLoses explains a scenario that earns less at its own prices than at the baseline's.
func repricingLoses(name string, t Total) []string {
	const slight = 0.005 // of the revenue
	loss := -t.Bridge.Repricing
	less := fmt.Sprintf("%s earns %s less when repriced than with prices held", name, numfmt.Fixed(loss, 0))
	switch {
	case !(loss >= 1):
	case t.SeatsFreed > 0:
		return []string{fmt.Sprintf("%s, but frees seats for connecting passengers. At the flights' own bidprices those seats are worth %s, "+
			"which the revenue leaves out.", less, numfmt.Fixed(t.SeatsFreed, 0))}
	case loss < slight*t.Held.Net:
		return []string{less + ". This small difference is within the error of the forecast, so both choices are equally good."}
	}
	return nil
}

// FitNotices are what the fits said of the segments that priced the flights.
func (r *Results) FitNotices() (notices []string) {
	var models []*model.Model
	entries := map[*model.Model][]int{}
	for _, departures := range r.byScenario {
		for _, d := range departures {
			if m := d.question.model; d.Err == nil {
				if entries[m] == nil {
					models = append(models, m)
				}
				entries[m] = append(entries[m], d.entry)
			}
		}
	}
	for _, m := range models {
		slices.Sort(entries[m])
		notices = append(notices, fitnotes.Of(m, slices.Compact(entries[m]))...)
	}
	return notices
}
