package simulator

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// networkBidprice is the bidprice of a flight without seats. It is zero on about one day in fifteen, and a quarter of
// the typical fare on average.
func (m *Market) networkBidprice(transfer float64) float64 {
	above := max(transfer+1.5, 0)
	return math.Round(m.spec.Fare*(0.09*above+0.035*above*above)) * m.spec.Currency
}

// usualPrice is the fare nearest to a mark-up that rises towards departure, plus most of the bidprice.
// It knows nothing of the hour, the weekday or the season.
func (m *Market) usualPrice(daysToGo int, bidprice, logNudge float64) float64 {
	markUp := 0.5 + (0.15+0.6*m.spec.Business)/(1+float64(m.markUpDay(daysToGo))/10)
	wanted := (markUp*m.typicalFare() + 0.9*bidprice) * math.Exp(logNudge)
	for i, fare := range m.ladder[:len(m.ladder)-1] {
		if wanted*wanted >= fare.Price*m.ladder[i+1].Price {
			return fare.Price
		}
	}
	return m.ladder[len(m.ladder)-1].Price
}

// markUpDay is the day whose mark-up applies: the next advance purchase day, if the Spec has any.
func (m *Market) markUpDay(daysToGo int) int {
	if len(m.spec.AdvancePurchase) == 0 {
		return daysToGo
	}
	next := 0
	for _, day := range m.spec.AdvancePurchase {
		if day <= daysToGo {
			next = max(next, day)
		}
	}
	return next
}

// bidpriceScale is the rise in bidprice that cuts transfer demand to 1/e. The seller assumes the same of local demand.
func (m *Market) bidpriceScale() float64 { return 0.65 * m.typicalFare() }

// transfersToCome is the transfer demand of the last days before departure, at a bidprice of zero.
func (m *Market) transfersToCome(days int) float64 {
	return m.spec.Transfer * float64(m.spec.Seats) * math.Sqrt(float64(days)/float64(m.spec.Horizon))
}

// A forecast is what the seller believes of one flight's local demand. It knows the market's calm curves, and learns
// the flight's strength, and any change in the market, only from the flight's sales.
type forecast struct {
	daily            []Demand  // by days to departure
	toCome           []float64 // from each of those days on, at a bidprice of zero
	foreseen         float64   // the strength that is expected before sales open
	booked, expected float64   // so far
}

func (m *Market) newForecast(departure int32, onFlight [2]float64, foreseen float64) forecast {
	f := forecast{daily: make([]Demand, m.spec.Horizon), toCome: make([]float64, m.spec.Horizon), foreseen: foreseen}
	sum := 0.0
	for t := range f.daily {
		f.daily[t] = m.demandUnder(calm, onFlight, departure-int32(t), t)
		sum += f.daily[t].Bookings(m.usualPrice(t, 0, 0))
		f.toCome[t] = sum
	}
	return f
}

func (f *forecast) observe(daysToGo int, price, booked float64) {
	f.booked += booked
	f.expected += f.foreseen * f.daily[daysToGo].Bookings(price)
}

// seatBidprice is the mean, over the forecast's error, of the bidprice at which the demand to come just fills the seats
// left. With demand D at a bidprice of zero that is scale × max(0, ln(D/seats)), and ln D is taken to be normal.
func (m *Market) seatBidprice(f *forecast, daysToGo, seatsLeft int, transferLevel float64) float64 {
	weight := 10 * m.spec.Reaction / float64(m.spec.Seats)
	strength := f.foreseen * (1 + weight*f.booked) / (1 + weight*f.expected)
	demand := strength*f.toCome[daysToGo] + transferLevel*m.transfersToCome(daysToGo+1)
	const forecastError = 0.25
	excess := math.Log(demand / float64(seatsLeft))
	sd := math.Sqrt(forecastError*forecastError + 1/(demand+1))
	mean := excess*distuv.UnitNormal.CDF(excess/sd) + sd*distuv.UnitNormal.Prob(excess/sd)
	return math.Round(max(mean, 0)*m.bidpriceScale()/m.spec.Currency) * m.spec.Currency
}
