package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/safetext"
	"farebench/pricing"
)

// The names of the inputs that do not come from a model's own columns.
const (
	Market           = "market"
	DepartureDate    = "departure_date"
	DepartureTime    = "departure_time"
	DaysToDeparture  = "days_to_departure"
	BookingDate      = "booking_date"
	Bidprice         = "bidprice"
	SeatsLeft        = "seats_left"
	Strength         = "flight_strength"
	Alpha0           = "alpha0"
	Alpha1           = "alpha1"
	Sensitivity      = "sensitivity"
	DemandAdjustment = "demand_adjustment"
	OwnPrice         = "own_price"
	Rule             = "rule"
)

// An Input is a field that a scenario can set.
type Input struct {
	Field
	// Header is the bookings column behind a covariate or a factor. Name differs from it where a built-in name is the same.
	Header        string
	Step, BigStep float64
	Min, Max      float64
	Choices       []string // of a Label

	slot     int
	from, to float64 // a covariate's range in the data
}

// Each input has a slot in a row of values, whether the model shows it or not.
const (
	marketSlot = iota
	departureSlot
	daysSlot
	sellingSlot
	hourSlot
	bidpriceSlot
	seatsSlot
	strengthSlot
	alpha0Slot
	alpha1Slot
	sensitivitySlot
	demandSlot
	ownPriceSlot
	ruleSlot
	covariateSlots // then the factors
)

const (
	mostDays    = 3650
	mostMoney   = 1e12
	lastDay     = 84_005 // 31 December 2199
	flightGroup = "Flight"
)

// builtInInputs declares the inputs for a currency in which a usual price is scale.
func builtInInputs(markets []string, scale float64) []*Input {
	decimals, step := numfmt.Decimals(scale), numfmt.Step(scale/100)
	money := func(slot int, name, label string, least float64, help string) *Input {
		return &Input{Field: Field{Name: name, Label: label, Help: help, Unit: Money, Decimals: decimals},
			Step: step, BigStep: numfmt.Tidy(10 * step), Min: least, Max: mostMoney, slot: slot}
	}
	number := func(slot int, name, label string, unit Unit, step, bigStep, least, most float64, help string) *Input {
		in := &Input{Field: Field{Name: name, Label: label, Help: help, Unit: unit}, Step: step, BigStep: bigStep, Min: least, Max: most, slot: slot}
		if unit == Share || unit == Adjustment {
			in.Decimals = 1
		}
		return in
	}
	strength := number(strengthSlot, Strength, "Flight strength", Quantity, 0.05, 0.25, 0.001, 1000, "This flight's demand as a multiple of the usual. 1.3 is 30% more.")
	strength.Decimals = 2
	return slices.Concat(
		grouped(flightGroup,
			choice(marketSlot, Market, "Market", markets, "The origin and destination, in that direction."),
			number(departureSlot, DepartureDate, "Departure", Date, 1, 7, 0, lastDay, "The date of departure. It sets the weekday and the season."),
			number(hourSlot, DepartureTime, "Time", Clock, 0.25, 1, 0, 24-1.0/60, "The time of departure."),
			number(daysSlot, DaysToDeparture, "Days to go", Count, 1, 7, 0, mostDays, "Days from the sale to departure."),
			number(sellingSlot, BookingDate, "Selling date", Date, 1, 7, 0, lastDay, "The date of the sale: the departure less the days to go.")),
		grouped("Steering",
			money(bidpriceSlot, Bidprice, "Bidprice", 0, "What the seat is worth if kept for a later sale."),
			number(seatsSlot, SeatsLeft, "Seats left", Count, 1, 10, 0, 2000, "Seats still to sell. Their value is the bidprice, if none is set or known.")),
		grouped("Pricing",
			money(alpha0Slot, Alpha0, "Cost per seat α0", -mostMoney, "What each passenger costs, whatever the fare: fuel, catering, charges."),
			number(alpha1Slot, Alpha1, "Cost share α1", Share, 0.005, 0.05, -1, 0.99, "The share of the fare that goes in commission, card fees and tax."),
			number(sensitivitySlot, Sensitivity, "Sensitivity", Adjustment, 0.01, 0.1, -0.99, 9, "A steeper or flatter price slope. Demand at the pivot price stays the same."),
			number(demandSlot, DemandAdjustment, "Demand adjustment", Adjustment, 0.01, 0.1, -0.99, 9, "More or fewer bookings at every price, and so more or less value in a seat."),
			money(ownPriceSlot, OwnPrice, "Own price", 0, "A price of your own, to see what it gives away against the optimal one."),
			choice(ruleSlot, Rule, "Fare rule", []string{pricing.NextHighest.String(), pricing.BestMargin.String()},
				"Offer the next fare at or above the optimal price, or the one that earns most."),
			strength))
}

