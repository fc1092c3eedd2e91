package estimator

import (
	"cmp"
	"maps"
	"slices"

	"farebench/fit/internal/segments"
	"farebench/fit/model"
	"farebench/internal/calendar"
)

// timetableOf gives a usual week of some flights. For each weekday it takes the date with the median number of flights
// among the last few, so that a holiday or a recent change of schedule does not mislead.
func timetableOf(h *segments.History, flights []segments.Flight) (week []model.Service) {
	const recentWeeks = 8
	if h.Departure == nil {
		return nil
	}
	byDate := map[int32][]model.Service{}
	for _, f := range flights {
		date := h.Departure[f.From]
		s := model.Service{Weekday: calendar.Weekday(date)}
		if h.Minute != nil {
			s.Minute = int(h.Minute[f.From])
		}
		if h.MarketIsFactor {
			s.Market = h.Factors[0].Levels[h.Factors[0].Codes[f.From]]
		}
		byDate[date] = append(byDate[date], s)
	}
	var recent [7][][]model.Service
	for _, date := range slices.Backward(slices.Sorted(maps.Keys(byDate))) {
		if days := &recent[calendar.Weekday(date)]; len(*days) < recentWeeks {
			*days = append(*days, byDate[date])
		}
	}
	for _, days := range recent {
		if len(days) > 0 {
			slices.SortStableFunc(days, func(a, b []model.Service) int { return cmp.Compare(len(b), len(a)) })
			week = append(week, days[(len(days)-1)/2]...)
		}
	}
	return week
}
