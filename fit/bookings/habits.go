package bookings

import (
	"math"

	"farebench/internal/table"
)

// Habits are ways of writing that would be faults in a row or two, and are plain when a file keeps to them.
type habits struct {
	blankIsZero bool // a day with no sale has no count, as in a pivot table
	countsUp    bool // the days to departure run from -30 up to 0
}

// findHabits judges by the first block.
func (f *fileReader) findHabits(b *table.Block) habits {
	sales := salesOf(b)
	var blanks, zeros, ones int
	for row, count := range sales.booked {
		switch {
		case sales.closed(row):
		case math.IsNaN(count):
			blanks++
		case count == 0:
			zeros++
		case count == 1:
			ones++
		}
	}
	var lowest, highest float64
	for _, days := range f.values(b, daysToDeparture) {
		if !math.IsNaN(days) {
			lowest, highest = min(lowest, days), max(highest, days)
		}
	}
	// Where many days sell one seat, some must sell none.
	const telling = 3
	return habits{blankIsZero: zeros == 0 && min(blanks, ones) >= telling, countsUp: lowest < -1 && highest == 0}
}

func (h habits) daysLeft(written float64) float64 {
	if h.countsUp {
		return -written
	}
	return written
}
