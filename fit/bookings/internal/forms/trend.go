package forms

import "math"

// A Meaning is what a column of counts holds.
type Meaning uint8

// The meanings.
const (
	Unknown   Meaning = iota
	Sales             // each day's new bookings
	Held              // the bookings so far
	SeatsLeft         // the seats not yet sold
)

// MostSeats is more than any aircraft holds.
const MostSeats = 1000

// A Trend sums up how a column moves along booking curves. Sales go up as much as down, and by about their own size.
// Bookings held rise in small steps, and seats left fall in small steps.
type Trend struct {
	up, down float64 // the sums of the rises and of the falls
	level    float64 // the sum of the values
	room     float64 // the sum of the flights' capacities
	moves    int     // steps that are not 0
	steps    int
	days     int // the sum of the steps' lengths
}

// TrendOf measures one column of curves. It skips empty cells, and the days with more than one row.
func TrendOf(curves []Curve, column func(*Row) float64) (t Trend) {
	for _, c := range curves {
		var last *Row
		for day := range c.days() {
			row := &day[0]
			if len(day) > 1 && column(row) != column(&day[len(day)-1]) || math.IsNaN(column(row)) {
				continue
			}
			if last != nil {
				t.step(column(row)-column(last), int(last.Days-row.Days))
			}
			t.level, last = t.level+column(row), row
		}
		t.room += firstKnown(c[0].Capacity, MostSeats)
	}
	return t
}

// CountOf is the column for the trend of the counts.
func CountOf(r *Row) float64 { return r.Count }

func (t *Trend) step(change float64, days int) {
	t.up, t.down = t.up+max(change, 0), t.down-min(change, 0)
	t.steps, t.days = t.steps+1, t.days+days
	if change != 0 {
		t.moves++
	}
}

// Add pools the evidence of another market.
func (t *Trend) Add(u Trend) {
	*t = Trend{t.up + u.up, t.down + u.down, t.level + u.level, t.room + u.room, t.moves + u.moves, t.steps + u.steps, t.days + u.days}
}

// Meaning says what the column holds, or Unknown if it moves too seldom to tell.
func (t Trend) Meaning() Meaning {
	const (
		fewestMoves = 30
		oneWay      = 0.9     // a drift that leaves no doubt
		mostlyOne   = 1.0 / 3 // twice as much one way as the other, as totals with many cancellations move
		smooth      = 0.5     // the most that a total moves in a step, as a share of its size
	)
	if t.moves < fewestMoves {
		return Unknown
	}
	drift := (t.up - t.down) / (t.up + t.down)
	// Weekly sales also drift up towards departure, so with long steps the counts must be too many to be sales.
	daily, overfull := 2*t.days <= 3*t.steps, t.level > t.room
	switch total := math.Abs(drift) >= oneWay || math.Abs(drift) >= mostlyOne && t.up+t.down <= smooth*t.level && (daily || overfull); {
	case !total:
		return Sales
	case drift > 0:
		return Held
	}
	return SeatsLeft
}

// Rises reports whether the column goes up at least twice as much as down.
func (t Trend) Rises() bool { return t.up >= 2*t.down }
