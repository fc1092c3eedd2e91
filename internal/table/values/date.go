package values

import (
	"math"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"farebench/internal/table/celltext"
)

// The formats of a column of dates.
const (
	DayFirst = iota
	MonthFirst
	yearFirst // with a year of two digits; read only when --dates asks
)

// Serials1904 is the value of --dates for Excel's other date system.
const Serials1904 = "1904"

// Dates are days since 1 January 1970.
const (
	Epoch1900 = -25569 // the day number of serial 0 in each of Excel's date systems
	Epoch1904 = -24107
	firstYear = 1950 // dates outside these years are placeholders, or numbers in the wrong column
	lastYear  = 2149
)

var daysBeforeMonth = [...]int{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365}

// DayNumber counts days since 1 January 1970, and is NaN for a date that does not exist.
// It is several times as fast as time.Date, which would also accept 30 February.
func DayNumber(year, month, day int) float64 {
	if year < firstYear || year > lastYear || month < 1 || month > 12 || day < 1 {
		return math.NaN()
	}
	before, through := daysBeforeMonth[month-1], daysBeforeMonth[month]
	if year%4 == 0 && year != 2100 && month >= 2 {
		through++
		if month > 2 {
			before++
		}
	}
	if before+day > through {
		return math.NaN()
	}
	const leapDaysBefore1970 = 477
	leapDays := (year-1)/4 - (year-1)/100 + (year-1)/400 - leapDaysBefore1970
	return float64((year-1970)*365 + leapDays + before + day - 1)
}

// isoDate reads 2026-01-15, and is NaN for anything else.
func isoDate(text string) float64 {
	if len(text) != 10 || text[4] != '-' || text[7] != '-' {
		return math.NaN()
	}
	century, year, month, day := twoDigits(text), twoDigits(text[2:]), twoDigits(text[5:]), twoDigits(text[8:])
	if century|year|month|day < 0 {
		return math.NaN()
	}
	return DayNumber(century*100+year, month, day)
}

// twoDigits reads the first two bytes, and is -1 if they are not digits.
func twoDigits(text string) int {
	tens, ones := text[0]-'0', text[1]-'0'
	if tens > 9 || ones > 9 {
		return -1
	}
	return int(tens)*10 + int(ones)
}

// plausibleDay is the day of a count of days since 1970, or NaN outside the years accepted.
func plausibleDay(days float64) float64 {
	days = math.Floor(days + 0.5/86400)
	if days >= DayNumber(firstYear, 1, 1) && days <= DayNumber(lastYear, 12, 31) {
		return days
	}
	return math.NaN()
}

// numericDate reads a date that is one number: 20260115, or an Excel serial.
func numericDate(number float64, epoch int) float64 {
	if number >= 1e7 && number < 1e8 && number == math.Floor(number) {
		n := int(number)
		return DayNumber(n/10000, n/100%100, n%100)
	}
	return plausibleDay(number + float64(epoch))
}

// BareNumber reads digits with a decimal point or comma, as serials and times are written.
func BareNumber(text string) (float64, bool) {
	whole, fraction := text, ""
	if at := strings.IndexAny(text, ".,"); at >= 0 {
		whole, fraction = text[:at], text[at+1:]
	}
	if !allDigits(whole) || !allDigits(fraction) {
		return 0, false
	}
	number, err := strconv.ParseFloat(whole+"."+fraction, 64)
	return number, err == nil
}

// splitTimestamp separates a date from the time of day that follows it.
func splitTimestamp(text string) (date, clock string) {
	colon := strings.IndexByte(text, ':')
	if at := dottedClock(text); at > 0 && (colon < 0 || at < colon) {
		return text[:at-1], text[at:]
	}
	if colon < 0 {
		return text, ""
	}
	date = strings.TrimRight(text[:colon], "0123456789")
	if colon-len(date) > 2 || date != "" && !strings.ContainsAny(date[len(date)-1:], "T ") {
		return text[:colon], text[colon+1:] // 15JAN2026:07:30:00
	}
	clock = text[len(date):]
	return strings.TrimSuffix(date, "T"), clock
}

// dottedClock is where a time written with dots starts after a date, as in Oracle's 03-MAR-25 06.30.00 AM and
// Db2's 2025-03-03-06.30.00. It is 0 if there is none.
func dottedClock(text string) int {
	const shortestDate = len("3.3.25")
	for at := shortestDate + 1; at+len("6.30") <= len(text); at++ {
		if before := text[at-1]; before != ' ' && before != '-' && before != 'T' || !celltext.IsDigit(text[at-2]) {
			continue
		}
		hour, rest, _ := strings.Cut(text[at:], ".")
		if hour != "" && len(hour) <= 2 && allDigits(hour) && len(rest) >= 2 && twoDigits(rest) >= 0 {
			return at
		}
	}
	return 0
}

// HasClock reports whether a cell holds a date and then a time of day.
func HasClock(text string) bool {
	date, clock := splitTimestamp(text)
	return date != "" && clock != ""
}

