package simulator

import (
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"farebench/internal/calendar"
	"farebench/pricing"
)

// A Market is a Spec with its curves drawn. It is safe for concurrent use.
type Market struct {
	spec     Spec
	buyers   [2]buyers
	ladder   pricing.Ladder
	weekdays [7]weekday
}

// New draws a market. It panics on a Spec with no services, horizon, fare or currency.
func New(spec Spec) *Market {
	if spec.Services < 1 || spec.Horizon < 1 || !(spec.Fare > 0) || !(spec.Currency > 0) {
		panic("simulator: a Spec needs services, a horizon, a fare and a currency; start from Tiny, Dense or Airline")
	}
	r := rand.New(rand.NewPCG(spec.Seed, 0))
	m := &Market{spec: spec, buyers: [2]buyers{drawBusiness(r, spec.Horizon), drawLeisure(r, spec.Horizon)}}
	m.weekdays = drawWeekdays(rand.New(rand.NewPCG(spec.Seed, 1)), spec.WeekdaySpread)
	for i, share := range []float64{spec.Business, 1 - spec.Business} {
		m.buyers[i].level = share * spec.PerFlight / float64(spec.Horizon) / m.meanOnFlight(&m.buyers[i])
	}
	for i, class := range "YBMUHQVWSTLK" {
		fare := 5*math.Round(spec.Fare*3.1*math.Pow(0.83, float64(i))/5) - 1
		m.ladder = append(m.ladder, pricing.Fare{Class: string(class), Price: max(fare, 1) * spec.Currency})
	}
	return m
}

// meanOnFlight averages over a year, so that the length of the history does not move the truth.
func (m *Market) meanOnFlight(b *buyers) float64 {
	sum, flights := 0.0, 0.0
	for departure := range int32(52 * 7) {
		if !m.flies(departure) {
			continue
		}
		for service := range m.spec.Services {
			sum += b.onFlight(departure, float64(m.minute(departure, service))/60) * m.weekdays[calendar.Weekday(departure)].volume
			flights++
		}
	}
	return sum / flights
}

func (m *Market) flies(departure int32) bool {
	return len(m.spec.Weekdays) == 0 || slices.Contains(m.spec.Weekdays, calendar.Weekday(departure))
}

// minute spreads the services from 06:30 to 20:30. Each is retimed by up to 40 minutes every 13 weeks.
func (m *Market) minute(departure int32, service int) int {
	slot := 13*60 + 30
	if m.spec.Services > 1 {
		slot = 6*60 + 30 + 5*(14*12*service/(m.spec.Services-1))
	}
	return slot + 20*((int(departure)/91*2+service*3)%5-2)
}

// Ladder is the market's twelve fares.
func (m *Market) Ladder() pricing.Ladder { return slices.Clone(m.ladder) }

// Cost is the true variable cost.
func (m *Market) Cost() pricing.VariableCost {
	return pricing.VariableCost{PerSeat: 0.1 * m.typicalFare(), Share: 0.08}
}

func (m *Market) typicalFare() float64 { return m.spec.Fare * m.spec.Currency }

// Demand is the true demand for a flight on one selling day, averaged over the shocks. The hour is 7.5 for 07:30.
func (m *Market) Demand(departure time.Time, hour float64, daysToDeparture int) Demand {
	day := calendar.Day(departure)
	return m.demand(m.onFlight(day, hour), day-int32(daysToDeparture), daysToDeparture)
}

func (m *Market) onFlight(departure int32, hour float64) [2]float64 {
	volume := m.weekdays[calendar.Weekday(departure)].volume
	return [2]float64{volume * m.buyers[0].onFlight(departure, hour), volume * m.buyers[1].onFlight(departure, hour)}
}

func (m *Market) demand(onFlight [2]float64, sold int32, daysToGo int) Demand {
	return m.demandUnder(m.conditionsOn(sold), onFlight, sold, daysToGo)
}

func (m *Market) demandUnder(c conditions, onFlight [2]float64, sold int32, daysToGo int) Demand {
	weekday := m.weekdays[calendar.Weekday(sold+int32(daysToGo))]
	volume := c.volume * weekday.onDay(daysToGo, m.spec.Horizon)
	d := Demand{fare: m.typicalFare(), shape: m.spec.Shape, cost: m.Cost()}
	var usual [2]float64 // a flatter curve moves bookings, and leaves the day's sensitivity as it was
	for i := range m.buyers {
		b := &m.buyers[i]
		usual[i] = onFlight[i] * b.byDaysToGo[min(max(daysToGo, 0), m.spec.Horizon-1)]
		d.volume[i] = volume * onFlight[i] * b.onDay(sold, daysToGo, c.flattening)
		d.slope[i] = -c.sensitivity / (weekday.willingness * b.margin * d.fare)
	}
	if !m.spec.Mixture {
		mean := (usual[0]*d.slope[0] + usual[1]*d.slope[1]) / (usual[0] + usual[1])
		d.slope = [2]float64{mean, mean}
	}
	return d
}
