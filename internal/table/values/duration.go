package values

import (
	"math"
	"regexp"
	"strconv"
	"sync"
)

var intervalText = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^([-+]?[0-9]{1,9})(?: days?,?)? \+?([0-9]{1,2}:[0-9]{2}:[0-9]{2})(?:\.[0-9]+)?$`)
})

// readInterval gives the days in pandas' "14 days 06:00:00" or Oracle's "+14 06:00:00.000000", and is else NaN.
func readInterval(text string) float64 {
	parts := intervalText().FindStringSubmatch(text)
	if parts == nil {
		return math.NaN()
	}
	days, _ := strconv.Atoi(parts[1]) // the pattern allows only a number
	return float64(days) + clockTime(parts[2])/minutesPerDay
}

// A DurationUnit is the unit of a column of days that was stored as a duration.
type DurationUnit struct {
	Name   string
	PerDay float64
}

// DetectDurationUnit finds the unit of a column that should hold days. Known is false while all values are 0 or empty.
// Each unit is 1,000 times the next, so the size of the largest value tells which it is.
func DetectDurationUnit(durations []float64) (unit DurationUnit, known bool) {
	const secondsPerDay = 86400
	largest := 0.0
	for _, value := range durations {
		if math.Abs(value) > largest {
			largest = math.Abs(value)
		}
	}
	days := DurationUnit{"days", 1}
	unit, step := days, 1.0
	for i, name := range []string{"seconds", "milliseconds", "microseconds", "nanoseconds"} {
		if perSecond := PowersOfTen[3*i]; largest >= secondsPerDay*perSecond {
			unit, step = DurationUnit{name, secondsPerDay * perSecond}, perSecond
		}
	}
	if unit.Name == "seconds" {
		step = secondsPerDay // so that a placeholder such as 99999 is not taken for a duration
	}
	for _, value := range durations {
		if math.Abs(math.Mod(value, step)) > 0 {
			return days, true
		}
	}
	return unit, largest > 0
}
