package ladder

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"farebench/internal/table"
	"farebench/pricing"
)

// A fare is an entry whose numbers have been read.
type fare struct {
	entry
	pricing.Fare
	travel period
}

// readFares reads the numbers of one sheet's entries, which share a decimal mark.
func (r *reader) readFares(entries []entry) ([]fare, error) {
	entries, err := r.chooseCarrier(entries)
	if err == nil {
		entries, err = r.separateCabins(entries)
	}
	if err != nil {
		return nil, err
	}
	var cells []table.At
	for _, e := range entries {
		cells = append(cells, e.fare.at, e.revenue.at)
	}
	amounts, err := entries[0].sheet.Amounts(cells)
	if err != nil {
		return nil, err
	}
	if amounts.Notice != "" {
		r.notices = append(r.notices, amounts.Notice)
	}
	var faults []error
	fares := make([]fare, len(entries))
	for i, e := range entries {
		revenue := amounts.Values[2*i+1]
		f := fare{entry: e, Fare: pricing.Fare{Class: e.class, Price: amounts.Values[2*i]}}
		if !math.IsNaN(revenue) {
			f.Revenue, f.HasRevenue = revenue, true
		}
		if err := r.checkFare(f, amounts.Currencies[2*i], amounts.Currencies[2*i+1]); err != nil {
			faults = append(faults, err)
		}
		f.currency = cmp.Or(amounts.Currencies[2*i], table.Currency(e.currency), strings.ToUpper(e.currency))
		fares[i] = f
	}
	if len(faults) > 0 {
		return nil, firstFew(faults)
	}
	r.dropOtherRevenues(fares)
	return fares, cmp.Or(r.applyTerms(fares), r.readTravelDates(fares))
}

func (r *reader) checkFare(f fare, currency, revenueCurrency string) error {
	switch {
	case math.IsNaN(f.Price):
		return r.errorAt(f.grid, f.fare, "%q is not a fare. Enter a number, or empty the cell to skip class %s.", shortened(f.fare.text), f.class)
	case f.Price <= 0:
		return r.errorAt(f.grid, f.fare, "class %s has a fare of %s. Enter one above zero, or empty the cell to skip the class.", f.class, f.fare.text)
	case !f.HasRevenue && f.revenue.kind != blank && !isDash(f.revenue) && !notOffered.has(table.Key(f.revenue.text)):
		return r.errorAt(f.grid, f.revenue, "%q is not a net revenue. Enter a number, or empty the cell to have it worked out from the costs.", shortened(f.revenue.text))
	case !table.SameCurrency(currency, revenueCurrency):
		return r.errorAt(f.grid, f.revenue, "class %s has its fare in %s and its net revenue in %s. Give both in one currency.", f.class, currency, revenueCurrency)
	}
	return nil
}

// dropOtherRevenues drops a column of total revenues, shares or yields per kilometre. Those are not revenue per
// booking.
func (r *reader) dropOtherRevenues(fares []fare) {
	const mostTimesFare, leastShare = 2, 0.2
	f, fault := slices.MaxFunc(fares, func(a, b fare) int { return cmp.Compare(a.Price, b.Price) }), "little"
	if at := slices.IndexFunc(fares, func(f fare) bool { return f.Revenue > mostTimesFare*f.Price }); at >= 0 {
		f, fault = fares[at], "much"
	} else if !f.HasRevenue || f.Revenue >= leastShare*f.Price {
		return
	}
	if f.revenueAsked {
		return
	}
	r.noticeAt(f.grid, f.revenue, "%s is too %s for one booking at a fare of %s, so the revenues were left out. To use them all the same, give --column revenue=HEADER.",
		f.revenue.text, fault, f.fare.text)
	for i := range fares {
		fares[i].Revenue, fares[i].HasRevenue = 0, false
	}
}

func firstFew(faults []error) error {
	const few = 5
	if len(faults) > few {
		faults = append(faults[:few:few], fmt.Errorf("There are %d more such cells.", len(faults)-few))
	}
	return errors.Join(faults...)
}

