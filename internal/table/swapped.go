package table

import (
	"slices"

	"farebench/internal/calendar"
)

// checkHalfConverted finds the dates of a text file that Excel opened with the other order of day and month.
// It swaps the two where it can, which is up to the 12th, and leaves the other dates as text.
func (s *Sheet) checkHalfConverted(from, column int) error {
	var swapped, left *At
	var asRead, swappedBack []float64
	for row := from; row < len(s.Rows); row++ {
		cell := s.Cell(At{row, column})
		if cell.Type == DateCell {
			year, month, day := calendar.Date(int32(cell.Number)).Date()
			if day > 12 {
				return nil
			} else if swapped == nil && day != int(month) {
				swapped = &At{row, column}
			}
			asRead, swappedBack = append(asRead, dayNumber(year, int(month), day)), append(swappedBack, dayNumber(year, day, int(month)))
			continue
		}
		r := readDate(cell.Text, s.epoch)
		fitting, _ := r.fits(1<<dayFirst | 1<<monthFirst)
		if fitting == 0 {
			continue
		} else if !fitting.single() {
			return nil
		}
		if left == nil {
			left = &At{row, column}
		}
		asRead, swappedBack = append(asRead, r[fitting.first()]), append(swappedBack, r[fitting.first()])
	}
	length := func(days []float64) float64 { return slices.Max(days) - slices.Min(days) }
	if swapped == nil || left == nil || length(asRead) < length(swappedBack) {
		return nil
	}
	return ambiguous("%s: Excel seems to have swapped day and month, since this is the date %s while %s is the text %s. "+
		"Give the file that was opened in Excel, or import it again with Data, From Text, choosing the order of its dates.",
		s.Place(*swapped), dateFormats.show(s.Cell(*swapped).Number), s.cellName(*left), quote(s.Cell(*left).Text))
}
