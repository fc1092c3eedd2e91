package samples_test

import (
	"testing"

	"farebench/internal/calendar"
	"farebench/internal/schedule"
	"farebench/samples"
)

func TestTheOpenFlightsStandOnToday(t *testing.T) {
	t.Parallel()
	flights, err := schedule.FromBookings(samples.OpenFlights(samples.Today()), calendar.Day(samples.Today()))
	if err != nil || len(flights.List) != 16*21 {
		t.Fatalf("got %v, %v, want 16 flights a day for three weeks", flights, err)
	}
	for _, f := range flights.List {
		if f.Age != 0 || f.Booked() == 0 || f.Booked()+f.SeatsLeft > f.Capacity {
			t.Fatalf("%s has %v bookings, and %+v", f, f.Booked(), *f)
		}
	}
}
