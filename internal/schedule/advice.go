package schedule

import (
	"math"
	"slices"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/safetext"
	"farebench/internal/schedule/seats"
	"farebench/pricing"
	"farebench/scenario"
)

// staleAfter is the age in days from which a flight's latest row gets a warning.
const staleAfter = 7

func newDeparture(f *Flight, i int) *Departure {
	unknown := math.NaN()
	return &Departure{
		Flight: f, Scenario: i, Strength: unknown, SeatValue: unknown, Bidprice: unknown, OptimalPrice: unknown, Fare: unknown,
		Advice: Advice{Advised: unknown, Gain: unknown}, Outlook: Outlook{SellOutChance: unknown},
	}
}

// today turns the answer to the last call of ask into today's result for the departure, as the sheet would give it.
func (a *asker) today(d *Departure) (*scenario.Result, error) {
	r := &a.result
	if !d.SoldOut() { // a full flight has no bidprice
		r.Reprice(d.Bidprice, d.strength.On(float64(d.DaysToDeparture)))
	}
	return r, r.Err
}

// advise fills in today's price, and what it gains.
func (w *worker) advise(d *Departure) error {
	r, err := w.today(d)
	if err != nil {
		return err
	}
	d.Strength = d.strength.On(float64(d.DaysToDeparture))
	if own := r.Value(scenario.Strength); own.Known {
		d.Strength = own.Number // a schedule may give one
	}
	d.entry, _ = r.Model().Find(r.Forecast.Flight) // it has been found before
	if d.SoldOut() {
		d.SeatValue, d.Bidprice, d.Gain, d.Warnings = math.NaN(), math.NaN(), 0, []string{"sold out"}
		return nil
	}
	d.OptimalPrice, d.Advised = r.Optimum.Price, r.Optimum.Price
	switch {
	case len(r.Ladder) == 0:
	case r.Offer == pricing.Closed:
		d.Class, d.Advised = ClosedClass, math.NaN()
	default:
		d.Class, d.Fare, d.Advised = r.Ladder[r.Offer].Class, r.Ladder[r.Offer].Price, r.Ladder[r.Offer].Price
	}
	d.AdvisedClass, d.Gain = d.Class, d.gainAt(r, d.Advised)
	if at := fareAt(r.Ladder, d.Price); d.Gain <= 0 && !d.Closed && (at < 0 || r.Ladder[at].OnSale(float64(d.DaysToDeparture))) {
		d.Advised, d.AdvisedClass = d.Price, d.classAt(r.Ladder, d.Price)
	}
	d.Gain = max(d.Gain, 0)
	d.warn(r)
	if unknown := math.NaN(); !r.Demand.HasVolume() {
		d.Sales, d.SeatValue, d.SellOutChance = Sales{unknown, unknown, unknown}, unknown, unknown
		d.Held, d.Warnings = d.Sales, append(d.Warnings, "no demand in the table")
	}
	return nil
}

// gainAt is what a price earns today over the current one. A price of NaN closes the flight.
//
// The bidprice stands for all that a seat can earn later, so this is also the gain by departure, if later days are
// priced well. Holding today's price to departure would be the wrong comparison: it makes every early flight look
// mispriced, since its price should rise later.
func (d *Departure) gainAt(r *scenario.Result, price float64) float64 {
	if math.IsNaN(d.Price) && !d.Closed {
		return math.NaN()
	}
	margin := func(price float64) float64 {
		if math.IsNaN(price) {
			return 0
		}
		net := r.Cost.Revenue(price)
		if at := fareAt(r.Ladder, price); at >= 0 {
			price, net = r.Ladder[at].Price, r.Ladder[at].NetRevenue(r.Cost)
		}
		return seats.Sold(r.Demand.Bookings(price), d.seats()) * (net - r.Bidprice)
	}
	return margin(price) - margin(d.Price)
}

// samePrice allows for a price that was rounded to the cent.
func samePrice(a, b float64) bool { return math.Abs(a-b) <= min(0.005, 1e-4*a) }

// fareAt is the place in a ladder of the fare with a price, or -1.
func fareAt(ladder pricing.Ladder, price float64) int {
	return slices.IndexFunc(ladder, func(f pricing.Fare) bool { return samePrice(f.Price, price) })
}

// classAt is the lowest class to leave open so that nothing sells below a price, or the top class for a higher price.
func (f *Flight) classAt(ladder pricing.Ladder, price float64) (class string) {
	for i, fare := range ladder.On(float64(f.DaysToDeparture)) {
		if i == 0 || fare.Price > price || samePrice(fare.Price, price) {
			class = fare.Class
		}
	}
	return class
}

func (d *Departure) warn(r *scenario.Result) {
	d.Unreliable = slices.ContainsFunc(r.Forecast.Caveats, func(c model.Caveat) bool {
		return c.Kind == model.UnreliableFit || c.Kind == model.NoPriceResponse
	})
	for _, warning := range r.Warnings() {
		if warning.Kind != scenario.UntriedPrice { // judged below, since the advice can be another price than the result's
			d.Warnings = append(d.Warnings, warning.String())
		}
	}
	lowest, highest := r.TriedPrices()
	if d.Untried = d.Advised < lowest || d.Advised > highest; d.Untried {
		d.Warnings = slices.Insert(d.Warnings, 0, scenario.Warning{Kind: scenario.UntriedPrice}.String())
	}
	if math.IsNaN(d.SeatsLeft) && d.Bidprice == 0 {
		d.Warnings = append(d.Warnings, "assumes a flight that will not fill")
	}
	if d.Market == "" && len(r.Model().Inputs.Markets) > 1 {
		d.Warnings = append(d.Warnings, "no market, so priced as "+safetext.Line(r.Forecast.Flight.Market))
	}
	if d.Age > staleAfter {
		d.Warnings = append(d.Warnings, "latest row is "+numfmt.Count(d.Age, "day")+" old")
	}
}
