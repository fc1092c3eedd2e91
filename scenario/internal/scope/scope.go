// Package scope reads the limits of a scenario, such as "BOS-AUS; 1 Jun to 31 Jul; Sat, Sun".
package scope

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"farebench/internal/calendar"
	"farebench/internal/marketname"
	"farebench/internal/numfmt"
)

// A Scope is a set of flights: those that match one of its markets, one of its periods and one of its weekdays.
// An empty list matches every flight.
type Scope struct {
	Markets  []string
	Periods  []Period
	Weekdays []time.Weekday
	// Unknown are the items that could not be read. They count as markets, which another model may have.
	Unknown []string
}

// A Period is the departure days from one to another, both included. An open end is infinite.
type Period struct{ From, To float64 }

// Everything reports whether there is no limit.
func (s *Scope) Everything() bool { return len(s.Markets)+len(s.Periods)+len(s.Weekdays) == 0 }

// Covers reports whether a flight is within the limits. A day of NaN is within no dates and on no weekday.
func (s *Scope) Covers(market string, day float64) bool {
	return matches(s.Markets, func(m string) bool { return marketname.Same(m, market) }) &&
		matches(s.Periods, func(p Period) bool { return day >= p.From && day <= p.To }) &&
		matches(s.Weekdays, func(w time.Weekday) bool { return !math.IsNaN(day) && w == calendar.Weekday(int32(day)) })
}

func matches[T any](limits []T, match func(T) bool) bool {
	return len(limits) == 0 || slices.ContainsFunc(limits, match)
}

// String is the standard spelling, which Parse reads back.
func (s *Scope) String() string {
	var markets, periods, weekdays []string
	for _, market := range s.Markets {
		markets = append(markets, strings.Join(items(market), " "))
	}
	for _, p := range s.Periods {
		periods = append(periods, p.String())
	}
	for _, day := range s.Weekdays {
		weekdays = append(weekdays, day.String()[:3])
	}
	groups := []string{strings.Join(markets, ", "), strings.Join(periods, ", "), strings.Join(weekdays, ", ")}
	return strings.Join(slices.DeleteFunc(groups, func(g string) bool { return g == "" }), "; ")
}

func (p Period) String() string {
	date := func(day float64) string { return numfmt.ISODate(int32(day)) }
	switch {
	case math.IsInf(p.From, 0):
		return "until " + date(p.To)
	case math.IsInf(p.To, 0):
		return "from " + date(p.From)
	case p.From == p.To:
		return date(p.From)
	}
	return date(p.From) + " to " + date(p.To)
}

// A Parser knows the markets, and how to read a date.
type Parser struct {
	Markets []string
	// Date reads a day. One with no year gets the year that brings it nearest to another day.
	Date func(text string, near float64) (day float64, ok bool)
	Near float64
}

func items(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' || r == '\n' })
}

// Parse reads markets, periods and weekdays in any order. Commas, semicolons or spaces stand between them.
func (p Parser) Parse(text string) (*Scope, error) {
	s := new(Scope)
	for _, item := range items(text) {
		for words := strings.Fields(item); len(words) > 0; {
			taken := len(words)
			for taken > 0 && !p.add(s, strings.Join(words[:taken], " ")) {
				taken--
			}
			if taken == 0 {
				unknown := strings.Join(words, " ")
				s.Unknown, s.Markets, taken = append(s.Unknown, unknown), appendNew(s.Markets, unknown), len(words)
			}
			words = words[taken:]
		}
	}
	for _, period := range s.Periods {
		if period.To < period.From {
			return nil, fmt.Errorf("the period %s ends before it starts. Give the earlier date first.", period)
		}
	}
	slices.SortFunc(s.Weekdays, func(a, b time.Weekday) int { return int((a+6)%7 - (b+6)%7) })
	return s, nil
}

func appendNew[T comparable](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// add reports whether the text is one market, some weekdays or one period.
func (p Parser) add(s *Scope, text string) bool {
	if at := marketname.Find(p.Markets, text); at >= 0 {
		s.Markets = appendNew(s.Markets, p.Markets[at])
		return true
	}
	text = strings.ToLower(text)
	if days := weekdays(text); days != nil {
		for _, day := range days {
			s.Weekdays = appendNew(s.Weekdays, day)
		}
		return true
	}
	// A date may be written with its weekday, so a weekday beside one would be lost.
	if words := strings.Fields(text); weekdays(words[0]) != nil || weekdays(words[len(words)-1]) != nil {
		return false
	}
	period, ok := p.period(text)
	if ok {
		s.Periods = appendNew(s.Periods, period)
	}
	return ok
}

// weekdays reads sat, saturdays, mon-fri, mon to fri, weekdays or weekends.
func weekdays(text string) (days []time.Weekday) {
	switch strings.TrimSuffix(text, "s") {
	case "weekday":
		text = "mon-fri"
	case "weekend":
		text = "sat-sun"
	}
	from, to, isRange := strings.Cut(strings.Replace(text, " to ", "-", 1), "-")
	if !isRange {
		to = from
	}
	first, last := weekday(from), weekday(to)
	if first < 0 || last < 0 {
		return nil
	}
	for day := first; day != last; day = (day + 1) % 7 {
		days = append(days, day)
	}
	return append(days, last)
}

func weekday(text string) time.Weekday {
	for day := range time.Weekday(7) {
		if word := strings.TrimSpace(text); len(word) >= 3 && strings.HasPrefix(strings.ToLower(day.String())+"s", word) {
			return day
		}
	}
	return -1
}

// period reads a day or a month: alone, after "from" or "until", or two of them around "to".
func (p Parser) period(text string) (Period, bool) {
	if end, open := strings.CutPrefix(text, "until "); open {
		last, ok := p.dayOrMonth(end, p.Near)
		return Period{math.Inf(-1), last.To}, ok
	}
	text, open := strings.CutPrefix(text, "from ")
	start, end, isRange := strings.Cut(strings.Replace(text, " until ", " to ", 1), " to ")
	period, ok := p.dayOrMonth(start, p.Near)
	switch {
	case !ok:
	case isRange:
		const halfYear = 182 // so that an end with no year falls in the year after the start
		last, ok := p.dayOrMonth(end, period.From+halfYear)
		return Period{period.From, last.To}, ok
	case open:
		period.To = math.Inf(1)
	}
	return period, ok
}

func (p Parser) dayOrMonth(text string, near float64) (Period, bool) {
	for _, layout := range []string{"Jan", "January", "Jan 2006", "January 2006", "2006-01"} {
		month, err := time.Parse(layout, text)
		if err != nil {
			continue
		}
		if month.Year() == 0 {
			text = month.Format("2 Jan")
		} else {
			text = month.Format(time.DateOnly)
		}
		first, ok := p.Date(text, near)
		return Period{first, float64(calendar.Day(calendar.Date(int32(first)).AddDate(0, 1, -1)))}, ok
	}
	day, ok := p.Date(text, near)
	return Period{day, day}, ok
}
