package schedule

import (
	"errors"
	"math"
	"slices"
	"time"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/scenario"
)

// A Period is the departure dates of a timetable, and the day from which it is sold. Any of them may be zero.
type Period struct {
	From, To time.Time // by default, 13 weeks from today, or from the day after the model's last selling day
	Today    time.Time // by default, each flight is sold from its first selling day
	// Market, when set, keeps the timetable to one market, as the model spells it.
	Market string
}

// A service is what one segment flew on each of its weekdays.
type service struct {
	key     model.Key
	markets []string
	week    []model.Service
	hours   []float64 // evenly spread, for a model that keeps no week
	horizon int
}

const unlimitedSeats = " Seats are unlimited, so the bidprice is zero and busy flights may sell more than they hold. " +
	"For real seats, name a bookings file or a schedule."

// Timetable repeats a usual week of the flights that a model was fitted on. Their seats are unlimited.
func Timetable(m *model.Model, p Period) (*Flights, error) {
	const quarter, longest = 13 * 7, 3 * 366
	services, lastSale, err := servicesOf(m, p.Market)
	if err != nil {
		return nil, err
	}
	or := func(date time.Time, otherwise int32) int32 {
		if date.IsZero() {
			return otherwise
		}
		return calendar.Day(date)
	}
	from := or(p.From, or(p.Today, min(or(lastSale, or(time.Now(), 0))+1, or(p.To, math.MaxInt32)-quarter+1)))
	to := or(p.To, from+quarter-1)
	if to-from > longest {
		return nil, errors.New("a timetable runs for three years at most. Bring --from and --to closer.")
	}
	flights := &Flights{Today: or(p.Today, from)}
	for day := max(from, flights.Today); day <= to; day++ {
		for _, s := range services {
			if len(s.key.Weekdays) > 0 && !slices.Contains(s.key.Weekdays, calendar.Weekday(day)) {
				continue
			}
			days := s.horizon
			if !p.Today.IsZero() {
				days = min(days, int(day-flights.Today))
			}
			flights.List = append(flights.List, s.flights(day, days)...)
		}
	}
	flights = Join(flights)
	flights.Timetable = true
	flights.Notices = []string{"No open flights were given, so this is the model's own timetable: " + flights.String() + "." + unlimitedSeats}
	if slices.ContainsFunc(m.Entries(), func(e model.Entry) bool { return e.FromTable }) {
		flights.Notices = append(flights.Notices, "A market that only a table of sensitivities gives is taken to have one flight a day.")
	}
	return flights, nil
}

func (s service) flights(departure int32, days int) (flights []*Flight) {
	add := func(market string, hour float64) {
		f := newFlight(market, departure, days)
		f.Hour, f.Bidprice = hour, 0
		for _, level := range s.key.Levels {
			f.inputs = append(f.inputs, input{name: level.Factor, value: scenario.Text(level.Value), ofBookings: true})
		}
		flights = append(flights, f)
	}
	for _, market := range s.markets {
		for _, flown := range s.week {
			if flown.Weekday == calendar.Weekday(departure) && (flown.Market == "" || flown.Market == market) {
				add(market, s.hourOf(flown))
			}
		}
		if len(s.week) == 0 {
			for _, hour := range s.hours {
				add(market, hour)
			}
		}
	}
	return flights
}

func (s service) hourOf(flown model.Service) float64 {
	if math.IsNaN(s.hours[0]) {
		return math.NaN() // the data have no times
	}
	return float64(flown.Minute) / 60
}

func servicesOf(m *model.Model, market string) (services []service, lastSale time.Time, err error) {
	for i, entry := range m.Entries() {
		if entry.Failure != "" || market != "" && entry.Key.Market != "" && entry.Key.Market != market {
			continue
		}
		segment, err := m.Segment(i)
		if err != nil {
			return nil, lastSale, err
		}
		report := new(model.Report) // a table of sensitivities knows no timetable, and gets one flight a day
		if !entry.FromTable {
			if report, err = m.Report(i); err != nil {
				return nil, lastSale, err
			}
		}
		s := service{key: entry.Key, markets: []string{entry.Key.Market}, horizon: segment.Horizon}
		if entry.Key.Market == "" && len(m.Inputs.Markets) > 0 {
			s.markets = m.Inputs.Markets // they were fitted together
		}
		s.week, s.hours = segment.Timetable, evenHours(m, segment, float64(entry.Flights)/float64(daysFlown(entry.Key, report.Data)*len(s.markets)))
		if market != "" {
			s.markets = []string{market}
		}
		if services = append(services, s); report.Data.LastSale.After(lastSale) {
			lastSale = report.Data.LastSale
		}
	}
	return services, lastSale, nil
}

// evenHours spreads about so many flights a day over a segment's departure times. It gives one when the number is not finite.
func evenHours(m *model.Model, segment *model.Segment, perDay float64) (hours []float64) {
	daily := 1
	if perDay > 1 && !math.IsInf(perDay, 0) {
		daily = int(math.Round(perDay))
	}
	if !m.Inputs.Hour || !(segment.LastHour > 0) {
		return slices.Repeat([]float64{math.NaN()}, daily)
	}
	for k := range daily {
		share := 0.5
		if daily > 1 {
			share = float64(k) / float64(daily-1)
		}
		hours = append(hours, math.Round(60*(segment.FirstHour+share*(segment.LastHour-segment.FirstHour)))/60)
	}
	return hours
}

// daysFlown counts a segment's weekdays from its first departure to its last.
func daysFlown(key model.Key, data model.Data) (days int) {
	if data.FirstDeparture.IsZero() {
		return 0
	}
	for day := calendar.Day(data.FirstDeparture); day <= calendar.Day(data.LastDeparture); day++ {
		if len(key.Weekdays) == 0 || slices.Contains(key.Weekdays, calendar.Weekday(day)) {
			days++
		}
	}
	return days
}
