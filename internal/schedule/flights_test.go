package schedule_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/internal/schedule"
)

var june1 = time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)

func describe(flights *schedule.Flights) string {
	var lines []string
	for _, f := range flights.List {
		lines = append(lines, fmt.Sprintf("%s: %d days, %v seats, price %v, bidprice %v, %v booked", f, f.DaysToDeparture, f.SeatsLeft, f.Price, f.Bidprice, f.Booked()))
	}
	return strings.Join(lines, "\n")
}

func TestOpenFlightsOfBookings(t *testing.T) {
	t.Parallel()
	set, err := bookings.ReadFrom(t.Context(), "b.csv", strings.NewReader(`market,flight,departure_date,departure_time,booking_date,price,bookings,bidprice,seats_left
A-B,1,2026-06-10,07:00,2026-06-02,300,5,90,14
A-B,1,2026-06-10,07:00,2026-06-01,200,4,40,18
A-B,1,2026-06-10,07:30,2026-05-31,100,2,20,20
A-B,1,2026-05-31,07:00,2026-05-30,100,2,20,20
A-B,1,2026-06-01,07:00,2026-05-20,150,1,25,9
A-B,2,2026-06-10,09:00,2026-05-31,100,3,20,3
A-B,2,2026-06-10,09:00,2026-06-01,,0,,0
A-B,3,2026-06-10,11:00,2026-06-02,100,0,20,50
A-B,4,2026-06-11,07:00,2026-06-01,110,0,0,30
A-B,4,2026-06-11,19:00,2026-06-01,120,0,0,31
`), bookings.Options{})
	must(t, err)
	flights, err := schedule.FromBookings(set, calendar.Day(june1))
	must(t, err)
	want := `A-B 1, Mon 1 Jun: 0 days, 9 seats, price 150, bidprice 25, 1 booked
A-B 1, Wed 10 Jun: 9 days, 18 seats, price 200, bidprice 40, 2 booked
A-B 2, Wed 10 Jun: 9 days, 0 seats, price NaN, bidprice NaN, 3 booked
A-B 4, Thu 11 Jun: 10 days, 30 seats, price 110, bidprice 0, 0 booked
A-B 4, Thu 11 Jun: 10 days, 31 seats, price 120, bidprice 0, 0 booked`
	if got := describe(flights); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if last, err := schedule.LastSellingDay(set); err != nil || last != calendar.Day(june1)+1 {
		t.Errorf("the last selling day is %v: %v", calendar.Date(last), err)
	}
}

func TestSchedules(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"Origin,Dest,Flight No,Dep Date,Seats available,Current fare\nBOS,SAN,411,2026-06-24,29,359\nBOS,SAN,411,2026-05-24,0,359": "BOS-SAN 411, Wed 24 Jun: 23 days, 29 seats, price 359, bidprice NaN, 0 booked",
		"flight,date,capacity,booked,bid price\n7,2026-06-03,150,140,80":                                                           "7, Wed 3 Jun: 2 days, 10 seats, price NaN, bidprice 80, 0 booked",
		"flight;departure_date;snapshot date;seats;price\n7;03.06.2026;01.06.2026;5;99,50\n8;03.06.2026;02.06.2026;5;99,50":        "7, Wed 3 Jun: 2 days, 5 seats, price 99.5, bidprice NaN, 0 booked",

		"flight,departure_date,booking_date,seats_left,price\n7,2026-06-03,2026-05-01,9,99\n7,2026-06-03,2026-05-08,5,99": "",
		"flight,departure_date,seats_left,price,bookings\n7,2026-06-03,9,99,2":                                            "",
		"market,departure_date,bidprice\nA-B,2026-06-03,20":                                                               "",
		"class,fare\nY,300": "",
	} {
		file := scheduleFile(t, text)
		if file.IsSchedule() != (want != "") {
			t.Errorf("IsSchedule is %v for\n%s", file.IsSchedule(), text)
		} else if want != "" {
			flights, err := file.Read(t.Context(), nil, june1)
			must(t, err)
			if got := describe(flights); got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		}
	}
}

func TestTheTodayOfASchedule(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]string{
		"flight,departure_date,days_to_departure,seats_left\n7,2020-06-03,5,9\n8,2020-06-03,2,9": "2020-06-01",
		"flight,departure_date,seats_left\n7,2020-06-09,9\n8,2020-06-03,9":                       "2020-06-03",
	} {
		flights, err := scheduleFile(t, text).Read(t.Context(), nil, time.Time{})
		must(t, err)
		if got := calendar.Date(flights.Today).Format(time.DateOnly); got != want || len(flights.List) != 2 {
			t.Errorf("today is %s, with %s, for\n%s", got, flights, text)
		}
	}
}

func TestAScheduleGivesEachFlightItsOwnInputs(t *testing.T) {
	t.Parallel()
	a := small()
	book, date := a.book(t, fuel), a.today.AddDate(0, 0, 9).Format(time.DateOnly)
	file := scheduleFile(t, "market,flight,departure_date,seats_left,alpha0,alpha1,flight_strength\nAAA-BBB,A,"+date+",500,20,0,1\nAAA-BBB,B,"+date+",500,20,0,1.5\n")
	flights, err := file.Read(t.Context(), book.Inputs(), a.today)
	must(t, err)
	r := price(t, book, flights)
	usual, strong := named(r, 1, "A"), named(r, 1, "B")
	near(t, "the cost per booking", (usual.Sales.Gross-usual.Sales.Net)/usual.Sales.Bookings, 30, 1e-9)
	near(t, "the strong flight's bookings", strong.Sales.Bookings/usual.Sales.Bookings, 1.5, 1e-6)
	near(t, "its strength", strong.Strength, 1.5, 0)
}
