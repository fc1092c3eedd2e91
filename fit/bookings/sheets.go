package bookings

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/phrase"
)

var airportPair = regexp.MustCompile(`^[A-Z]{3}[-_ ]?[A-Z]{3}$`)

// chooseTables picks the tables of a file that hold bookings. Of several sheets it takes those with the most known
// columns, those named like a market, and tickets or offers that complete a pair.
func chooseTables(f openedFile, path string) (chosen []bookingsTable, notices []string, err error) {
	best := bestTable(f.Tables).Score()
	var others []bookingsTable
	var passed []string
	for _, r := range f.Tables {
		switch t, err := f.assignRoles(r); {
		case r.Score() == best || r.Sheet() == "" || airportPair.MatchString(r.Sheet()):
			if err != nil {
				return nil, nil, err
			}
			chosen = append(chosen, t)
		case err == nil:
			others = append(others, t)
		default:
			passed = append(passed, strconv.Quote(r.Sheet()))
		}
	}
	paired := slices.ContainsFunc(slices.Concat(chosen, others), func(t bookingsTable) bool {
		return t.isTicketsOrOffers() && (t.shape.ticket || t.Has(price) && !t.Has(t.count))
	})
	var alike []int
	for i, t := range chosen {
		if t.shape == chosen[0].shape || airportPair.MatchString(t.Sheet()) {
			alike = append(alike, i)
		}
	}
	for _, i := range alike {
		if t := &chosen[i]; len(alike) > 1 && !t.Has(market) && !t.Has(origin) && !t.Has(destination) {
			t.market = strings.TrimSpace(t.Sheet())
		}
	}
	for _, t := range others {
		if paired && t.isTicketsOrOffers() {
			chosen = append(chosen, t)
		} else {
			passed = append(passed, strconv.Quote(t.Sheet()))
		}
	}
	return chosen, sheetNotices(path, chosen, passed), nil
}

func sheetNotices(path string, chosen []bookingsTable, passed []string) (notices []string) {
	const shown = 6
	var names []string
	for _, t := range chosen {
		names = append(names, strconv.Quote(t.Sheet()))
	}
	if chosen[0].Sheet() == "" {
		return nil
	}
	read := chosen[0].Name() + " was read, as it has"
	if len(chosen) > 1 {
		read = path + ": those sheets have"
		notice := fmt.Sprintf("%s: read the sheets %s.", path, phrase.All(names, shown))
		if slices.ContainsFunc(chosen, func(t bookingsTable) bool { return t.market != "" }) {
			notice += " A sheet with no market column is the market of its name."
		}
		notices = append(notices, notice)
	}
	if passed != nil {
		notices = append(notices, fmt.Sprintf("%s more of the known columns than %s. Choose another with --sheet.", read, phrase.All(passed, shown)))
	}
	return notices
}

// checkSheets refuses sheets that are not what they were taken for: two that give one market's same days, as a copy or
// a forecast does, and sheets taken for markets that follow each other in time, as months do.
func checkSheets(markets map[string][]*part) error {
	firstBySheet := map[string]*part{}
	for _, key := range slices.Sorted(maps.Keys(markets)) {
		for i, p := range markets[key] {
			if p.from.workbook == "" {
				continue
			}
			for _, q := range markets[key][:i] {
				if q.from.workbook == p.from.workbook && q.from.shape == p.from.shape && p.shareDays(&q.Table) {
					return fmt.Errorf("%s and %s both hold %s, on the same days. Choose one with --sheet, or put all rows on one sheet.",
						q.from.name, p.from.name, named(p.Market))
				}
			}
			if !p.from.bySheet || isMarketName(p.Market) {
				continue
			}
			if first := firstBySheet[p.from.workbook]; first == nil {
				firstBySheet[p.from.workbook] = p
			} else if !p.shareDays(&first.Table) || !p.hasCurves() {
				return fmt.Errorf("%s and %s have no market column, and may be two markets or two periods of one. "+
					"Add the column, name each sheet like FRA-LHR, or choose one with --sheet.", first.from.name, p.from.name)
			}
		}
	}
	return nil
}

// isMarketName is true of FRA-LHR, and false of JAN-MAR.
func isMarketName(name string) bool {
	months := strings.Fields("JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC")
	return airportPair.MatchString(name) && (!slices.Contains(months, name[:3]) || !slices.Contains(months, name[len(name)-3:]))
}

// shareDays reports whether two tables overlap in both departure and selling dates. With no dates, they may.
func (t *Table) shareDays(other *Table) bool {
	if t.Departure == nil || other.Departure == nil {
		return true
	}
	for _, day := range []func(*Table, int) int32{(*Table).sellingDay, func(t *Table, row int) int32 { return t.Departure[row] }} {
		start, end := int32(math.MinInt32), int32(math.MaxInt32)
		for _, each := range []*Table{t, other} {
			first, last := int32(math.MaxInt32), int32(math.MinInt32)
			for row := range each.Rows() {
				first, last = min(first, day(each, row)), max(last, day(each, row))
			}
			start, end = max(start, first), min(end, last)
		}
		if start > end {
			return false
		}
	}
	return true
}
