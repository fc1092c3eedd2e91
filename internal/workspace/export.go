package workspace

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"farebench/fit/bookings"
	"farebench/internal/schedule"
	"farebench/scenario"
)

// ForWorkbook gives the flights that a workbook totals: the open ones or, for several scenarios with none, those of the
// model's timetable. It returns nil when there is nothing to total. Unless flights were Asked for, a workbook can do
// without them after an error. The progress function may be nil.
func (s FlightSource) ForWorkbook(ctx context.Context, sheet *scenario.Sheet, progress func(bookings.Progress)) (*schedule.Flights, error) {
	const mostTimetableRows = 50_000 // nobody asked for them, so they must not make an export slow
	m := sheet.Source().Model
	switch {
	case !s.Asked && (!m.Inputs.Departure || !m.Inputs.DaysToDeparture || s.None() && sheet.Len() == 1):
		return nil, nil
	case !s.Asked && slices.ContainsFunc(s.bookings, isPipe):
		return nil, errors.New("a pipe cannot be read again for its open flights.")
	case !s.None():
		return s.Read(ctx, sheet, progress)
	}
	flights, err := schedule.Timetable(m, schedule.Period{Today: s.today})
	if err == nil && len(flights.List)*sheet.Len() > mostTimetableRows {
		return nil, fmt.Errorf("the model's timetable has %s. Name a schedule of those that matter.", flights)
	}
	return flights, err
}
