// Package segments cuts a booking history into the parts that each get a model.
package segments

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
)

// A Segment is the rows that one model is fitted on.
type Segment struct {
	Key model.Key
	// Keys are the model's entries that the fit serves. Each has some of Key's weekdays.
	Keys []model.Key
	// SharedWeekdays lets each departure weekday depart from the curves that the weekdays share.
	SharedWeekdays bool
	// Notices say how the rows were chosen.
	Notices []string
	source  *source
	rows    []int32
}

// Rows is the number of rows.
func (s *Segment) Rows() int { return len(s.rows) }

// A source is one market's table, or several markets' with the market as the first factor.
type source struct {
	*bookings.Table
	marketIsFactor bool
}

// A departure weekday with less than any of these has too few data for an entry of its own.
const (
	fewestFlights  = 50
	fewestRows     = 1000
	fewestBookings = 300
)

// Split applies the settings' data view, and cuts what is left into segments. The notices say what it did.
func Split(set *bookings.Set, settings model.Settings) (segments []*Segment, notices []string, err error) {
	if err := Check(settings); err != nil {
		return nil, nil, err
	}
	p, _ := newPlan(settings.By)
	p.share = p.poolThin && settings.Endogeneity != model.Paper
	notices = soldOut(set)
	var sources []*source
	for _, table := range set.Markets {
		if err := checkShape(table); err != nil {
			return nil, nil, err
		}
		sources = append(sources, &source{Table: table})
	}
	if !p.market && len(sources) > 1 {
		sources = []*source{merge(set.Markets)}
	}
	for _, src := range sources {
		rows, said, err := inView(src.Table, settings)
		if err != nil {
			return nil, nil, err
		}
		parts, err := p.byFactors(&Segment{Key: model.Key{Market: src.Market}, source: src, rows: rows})
		if err != nil {
			return nil, nil, err
		}
		notices = append(notices, said...)
		for _, part := range parts {
			split, err := p.byWeekday(part)
			if err != nil {
				return nil, nil, err
			}
			for _, s := range split {
				if s.Keys == nil {
					s.Keys = []model.Key{s.Key}
				}
			}
			segments = append(segments, split...)
		}
	}
	return segments, notices, nil
}

// soldOut says how many rows the reader left out for being sold out or closed.
func soldOut(set *bookings.Set) []string {
	const mostNamed = 6
	var markets []string
	total := 0
	for _, table := range set.Markets {
		if total += table.SoldOut; table.SoldOut > 0 && table.Market != "" {
			markets = append(markets, fmt.Sprintf("%s in %s", numfmt.Count(table.SoldOut, "row"), table.Market))
		}
	}
	if total == 0 {
		return nil
	}
	where := ""
	if len(markets) > mostNamed {
		where = fmt.Sprintf(" in %d markets", len(markets))
	} else if len(markets) > 0 {
		where = " (" + strings.Join(markets, ", ") + ")"
	}
	return []string{fmt.Sprintf("Left out as sold out or closed, which is not zero demand: %s%s.", numfmt.Count(total, "row"), where)}
}

func (p plan) byFactors(whole *Segment) ([]*Segment, error) {
	parts := []*Segment{whole}
	for _, name := range p.factors {
		at := slices.IndexFunc(whole.source.Factors, func(f bookings.Factor) bool { return strings.EqualFold(f.Name, name) })
		if at < 0 {
			return nil, fmt.Errorf("--by %s: the bookings have no such column. Give market, weekday, none, or a column's header.", name)
		}
		factor := whole.source.Factors[at]
		var finer []*Segment
		for _, part := range parts {
			for code, rows := range partition(part.rows, len(factor.Levels), func(row int32) int { return int(factor.Codes[row]) }) {
				if len(rows) > 0 {
					key := part.Key
					key.Levels = append(slices.Clone(key.Levels), model.Level{Factor: factor.Name, Value: factor.Levels[code]})
					finer = append(finer, &Segment{Key: key, source: part.source, rows: rows})
				}
			}
		}
		parts = finer
	}
	return parts, nil
}

func partition(rows []int32, parts int, partOf func(row int32) int) [][]int32 {
	sizes := make([]int, parts)
	for _, row := range rows {
		sizes[partOf(row)]++
	}
	split := make([][]int32, parts)
	for i, size := range sizes {
		if size == len(rows) {
			split[i] = rows
			return split
		}
		split[i] = make([]int32, 0, size)
	}
	for _, row := range rows {
		i := partOf(row)
		split[i] = append(split[i], row)
	}
	return split
}

// byWeekday gives each departure weekday its own segment, but for those that are pooled.
// A pooled segment learns from all the weekdays, and prices the thin ones.
func (p plan) byWeekday(whole *Segment) ([]*Segment, error) {
	departure := whole.source.Departure
	if departure == nil && p.weekday && !p.poolThin {
		return nil, errors.New("--by weekday: the bookings have no departure date. Name its column with --column departure_date=HEADER.")
	}
	if departure == nil || len(whole.rows) == 0 {
		return []*Segment{whole}, nil
	}
	byDay := partition(whole.rows, 7, func(row int32) int { return int(calendar.Weekday(departure[row])) })
	var own []*Segment
	for i := range 7 {
		day := time.Weekday((i + 1) % 7)
		switch rows := byDay[day]; {
		case len(rows) == 0:
		case !p.weekday || p.poolThin && len(rows) < len(whole.rows) && whole.source.thin(rows):
			whole.Key.Weekdays = append(whole.Key.Weekdays, day)
		default:
			key := model.Key{Market: whole.Key.Market, Weekdays: []time.Weekday{day}, Levels: whole.Key.Levels}
			own = append(own, &Segment{Key: key, source: whole.source, rows: rows})
		}
	}
	if p.share {
		return []*Segment{shared(whole, own)}, nil
	}
	if len(whole.Key.Weekdays) == 0 {
		return own, nil
	}
	if p.poolThin {
		whole.Notices = append(whole.Notices, fmt.Sprintf(
			"Weekdays are pooled, with the weekday as a factor, because each has too little for a model of its own "+
				"(%d departures, %d rows and %d bookings). --by market,weekday keeps them apart.", fewestFlights, fewestRows, fewestBookings))
	}
	return append(own, whole), nil
}

// shared makes one segment of a market's weekdays, which serves an entry for each of the others, and one for the thin weekdays.
func shared(whole *Segment, others []*Segment) *Segment {
	thin := whole.Key
	whole.Key.Weekdays = slices.Clone(thin.Weekdays)
	for _, s := range others {
		whole.Keys, whole.Key.Weekdays = append(whole.Keys, s.Key), append(whole.Key.Weekdays, s.Key.Weekdays...)
	}
	if thin.Weekdays != nil {
		whole.Keys = append(whole.Keys, thin)
	}
	slices.SortFunc(whole.Key.Weekdays, func(a, b time.Weekday) int { return int((a+6)%7 - (b+6)%7) })
	whole.SharedWeekdays = true
	return whole
}

func (s *source) thin(rows []int32) bool {
	type flight struct {
		departure, number int32
		minute            int16
	}
	flights, sold := map[flight]bool{}, 0.0
	for _, row := range rows {
		if len(flights) < fewestFlights {
			f := flight{departure: s.Departure[row]}
			if s.Flight != nil {
				f.number = s.Flight.Codes[row]
			}
			if s.Minute != nil {
				f.minute = s.Minute[row]
			}
			flights[f] = true
		} else if sold >= fewestBookings {
			break
		}
		sold += s.Bookings[row]
	}
	return len(rows) < fewestRows || len(flights) < fewestFlights || sold < fewestBookings
}
