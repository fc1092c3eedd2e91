// Package calendar counts dates as whole days since 1 January 1970, which is how columns of dates are held.
package calendar

import "time"

const secondsPerDay = 24 * 60 * 60

// Day is the day number of t's calendar date, whatever its time zone.
func Day(t time.Time) int32 {
	year, month, day := t.Date()
	return int32(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix() / secondsPerDay)
}

// Date is midnight UTC of a day number.
func Date(day int32) time.Time {
	return time.Unix(int64(day)*secondsPerDay, 0).UTC()
}

// Weekday is the weekday of a day number.
func Weekday(day int32) time.Weekday {
	return time.Weekday((day%7 + 7 + int32(time.Thursday)) % 7)
}
