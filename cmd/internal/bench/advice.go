//go:build unix

package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/pricing"
	"farebench/samples/simulator"
)

// A quarter is 13 weeks of departures that go on sale after a market's history has ended.
type quarter struct {
	*simulator.Market
	spec        simulator.Spec
	first, last time.Time
}

// A takings is what one seller made of the quarters, net of the variable cost.
type takings struct{ airline, advised, truth, forecast float64 }

// advice fits two years of an airline's own sales, and then sells a quarter by what the departures command says each
// morning. The same buyers come to the airline's own seller, and to a seller who knows the true demand, each flight's
// strength included.
func (b *bench) advice() error {
	for _, seats := range []int{80, 130} {
		var sum takings
		worst := 0.0
		seeds := min(b.seeds, 4)
		for seed := range seeds {
			spec := simulator.Airline(uint64(seed + 1))
			spec.Weekdays, spec.Services, spec.Seats, spec.Transfer = nil, 2, seats, 0
			q := quarter{Market: simulator.New(spec), spec: spec, first: spec.First.AddDate(0, 0, 7*spec.Weeks+spec.Horizon)}
			q.last = q.first.AddDate(0, 0, 13*7-1)
			t, err := b.sellQuarter(q)
			if err != nil {
				return err
			}
			sum = takings{sum.airline + t.airline, sum.advised + t.advised, sum.truth + t.truth, sum.forecast + t.forecast}
			worst = max(worst, math.Abs(t.forecast/t.advised-1))
		}
		what, miss := fmt.Sprintf("%d seats, %d seeds: ", seats, seeds), sum.forecast/sum.advised-1
		b.report(what+"own seller", fmt.Sprintf("%.1f%% of its revenue", 100*sum.advised/sum.airline), "over 100%", sum.advised > sum.airline)
		b.report(what+"true demand", fmt.Sprintf("%.1f%% of its revenue", 100*sum.advised/sum.truth), "at least 98%", sum.advised >= 0.98*sum.truth)
		b.report(what+"forecast", fmt.Sprintf("%+.1f%% of what sold; the worst seed %.1f%%", 100*miss, 100*worst), "each within 5%", worst <= 0.05)
	}
	return nil
}

func (b *bench) sellQuarter(q quarter) (t takings, err error) {
	var ladder bytes.Buffer
	ladder.WriteString("class,fare\n")
	for _, fare := range q.Ladder() {
		fmt.Fprintf(&ladder, "%s,%v\n", fare.Class, fare.Price)
	}
	if err := os.WriteFile(b.path("ladder.csv"), ladder.Bytes(), 0o666); err != nil {
		return t, err
	}
	if err := writeBookings(b.path("history.csv"), q.History()); err != nil {
		return t, err
	}
	if _, err := b.run(b.workbench, "fit", b.path("history.csv"), "-o", b.path("quarter.model")); err != nil {
		return t, err
	}
	airline := q.Departing(q.first, q.last, nil)
	t.airline, t.truth = q.netRevenue(airline), q.netRevenue(q.Departing(q.first, q.last, q.knowingSeller))

	sales := q.OpenSales(q.first, q.last)
	var unsold []simulator.Day
	for row, days := range airline.DaysToDeparture {
		if int(days) == q.spec.Horizon-1 {
			unsold = append(unsold, simulator.Day{Departure: calendar.Date(airline.Departure[row]), Hour: float64(airline.Minute[row]) / 60, SeatsLeft: q.spec.Seats})
		}
	}
	total, err := b.askAbout(q, "impact", sales.Today(), unsold)
	if err != nil {
		return t, err
	}
	if t.forecast, err = strconv.ParseFloat(total[0]["revenue"], 64); err != nil {
		return t, err
	}
	for !sales.Done() {
		policy, err := b.todaysAdvice(q, sales)
		if err != nil {
			return t, err
		}
		sales.Sell(policy)
	}
	t.advised = q.netRevenue(sales.Table())
	return t, nil
}

// todaysAdvice gives the departures command this morning's seats and the sales so far. The airline's own bidprice is
// left out, since the advice takes the place of its seller.
func (b *bench) todaysAdvice(q quarter, sales *simulator.Sales) (simulator.Policy, error) {
	open, sold := sales.OnSale(), *sales.Table()
	if len(open) == 0 {
		return nil, nil
	}
	var files []string
	if sold.Bidprice, sold.Uncounted = slices.Repeat([]float64{math.NaN()}, sold.Rows()), nil; sold.Rows() > 0 {
		files = append(files, b.path("sold.csv"))
		if err := writeBookings(files[0], &sold); err != nil {
			return nil, err
		}
	}
	rows, err := b.askAbout(q, "departures", sales.Today(), open, files...)
	prices := map[[2]string]float64{}
	for _, row := range rows {
		prices[[2]string{row["flight"], row["departure_date"]}], _ = strconv.ParseFloat(row["advised_price"], 64) // empty is closed
	}
	return func(d simulator.Day) float64 { return prices[[2]string{d.Flight, d.Departure.Format(time.DateOnly)}] }, err
}

// askAbout runs a command on a schedule of flights.
func (b *bench) askAbout(q quarter, command string, today time.Time, flights []simulator.Day, files ...string) ([]map[string]string, error) {
	var schedule bytes.Buffer
	schedule.WriteString("market,flight,departure_date,departure_time,seats_left\n")
	for _, f := range flights {
		departs := f.Departure.Add(time.Duration(math.Round(60*f.Hour)) * time.Minute)
		fmt.Fprintf(&schedule, "%s,%s,%s,%d\n", q.spec.Name, f.Flight, departs.Format("2006-01-02,15:04"), f.SeatsLeft)
	}
	if err := os.WriteFile(b.path("schedule.csv"), schedule.Bytes(), 0o666); err != nil {
		return nil, err
	}
	args := []string{command, b.path("quarter.model"), b.path("ladder.csv"), b.path("schedule.csv"), "--today", today.Format(time.DateOnly), "--format", "csv"}
	if _, err := b.runInto(b.path("answer.csv"), b.workbench, append(args, files...)...); err != nil {
		return nil, err
	}
	return readRecords(b.path("answer.csv"))
}

// knowingSeller offers the best fare for the true demand, at the exact value of the seats left.
func (q quarter) knowingSeller(d simulator.Day) float64 {
	var days []pricing.Demand
	for left := d.DaysToDeparture; left >= 0; left-- {
		days = append(days, q.Demand(d.Departure, d.Hour, left).Curve(d.Strength))
	}
	ladder := q.Ladder()
	bidprice := pricing.SeatValues(days, q.Cost(), ladder, d.SeatsLeft)[d.SeatsLeft].Bidprice
	return ladder[max(ladder.OfferOn(float64(d.DaysToDeparture), pricing.BestMargin, days[0], q.Cost(), bidprice), 0)].Price
}

func (q quarter) netRevenue(t *bookings.Table) (net float64) {
	for row, price := range t.Price {
		net += t.Bookings[row] * q.Cost().Revenue(price)
	}
	return net
}

func writeBookings(path string, t *bookings.Table) error {
	var text bytes.Buffer
	if err := simulator.WriteCSV(&text, t); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o666)
}
