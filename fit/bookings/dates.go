package bookings

import (
	"math"

	"farebench/internal/table"
)

// A dates is the columns of a block that say when a row was sold and when its flight leaves. Any may be nil.
type dates struct{ departure, sold, days, minute []float64 }

func (f *fileReader) datesOf(b *table.Block) dates {
	return dates{f.values(b, f.departure), f.values(b, f.sold), f.values(b, daysToDeparture), f.values(b, departureTime)}
}

// sellingDay is NaN where it is not known. A table's only date counts as its selling day.
func (d *dates) sellingDay(row int) float64 {
	switch {
	case d.sold != nil:
		return d.sold[row]
	case d.departure == nil:
		return math.NaN()
	case d.days != nil:
		return d.departure[row] - d.days[row]
	}
	return d.departure[row]
}

// onCurve reports whether a row has its flight's date and time, and a selling day. That may be the day after departure.
func (d *dates) onCurve(row int) bool {
	days := math.NaN()
	if d.departure != nil && d.sold != nil {
		days = d.departure[row] - d.sold[row]
	} else if d.days != nil && !math.IsNaN(d.sellingDay(row)) {
		days = d.days[row]
	}
	return days >= -1 && days <= longestHorizon && (d.minute == nil || !math.IsNaN(d.minute[row]))
}

// copyDates works out whichever of the departure date and the days to departure the file leaves out.
func (f *fileReader) copyDates(b *table.Block, from int) {
	t := &f.all
	d := f.datesOf(b)
	departure, sold, days := d.departure, d.sold, d.days
	switch {
	case departure != nil && sold != nil:
		gather(t.Departure, from, departure, f.kept)
		for i, row := range f.kept {
			between := departure[row] - sold[row]
			t.DaysToDeparture[from+i] = int16(between)
			if days != nil && math.Floor(math.Abs(days[row])) != between && between >= 0 && !math.IsNaN(days[row]) {
				f.offByOne.add(b.Row(int(row)))
			}
		}
	case sold != nil:
		gather(t.Departure, from, sold, f.kept)
		gather(t.DaysToDeparture, from, days, f.kept)
		for row := from; row < len(t.DaysToDeparture); row++ {
			t.Departure[row] += int32(t.DaysToDeparture[row])
		}
	default:
		gather(t.Departure, from, departure, f.kept)
		gather(t.DaysToDeparture, from, days, f.kept)
	}
}
