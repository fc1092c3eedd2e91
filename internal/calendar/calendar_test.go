package calendar

import (
	"testing"
	"time"
)

func TestDayNumbersAgreeWithTheTimePackage(t *testing.T) {
	zone := time.FixedZone("far east", 13*60*60)
	for offset := range 800 {
		date := time.Date(1969, 1, 1+offset, 0, 30, 0, 0, zone)
		day := Day(date)
		if got, want := Date(day).Format(time.DateOnly), date.Format(time.DateOnly); got != want {
			t.Fatalf("%s came back as %s", want, got)
		}
		if Weekday(day) != date.Weekday() {
			t.Fatalf("%s is a %s, not a %s", date, date.Weekday(), Weekday(day))
		}
	}
}