func choice(slot int, name, label string, choices []string, help string) *Input {
	return &Input{Field: Field{Name: name, Label: label, Help: help, Unit: Label}, Step: 1, BigStep: 10, Choices: choices, slot: slot}
}

func grouped(group string, inputs ...*Input) []*Input {
	for _, in := range inputs {
		in.Group = group
	}
	return inputs
}

// declareInputs lists the inputs that a model's data support, in the order of the sheet.
func declareInputs(data model.Inputs, scale float64) []*Input {
	inputs := builtInInputs(data.Markets, scale)
	taken := map[string]bool{sellingDateAlias: true}
	for _, in := range inputs {
		taken[in.Name] = true
	}
	for _, f := range slices.Concat(declareOutputs(scale), declareSeatOutputs(scale)) {
		taken[f.Name] = true
	}
	own := modelInputs(data)
	for _, in := range own {
		for in.Name = plainName(in.Header); taken[in.Name] || in.Name == ""; {
			in.Name = "data_" + in.Name
			in.Label = safetext.Line(in.Header) + " (data)"
		}
		taken[in.Name] = true
	}
	inputs = slices.Insert(inputs, slices.IndexFunc(inputs, func(in *Input) bool { return in.Group != flightGroup }), grouped(flightGroup, own...)...)
	missingInputs := map[int]bool{
		marketSlot: len(data.Markets) == 0, departureSlot: !data.Departure, hourSlot: !data.Hour,
		daysSlot: !data.DaysToDeparture, strengthSlot: !data.DaysToDeparture, sellingSlot: !data.Departure || !data.DaysToDeparture,
	}
	for _, in := range inputs {
		in.of = func(r *Result) Value { return r.inputs[in.slot] }
	}
	return slices.DeleteFunc(inputs, func(in *Input) bool { return missingInputs[in.slot] })
}

func modelInputs(data model.Inputs) (inputs []*Input) {
	cases := map[string]string{"ocov": "Cases at origin", "dcov": "Cases at destination"}
	for i, c := range data.Covariates {
		step := numfmt.Step((c.To - c.From) / 100)
		in := &Input{Header: c.Name, Step: step, BigStep: numfmt.Tidy(10 * step), Min: -1e15, Max: 1e15, slot: covariateSlots + i, from: c.From, to: c.To}
		in.Field = Field{Label: cmp.Or(cases[c.Name], safetext.Line(c.Name)), Unit: Quantity, Decimals: numfmt.DecimalsFor(step, 1)}
		if cases[c.Name] != "" {
			in.Min = min(c.From, 0)
		}
		in.Help = fmt.Sprintf("The column %s of the bookings, which ran from %s to %s.", safetext.Line(c.Name), in.Format(Number(c.From)), in.Format(Number(c.To)))
		inputs = append(inputs, in)
	}
	for i, f := range data.Factors {
		label := safetext.Line(f.Name)
		in := choice(covariateSlots+len(data.Covariates)+i, "", label, f.Levels, fmt.Sprintf("The column %s of the bookings.", label))
		in.Header = f.Name
		inputs = append(inputs, in)
	}
	return inputs
}

const (
	sellingDateAlias = "selling_date" // BookingDate, as the sheet calls it
	strengthAlias    = "strength"     // Strength, unless the bookings have a column of this name
)

// plainName turns "Fuel price (USD)" into fuel_price_usd.
func plainName(header string) string {
	words := strings.FieldsFunc(strings.ToLower(header), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return strings.Join(words, "_")
}

// whole reports whether the input moves only in whole days, seats or minutes.
func (in *Input) whole() bool { return in.Unit == Count || in.Unit == Date || in.Unit == Clock }
