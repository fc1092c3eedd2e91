package values

import (
	"math"
	"strconv"
	"strings"

	"farebench/internal/table/celltext"
)

// The formats of a column of times that are bare numbers, each with its way to write half past seven.
const (
	decimalHours = iota // 7.5
	hhmm                // 730
	hDotMM              // 7.30
	dayFraction         // 0.3125
)

const minutesPerDay = 24 * 60

// minuteOfDay is NaN for a time that does not exist. 24:00 is midnight.
func minuteOfDay(hour, minute int) float64 {
	if hour < 0 || minute < 0 || minute > 59 || hour > 24 || hour == 24 && minute > 0 {
		return math.NaN()
	}
	return float64(hour%24*60 + minute)
}

// plainTime reads 07:30, and is NaN for anything else.
func plainTime(text string) float64 {
	if len(text) != 5 || text[2] != ':' {
		return math.NaN()
	}
	return minuteOfDay(twoDigits(text), twoDigits(text[3:]))
}

// clockTime reads 7:30, 07:30:00.000+01:00, 7.30 pm, 7h30 or 7.30 Uhr. It takes the time as written, whatever the zone.
func clockTime(text string) float64 {
	text = strings.ToLower(text)
	if space := strings.LastIndexByte(text, ' '); space > 0 && isZoneName(text[space+1:]) {
		text = text[:space]
	}
	if zone := strings.IndexAny(text, "+-"); zone > 0 && allDigits(strings.Replace(text[zone+1:], ":", "", 1)) {
		text = text[:zone]
	}
	end := strings.LastIndexAny(text, "0123456789") + 1
	parts := strings.FieldsFunc(text[:end], func(r rune) bool { return strings.ContainsRune(":.,h ", r) })
	if len(parts) == 1 && len(parts[0]) > 2 { // 0730h
		parts = []string{parts[0][:len(parts[0])-2], parts[0][len(parts[0])-2:]}
	}
	if len(parts) == 0 || len(parts) > 4 || !celltext.IsDigit(text[0]) || !allDigits(strings.Join(parts, "")) {
		return math.NaN()
	}
	parts = append(parts, "00")
	if len(parts[0]) > 2 || len(parts[1]) != 2 || len(parts) > 2 && len(parts[2]) != 2 {
		return math.NaN()
	}
	hour, _ := strconv.Atoi(parts[0])
	switch suffix := celltext.Key(text[end:]); suffix {
	case "am", "a", "pm", "p":
		if hour > 12 {
			return math.NaN()
		}
		if hour %= 12; suffix[0] == 'p' {
			hour += 12
		}
	case "", "h", "hrs", "uhr", "z", "utc", "gmt", "l", "lt":
	default:
		return math.NaN()
	}
	return minuteOfDay(hour, twoDigits(parts[1]))
}

// isZoneName knows europe/berlin, and short names such as cet, cest and pdt, in lower case.
func isZoneName(word string) bool {
	return !strings.ContainsAny(word, "0123456789") &&
		(strings.Contains(word, "/") && len(word) > len("n/a") || word == "utc" || (len(word) == 3 || len(word) == 4) && strings.HasSuffix(word, "t"))
}

// minuteOf is the time of day in a count of days.
func minuteOf(days float64) float64 {
	return math.Mod(math.Round((days-math.Floor(days))*minutesPerDay), minutesPerDay)
}

// numericTime reads a bare number in every format that it fits. Its text tells 0015 from 15.
func numericTime(number float64, text string) Candidates {
	r := unreadable
	whole := math.Floor(number)
	switch {
	case !math.IsNaN(plausibleDay(number+Epoch1900)) && number != whole:
		return inEveryFormat(minuteOf(number))
	case !(number >= 0 && number <= 2400):
		return r
	case number == whole:
		r[hhmm] = minuteOfDay(int(whole)/100, int(whole)%100)
	}
	if number > 24 || len(text) > 2 && allDigits(text) {
		return r
	}
	r[decimalHours] = minuteOf(number / 24)
	if minutes := (number - whole) * 100; math.Abs(minutes-math.Round(minutes)) < 1e-6 {
		r[hDotMM] = minuteOfDay(int(whole), int(math.Round(minutes)))
	}
	if number < 1 {
		r[dayFraction] = minuteOf(number)
	}
	return r
}

// ReadTime reads a time of day, which may follow a date.
func ReadTime(text string) Candidates {
	text = plainSigns(text)
	if number, ok := BareNumber(text); ok {
		return numericTime(number, text)
	}
	date, clock := splitTimestamp(text)
	if date == "" || clock == "" {
		return inEveryFormat(clockTime(text))
	}
	if _, ok := splitDate(date); !ok {
		return unreadable
	}
	return inEveryFormat(clockTime(clock))
}