// IsDate reports whether a cell is a date in some format, and no Excel serial, which may as well be an amount.
func IsDate(text string) bool {
	r := ReadDate(text, Epoch1900)
	fitting, _ := r.Fits(DateFormats.all())
	number, bare := BareNumber(text)
	return fitting != 0 && (!bare || number >= 1e7)
}

// ReadDate reads a cell in each order of day, month and year. A time of day is ignored.
func ReadDate(text string, epoch int) Candidates {
	text = plainSigns(text)
	if number, ok := BareNumber(text); ok {
		return inEveryFormat(numericDate(number, epoch))
	}
	date, clock := splitTimestamp(text)
	if clock != "" && math.IsNaN(clockTime(clock)) {
		return unreadable
	}
	p, ok := splitDate(date)
	switch {
	case !ok:
		return unreadable
	case p.month > 0 && p.count == 2 && p.digits[0] == 4:
		return inEveryFormat(DayNumber(p.numbers[0], p.month, p.numbers[1]))
	case p.month > 0 && p.count == 2:
		r := inEveryFormat(DayNumber(p.year(1), p.month, p.numbers[0]))
		if p.digits == [3]int{2, 2} && celltext.IsDigit(date[0]) { // 25-MAR-03
			r[yearFirst] = DayNumber(p.year(0), p.month, p.numbers[1])
		}
		return r
	case p.month > 0 || p.count != 3:
		return unreadable
	case p.digits[0] == 4:
		return inEveryFormat(DayNumber(p.numbers[0], p.numbers[1], p.numbers[2]))
	}
	r := unreadable
	r[DayFirst], r[MonthFirst] = DayNumber(p.year(2), p.numbers[1], p.numbers[0]), DayNumber(p.year(2), p.numbers[0], p.numbers[1])
	if p.digits[0] == 2 && p.digits[2] <= 2 {
		r[yearFirst] = DayNumber(p.year(0), p.numbers[1], p.numbers[2])
	}
	return r
}

// readMonth gives the first day of 2026-01, 01/2026 or Jan 2026.
func readMonth(text string) float64 {
	switch p, ok := splitDate(text); {
	case ok && p.month > 0 && p.count == 1:
		return DayNumber(p.numbers[0], p.month, 1)
	case ok && p.month == 0 && p.count == 2:
		return DayNumber(max(p.numbers[0], p.numbers[1]), min(p.numbers[0], p.numbers[1]), 1)
	}
	return math.NaN()
}

// dateParts are the numbers of a written date, in order, and its month if that was a word.
type dateParts struct {
	numbers, digits [3]int
	count, month    int
}

func (p dateParts) year(i int) int {
	switch {
	case p.digits[i] != 2:
		return p.numbers[i]
	case p.numbers[i] < 70:
		return 2000 + p.numbers[i]
	}
	return 1900 + p.numbers[i]
}

func splitDate(text string) (p dateParts, ok bool) {
	for {
		if text = strings.TrimLeft(text, " ./-,'()"); text == "" {
			return p, true
		}
		if celltext.IsDigit(text[0]) {
			size := 0
			for size < len(text) && celltext.IsDigit(text[size]) {
				size++
			}
			if size > 4 || p.count == len(p.numbers) {
				return p, false
			}
			p.numbers[p.count], _ = strconv.Atoi(text[:size])
			p.digits[p.count], p.count, text = size, p.count+1, text[size:]
			continue
		}
		rest := strings.TrimLeftFunc(text, unicode.IsLetter)
		month, known := dateWords()[celltext.Key(text[:len(text)-len(rest)])]
		if !known || month > 0 && p.month > 0 {
			return p, false
		}
		p.month, text = max(p.month, month), rest
	}
}

// dateWords gives the number of each month's names, and 0 for weekdays and the other words that a date may hold.
var dateWords = sync.OnceValue(func() map[string]int {
	words := map[string]int{}
	for month, names := range []string{
		"st nd rd th er of de del 年 月 日 mon tue tues wed thu thur thurs fri sat sun mo di mi do fr sa so " +
			"monday tuesday wednesday thursday friday saturday sunday montag dienstag mittwoch donnerstag freitag samstag " +
			"sonntag lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miercoles jueves viernes sabado domingo",
		"jan january januar janner janv janvier ene enero",
		"feb february februar fev fevr fevrier febrero",
		"mar march marz maerz mrz mars marzo",
		"apr april avr avril abr abril",
		"may mai mayo",
		"jun june juni juin junio",
		"jul july juli juil juillet julio",
		"aug august aou aout ago agosto",
		"sep sept september septembre septiembre",
		"oct october okt oktober octobre octubre",
		"nov november novembre noviembre",
		"dec december dez dezember decembre dic diciembre",
	} {
		for name := range strings.FieldsSeq(names) {
			words[name] = month
		}
	}
	return words
})
