package ladder

import (
	"math"
	"strconv"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/table"
	"farebench/pricing"
)

var (
	noAdvance = words(`no none nil na n/a null nein keine non aucun ninguna`)
	// advanceShape is a number, its unit, and perhaps the days allowed for ticketing, as in 14/1.
	advanceShape = pattern(`^(?:ap|adv|min\.?|>=|≥|\+)? ?([0-9]{1,4}|-)(?:[.,]0+)? ?(\pL*)\.?\+?(?: ?/ ?(?:[0-9]+\pL?|-))?(?: (?:ap|adv|advance|in advance|prior|ahead))?$`)
	daysPerUnit  = map[string]float64{
		"": 1, "d": 1, "ap": 1, "day": 1, "days": 1, "t": 1, "tag": 1, "tage": 1, "j": 1, "jour": 1, "jours": 1, "día": 1, "días": 1, "dias": 1,
		"w": 7, "week": 7, "weeks": 7, "wochen": 7, "m": 30, "month": 30, "months": 30, "h": 1.0 / 24, "hrs": 1.0 / 24, "hours": 1.0 / 24,
	}
)

// parseAdvance reads an advance purchase such as 14, 14D, AP14, 2 weeks or 48H. Part of a day counts as a whole one.
func parseAdvance(text string) (days int, ok bool) {
	if strings.Trim(text, "-–—") == "" || noAdvance.has(table.Key(text)) {
		return 0, true
	}
	parts := advanceShape().FindStringSubmatch(strings.ToLower(text))
	if parts == nil || daysPerUnit[parts[2]] == 0 {
		return 0, false
	}
	number, _ := strconv.Atoi(parts[1]) // a dash is none
	days = int(math.Ceil(float64(number)*daysPerUnit[parts[2]] - 1e-9))
	return days, days <= pricing.MaxAdvancePurchase
}

// applyTerms gives one sheet's fares their advance purchase, and halves those for a round trip.
func (r *reader) applyTerms(fares []fare) error {
	var faults []error
	var halved []fare
	for i := range fares {
		f := &fares[i]
		advance, ok := f.term(advanceRule), false
		if f.AdvancePurchase, ok = parseAdvance(advance.text); !ok {
			faults = append(faults, r.errorAt(f.grid, advance, "%q is not an advance purchase. Enter 0 to %d days, or leave the rule out with --column advance_purchase=",
				shortened(advance.text), pricing.MaxAdvancePurchase))
		}
		if c := f.term(tripRule); c.kind != blank && !isDash(c) {
			if f.trip = tripOfCode(c.text); f.trip == unknownTrip {
				faults = append(faults, r.errorAt(f.grid, c, "%q is neither one-way nor round-trip. Enter OW or RT, or take the fares as they stand with --column trip=", shortened(c.text)))
			}
		}
		if f.trip == roundTrip {
			f.Price, f.Revenue = f.Price/2, f.Revenue/2
			halved = append(halved, *f)
		}
	}
	if len(halved) > 0 {
		r.notice(fares[0].grid, "round-trip fares were halved, since a ladder is for one flight (%s; class %s is now %v). To keep them whole, give --column trip=",
			numfmt.Count(len(halved), "fare"), halved[0].class, halved[0].Price)
	}
	return firstFew(faults)
}
