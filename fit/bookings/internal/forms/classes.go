package forms

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"farebench/internal/table"

	"farebench/internal/marketname"
)

var (
	openWords   = []string{"open", "o", "op", "y", "yes", "true", "a", "avail", "available", "as", "offen", "ja", "ouvert", "oui", "abierto", "abierta", "si", "sí"}
	closedWords = []string{
		"", "-", "closed", "c", "cl", "cc", "n", "no", "false", "x", "l", "w", "wl", "waitlist", "r", "request", "sold out",
		"geschlossen", "zu", "nein", "fermé", "ferme", "non", "cerrado", "cerrada",
	}
)

// Availability reads a cell that says whether a class is open: a number of seats, a word, or a display's code such as
// Y9 or YC. It gives the seats, +Inf for open with no number, and NaN for anything else.
func Availability(text string) float64 {
	text = strings.ToLower(strings.TrimSpace(text))
	switch {
	case slices.Contains(openWords, text):
		return math.Inf(1)
	case slices.Contains(closedWords, text):
		return 0
	case len(text) == 2 && unicode.IsLetter(rune(text[0])) && strings.ContainsAny(text[1:], "clwxr"):
		return 0
	case text != "" && text[0] >= 'a' && text[0] <= 'z':
		text = text[1:]
	}
	seats, err := table.ParseNumber(strings.TrimSuffix(text, "+"))
	if err != nil {
		return math.NaN()
	}
	return max(seats, 0)
}

// A ClassShape describes the days of some curves, to tell rows for each class from days with several prices.
type ClassShape struct {
	Days         int
	Several      int // days with more than one class
	Listed       int // of those, the days on which a class is closed or sold nothing
	SeatsByClass int // days on which the seats left differ between the classes
	Counted      int // days of three classes or more with some count
	SameCount    int // of those, the days on which every class has the same
}

// ShapeOf measures curves.
func ShapeOf(curves []Curve) (s ClassShape) {
	for _, c := range curves {
		for day := range c.days() {
			s.Days++
			if len(day) == 1 {
				continue
			}
			first := day[0]
			s.Several++
			s.Listed += oneIf(slices.ContainsFunc(day, func(r Row) bool { return !r.OnSale() || !(r.Count > 0) }))
			s.SeatsByClass += oneIf(slices.ContainsFunc(day, func(r Row) bool { return math.Abs(r.SeatsLeft-first.SeatsLeft) > 0 }))
			if len(day) > 2 && slices.ContainsFunc(day, func(r Row) bool { return r.Count > 0 }) {
				s.Counted++
				s.SameCount += oneIf(!slices.ContainsFunc(day, func(r Row) bool { return r.Count != first.Count }))
			}
		}
	}
	return s
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// ListsClasses reports whether most days list their classes, whether or not they sold.
func (s ClassShape) ListsClasses() bool { return 2*s.Several > s.Days && 2*s.Listed > s.Days }

// A ClassReport counts what MergeClasses met.
type ClassReport struct{ Rows, Days int }

// MergeClasses makes one row of each day's classes: the lowest open fare, with the bookings of all of them.
// It reports whether the lowest open class ever changes. If it does not, the rows do not say which classes were open.
//
// Seats left that differ by class are the class's availability. Classes are nested, so the largest availability is the
// flight's seats left, unless the display stops counting at 9.
func MergeClasses(curves []Curve, shape ClassShape, report *ClassReport) (classChanges bool) {
	seatsByClass := 10*shape.SeatsByClass > shape.Days
	repeated := shape.Counted > 0 && shape.SameCount == shape.Counted // the count is the flight's, on every row
	firstLowest := int32(-1)
	for i, c := range curves {
		merged := c[:0]
		for day := range c.days() {
			report.Rows, report.Days = report.Rows+len(day), report.Days+1
			row := mergeDay(day, seatsByClass, repeated)
			if row.OnSale() && firstLowest < 0 {
				firstLowest = row.Class
			}
			classChanges = classChanges || row.OnSale() && row.Class != firstLowest
			merged = append(merged, row)
		}
		curves[i] = merged
	}
	return classChanges
}

func mergeDay(day Curve, seatsByClass, repeated bool) Row {
	lowest := 0
	for i := range day {
		if seatsByClass {
			day[i].Available, day[i].SeatsLeft = firstKnown(day[i].Available, day[i].SeatsLeft), math.NaN()
		}
		if day[i].OnSale() && (!day[lowest].OnSale() || day[i].Price < day[lowest].Price) {
			lowest = i
		}
	}
	row := day[lowest]
	if !row.OnSale() {
		row.Price = math.NaN()
	}
	for i := range day {
		class := &day[i]
		if i != lowest && !repeated && !math.IsNaN(class.Count) {
			row.Count = firstKnown(row.Count, 0) + class.Count
		}
		if class.Available > row.Available {
			row.Available = class.Available
		}
		row.SeatsLeft, row.Capacity = firstKnown(row.SeatsLeft, class.SeatsLeft), firstKnown(row.Capacity, class.Capacity)
		row.Bidprice = firstKnown(row.Bidprice, class.Bidprice)
	}
	return row
}

// SeatsFromAvailability gives merged rows with no seats left their largest availability, if that counts real seats.
func SeatsFromAvailability(curves []Curve) {
	const displayLimit = 9
	most := 0.0
	for _, c := range curves {
		for i := range c {
			most = max(most, firstKnown(c[i].Available, 0))
		}
	}
	if most <= displayLimit || most > MostSeats-2 { // 999 stands for no limit
		return
	}
	for _, c := range curves {
		for i := range c {
			c[i].SeatsLeft = firstKnown(c[i].SeatsLeft, c[i].Available)
		}
	}
}

// MainCabin gives the only one of a market's cabins that is not a premium cabin, and else -1.
func MainCabin(cabins []string) int {
	main := -1
	for i, cabin := range cabins {
		if marketname.IsPremiumCabin(cabin) {
			continue
		}
		if main >= 0 {
			return -1
		}
		main = i
	}
	return main
}
