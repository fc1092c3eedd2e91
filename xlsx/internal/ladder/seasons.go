package ladder

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"farebench/internal/calendar"
	"farebench/internal/table"
	"farebench/pricing"
)

// A period is the departures from one day up to, but not with, another. Days count from 1970, and an open end is infinite.
type period struct{ from, to float64 }

var (
	always = period{math.Inf(-1), math.Inf(1)}
	// dateRange matches two dates with a separator that cannot be part of either.
	dateRange = pattern(`^(.+?)(?:\s+(?:-|(?i:to|until|bis|au))\s+|\s*[–—]\s*|\.\.)(.+)$|^([^-]+)-([^-]+)$`)
	noEnd     = words(`open indef indefinite ufn none na n/a 9999-12-31 31/12/9999 12/31/9999 31.12.9999`)
)

// travelCells gives a fare's first and last travel date. An empty cell leaves that end open.
func (e entry) travelCells() [2]table.Cell {
	ends := [2]table.Cell{}
	for i, c := range []cell{e.term(travelFromRule), e.term(travelToRule)} {
		if c.kind != blank {
			ends[i] = e.sheet.Cell(c.at)
		}
	}
	if text := e.term(travelDatesRule).text; text != "" {
		ends = [2]table.Cell{{Text: text}, {Text: text}}
		if parts := dateRange().FindStringSubmatch(text); parts != nil {
			ends = [2]table.Cell{{Text: parts[1] + parts[3]}, {Text: parts[2] + parts[4]}}
		}
	}
	for i, end := range ends {
		if strings.Trim(end.Text, "-–—") == "" || noEnd.has(table.Key(end.Text)) {
			ends[i] = table.Cell{}
		}
	}
	return ends
}

// readTravelDates gives one sheet's fares their periods. Dates that are the same for all fares are ignored.
func (r *reader) readTravelDates(fares []fare) error {
	var cells []table.Cell
	var places []table.At
	differ := false
	for i := range fares {
		f := &fares[i]
		ends := f.travelCells()
		f.travel, differ = always, differ || ends != fares[0].travelCells()
		cells = append(cells, ends[:]...)
		places = append(places, cmp.Or(f.term(travelFromRule).at, f.term(travelDatesRule).at), cmp.Or(f.term(travelToRule).at, f.term(travelDatesRule).at))
	}
	if !differ {
		if cells[0].Text+cells[1].Text != "" {
			r.notice(fares[0].grid, "all fares have the same travel dates, so they serve every departure, on other dates too.")
		}
		return nil
	}
	days, err := fares[0].sheet.Dates(cells, places)
	if err != nil {
		return err
	}
	for i := range fares {
		f, from, last := &fares[i], days[2*i], days[2*i+1]
		if last < from {
			return r.errorAt(f.grid, f.fare, "the travel dates of class %s end before they start. Check them.", f.class)
		}
		if !math.IsNaN(from) {
			f.travel.from = from
		}
		if !math.IsNaN(last) {
			f.travel.to = last + 1
		}
	}
	return nil
}

// A season is the fares of one market for departures from a day until the next season.
type season struct {
	from  float64
	fares []fare
}

func (s season) start() time.Time {
	if math.IsInf(s.from, -1) {
		return time.Time{}
	}
	return calendar.Date(int32(s.from))
}

// mostSeasons prevents a table with a row for each date from being read as a fare sheet.
const mostSeasons = 100

// seasonsOf cuts the calendar wherever a fare's travel dates start or end. Departures on which no fare is valid, such as
// those of earlier years, get the nearest season that has as many classes as any.
func (r *reader) seasonsOf(fares []fare) ([]season, error) {
	cuts := []float64{always.from}
	for _, f := range fares {
		cuts = append(cuts, f.travel.from, f.travel.to)
	}
	cuts = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(cuts))), func(day float64) bool { return day == always.to })
	if len(cuts) > mostSeasons {
		return nil, r.errorAt(fares[0].grid, fares[0].fare, "this market's travel dates make over %d seasons. Keep only the fares of the coming months.", mostSeasons)
	}
	var seasons []season
	most := 0
	for _, day := range cuts {
		seasons = append(seasons, season{day, validOn(fares, day)})
		most = max(most, len(seasons[len(seasons)-1].fares))
	}
	full := seasons[slices.IndexFunc(seasons, func(s season) bool { return len(s.fares) == most })].fares
	for i, s := range seasons {
		if len(s.fares) == most {
			full = s.fares
		} else if len(s.fares) == 0 {
			seasons[i].fares = full
		}
	}
	return seasons, nil
}

// validOn lists the fares for a departure. Of two for one class, that which starts later, or else ends sooner, applies.
func validOn(fares []fare, day float64) (valid []fare) {
	applies := make(map[string]period)
	for _, f := range fares {
		if f.travel.from > day || day >= f.travel.to {
			continue
		}
		valid = append(valid, f)
		class := strings.ToUpper(f.class)
		if other, found := applies[class]; !found || cmp.Or(cmp.Compare(f.travel.from, other.from), cmp.Compare(other.to, f.travel.to)) > 0 {
			applies[class] = f.travel
		}
	}
	return slices.DeleteFunc(valid, func(f fare) bool { return f.travel != applies[strings.ToUpper(f.class)] })
}

// laddersOf makes one market's fares into a ladder for each season.
func (r *reader) laddersOf(fares []fare) (ladders pricing.Ladders, currency string, err error) {
	market := fares[0].market
	seasons, err := r.seasonsOf(r.preferOneWay(fares))
	if err != nil {
		return nil, "", err
	}
	for _, s := range seasons {
		ladder, itsCurrency, err := r.ladderOf(s.fares)
		if err != nil {
			return nil, "", err
		}
		if currency = cmp.Or(currency, itsCurrency); len(ladders) == 0 || !slices.Equal(ladder, ladders[len(ladders)-1].Ladder) {
			ladders = append(ladders, pricing.MarketLadder{Market: market, From: s.start(), Ladder: ladder})
		}
	}
	return ladders, currency, nil
}