// group sorts fares into one ladder for each market and season.
func (r *reader) group(fares []fare) (pricing.Ladders, error) {
	byMarket := make(map[string][]fare)
	for _, f := range fares {
		for _, f.market = range directions(f.market) {
			f.market = strings.TrimSpace(f.market + " " + f.cabin)
			byMarket[marketKey(f.market)] = append(byMarket[marketKey(f.market)], f)
		}
	}
	var ladders pricing.Ladders
	currencies := make(map[string]bool)
	for _, key := range slices.Sorted(maps.Keys(byMarket)) {
		seasons, currency, err := r.laddersOf(byMarket[key])
		if err != nil {
			return nil, err
		}
		if currency != "" {
			currencies[currency] = true
		}
		ladders = append(ladders, seasons...)
	}
	if len(ladders) > len(byMarket) {
		r.notices = append(r.notices, r.name+": the travel dates make seasons, and each departure gets the fares of its own. One outside all the dates gets a season with every class.")
	}
	if len(currencies) > 1 {
		r.notices = append(r.notices, fmt.Sprintf("%s: the markets have different currencies (%s). Nothing is converted, so each must be that of its market's bookings.",
			r.name, strings.Join(slices.Sorted(maps.Keys(currencies)), ", ")))
	}
	return ladders, nil
}

// mostClasses is far more than any ladder has. It prevents another long table from being read as a ladder.
const mostClasses = 500

func (r *reader) tooManyClasses(e entry) error {
	return r.errorAt(e.grid, e.fare, "a ladder can have at most %d classes. If these are several markets, name their column with --column market=HEADER.", mostClasses)
}

func (r *reader) ladderOf(fares []fare) (ladder pricing.Ladder, currency string, err error) {
	var priced fare // the first that names a currency
	seen := make(map[string]fare)
	for _, f := range fares {
		if priced.currency == "" {
			priced = f
		}
		earlier, twice := seen[strings.ToUpper(f.class)]
		switch {
		case !table.SameCurrency(priced.currency, f.currency):
			return nil, "", r.errorAt(f.grid, f.fare, "class %s is in %s, but class %s in %s is in %s. Give all the fares of a ladder in one currency.",
				f.class, f.currency, priced.class, priced.nameOf(priced.fare), priced.currency)
		case twice && earlier.Fare == f.Fare:
			r.noticeAt(f.grid, f.fare, "class %s is there twice with the same fare, and counts once.", f.class)
		case twice:
			return nil, "", r.classTwice(earlier, f)
		case len(ladder) == mostClasses:
			return nil, "", r.tooManyClasses(f.entry)
		default:
			seen[strings.ToUpper(f.class)], ladder = f, append(ladder, f.Fare)
		}
	}
	r.noticeStray(fares)
	ladder, err = pricing.NewLadder(ladder)
	return ladder, priced.currency, err
}

// noticeStray warns of a lowest fare that is far below the next. It may be a share or a count, and not a fare.
func (r *reader) noticeStray(fares []fare) {
	const mostTimesNext = 20
	rising := slices.SortedFunc(slices.Values(fares), func(a, b fare) int { return cmp.Compare(a.Price, b.Price) })
	if f := rising[0]; len(rising) > 1 && rising[1].Price > mostTimesNext*f.Price {
		r.noticeAt(f.grid, f.fare, "class %s has a fare of %s, far below the others. If that is not a fare, empty the cell.", f.class, f.fare.text)
	}
}

func (r *reader) classTwice(first, second fare) error {
	where, remedy := "", "Keep one fare for each class, or say which market each is for."
	if second.market != "" {
		where, remedy = " in "+second.market, "Keep one fare for each class."
	}
	if first.AdvancePurchase != second.AdvancePurchase {
		remedy += " To keep both, name a column that tells them apart, such as the fare basis, with --column class=HEADER."
	}
	return r.errorAt(second.grid, second.fare, "class %s is there twice%s: at %s here, and at %s in %s. %s",
		second.class, where, second.fare.text, first.fare.text, first.nameOf(first.fare), remedy)
}
