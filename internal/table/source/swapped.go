package source

import (
	"slices"

	"farebench/internal/calendar"
	"farebench/internal/table/celltext"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

// CheckSwappedDates finds the dates of a text file that Excel opened with the other order of day and month.
// It swaps the two where it can, which is up to the 12th, and leaves the other dates as text.
func (s *Sheet) CheckSwappedDates(from, column int) error {
	var swapped, left *At
	var asRead, swappedBack []float64
	for row := from; row < len(s.Rows); row++ {
		cell := s.Cell(At{row, column})
		if cell.Type == values.DateCell {
			year, month, day := calendar.Date(int32(cell.Number)).Date()
			if day > 12 {
				return nil
			} else if swapped == nil && day != int(month) {
				swapped = &At{row, column}
			}
			asRead, swappedBack = append(asRead, values.DayNumber(year, int(month), day)), append(swappedBack, values.DayNumber(year, day, int(month)))
			continue
		}
		r := values.ReadDate(cell.Text, s.Epoch)
		fitting, _ := r.Fits(1<<values.DayFirst | 1<<values.MonthFirst)
		if fitting == 0 {
			continue
		} else if !fitting.Single() {
			return nil
		}
		if left == nil {
			left = &At{row, column}
		}
		asRead, swappedBack = append(asRead, r[fitting.First()]), append(swappedBack, r[fitting.First()])
	}
	length := func(days []float64) float64 { return slices.Max(days) - slices.Min(days) }
	if swapped == nil || left == nil || length(asRead) < length(swappedBack) {
		return nil
	}
	return tableerr.Ambiguous("%s: Excel seems to have swapped day and month, since this is the date %s while %s is the text %s. "+
		"Give the file that was opened in Excel, or import it again with Data, From Text, choosing the order of its dates.",
		s.Place(*swapped), values.DateFormats.Show(s.Cell(*swapped).Number), s.cellName(*left), celltext.Quote(s.Cell(*left).Text))
}
