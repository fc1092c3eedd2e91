package schedule_test

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/longtest"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/samples/simulator"
)

// The simulator's buyers come in parties, and a flight's strength shows only as it sells. Seats run out.
func TestTheForecastIsWhatTheAdviceThenSells(t *testing.T) {
	longtest.Simulation(t)
	t.Parallel()
	spec := simulator.Airline(1)
	spec.Weekdays, spec.Weeks, spec.Services, spec.Horizon, spec.PerFlight, spec.Seats, spec.Transfer = nil, 52, 8, 14, 36, 30, 0
	a := newAirline(model.Settings{}, spec)
	book, market, first := a.book(t), a.markets[0], a.today.AddDate(0, 0, spec.Horizon)
	sales := market.OpenSales(first, first.AddDate(0, 0, 90))
	var forecast, sold float64
	for !sales.Done() {
		text := "market,flight,departure_date,departure_time,seats_left\n"
		for _, d := range sales.OnSale() {
			text += fmt.Sprintf("%s,%s,%s,%s,%d\n", spec.Name, d.Flight, d.Departure.Format(time.DateOnly), numfmt.Clock(d.Hour), d.SeatsLeft)
		}
		flights, err := scheduleFile(t, text).Read(t.Context(), book.Inputs(), sales.Today())
		must(t, err)
		if soFar := *sales.Table(); soFar.Rows() > 0 {
			soFar.Bidprice = slices.Repeat([]float64{math.NaN()}, soFar.Rows()) // the advice takes the place of the airline's seller
			booked, err := schedule.FromBookings(&bookings.Set{Markets: []*bookings.Table{&soFar}}, calendar.Day(sales.Today()))
			must(t, err)
			flights.AddSales(booked)
		}
		type flight struct {
			number    string
			departure int32
		}
		advised := map[flight]float64{}
		for _, d := range price(t, book, flights).Departures(0) {
			if advised[flight{d.Number, d.Departure}] = d.Advised; d.DaysToDeparture == spec.Horizon-1 {
				forecast += d.Sales.Gross
			}
		}
		sales.Sell(func(d simulator.Day) float64 { return advised[flight{d.Flight, calendar.Day(d.Departure)}] })
	}
	for row, price := range sales.Table().Price {
		sold += price * sales.Table().Bookings[row]
	}
	t.Logf("the forecast is %+.1f%% of what sold", 100*(forecast/sold-1))
	near(t, "the forecast", forecast, sold, 0.04*sold)
}
