package ladder

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/marketname"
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

type trip int

const (
	unknownTrip trip = iota
	oneWay
	roundTrip
)

var (
	oneWayNames    = words(`ow one-way single einfach aller-simple solo-ida hrt half-round-trip`)
	roundTripNames = words(`rt rtn round-trip return hin-und-rückflug hin-und-zurück aller-retour ida-y-vuelta`)
	saysOneWay     = pattern(`(?i)(^|[^\pL])(ow|one[ _-]?way|half)($|[^\pL])|½`)
	saysRoundTrip  = pattern(`(?i)(^|[^\pL])(rt|round[ _-]?trip|return[ _](fares?|prices?))($|[^\pL])|^((fare|price)\W+)?return\W*$`)
)

func tripOf(text string) trip {
	switch key := table.Key(text); {
	case oneWayNames.has(key):
		return oneWay
	case roundTripNames.has(key):
		return roundTrip
	}
	return unknownTrip
}

// tripOfCode also reads the codes of fare displays and of ATPCO, which mean this only under a header that says so.
func tripOfCode(text string) trip {
	return cmp.Or(tripOf(text), map[string]trip{"O": oneWay, "X": oneWay, "1": oneWay, "3": oneWay, "R": roundTrip, "2": roundTrip}[strings.ToUpper(text)])
}

// tripIn reads a header or a title, such as "RT fare".
func tripIn(text string) trip {
	text = capitalWord().ReplaceAllString(text, "$1 $2")
	if saysOneWay().MatchString(text) {
		return oneWay
	} else if saysRoundTrip().MatchString(text) {
		return roundTrip
	}
	return unknownTrip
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

// preferOneWay drops a round-trip fare whose class has a one-way fare with the same rules.
func (r *reader) preferOneWay(fares []fare) []fare {
	key := func(f fare) string { return fmt.Sprint(strings.ToUpper(f.class), f.travel) }
	hasOneWay := make(map[string]bool)
	for _, f := range fares {
		hasOneWay[key(f)] = hasOneWay[key(f)] || f.trip != roundTrip
	}
	return slices.DeleteFunc(fares, func(f fare) bool {
		dropped := f.trip == roundTrip && hasOneWay[key(f)]
		if dropped {
			r.noticeAt(f.grid, f.fare, "class %s has a one-way fare too, so this round-trip fare was left out.", f.class)
		}
		return dropped
	})
}

// termValues lists the different texts that entries have for a rule.
func termValues(entries []entry, wanted rule) []string {
	texts := make(map[string]string)
	for _, e := range entries {
		if text := e.term(wanted).text; text != "" {
			texts[table.Key(text)] = text
		}
	}
	return slices.Sorted(maps.Values(texts))
}

// keepAsked keeps the entries of the carrier or the cabin that a flag names. A sheet that names none is kept whole.
func (r *reader) keepAsked(entries []entry, wanted rule, flag, asked string) ([]entry, error) {
	values := termValues(entries, wanted)
	if asked == "" || len(values) == 0 {
		return entries, nil
	}
	kept := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { return table.Key(e.term(wanted).text) != table.Key(asked) })
	if len(kept) == 0 {
		return nil, r.errorf(entries[0].grid, "no fare is for the %s %q. Give --%[1]s one of %[3]s.", flag, asked, some(values))
	}
	return kept, nil
}

// chooseCarrier refuses a market with the fares of several carriers, since only the user knows which is theirs.
func (r *reader) chooseCarrier(entries []entry) ([]entry, error) {
	entries, err := r.keepAsked(entries, carrierRule, "carrier", r.options.Carrier)
	carriers := termValues(entries, carrierRule)
	if err != nil || len(carriers) < 2 {
		return entries, err
	}
	carrierOf := make(map[string]string)
	for _, e := range entries {
		market, carrier := marketKey(e.market), table.Key(e.term(carrierRule).text)
		if carrierOf[market] = cmp.Or(carrierOf[market], carrier); carrierOf[market] != carrier {
			return nil, r.errorf(e.grid, "the fares are those of the carriers %s. Which is yours? Choose one, as in --carrier %s.", some(carriers), shellWord(carriers[0]))
		}
	}
	r.notice(entries[0].grid, "the fares of the carriers %s were all read, since no market has two. Keep one with --carrier.", some(carriers))
	return entries, nil
}

// separateCabins gives each premium cabin a market of its own, named as the bookings' is.
func (r *reader) separateCabins(entries []entry) ([]entry, error) {
	entries, err := r.keepAsked(entries, cabinRule, "cabin", r.options.Cabin)
	cabins := termValues(entries, cabinRule)
	premium := slices.DeleteFunc(slices.Clone(cabins), func(cabin string) bool { return !marketname.IsPremiumCabin(cabin) })
	if err != nil || len(cabins) < 2 || len(premium) == 0 {
		return entries, err
	}
	g, left := entries[0].grid, 0
	var kept []entry
	for _, e := range entries {
		if cabin := e.term(cabinRule).text; marketname.IsPremiumCabin(cabin) {
			e.cabin = cabin
		}
		if e.cabin != "" && marketName(e.market) == "" {
			left++
		} else {
			kept = append(kept, e)
		}
	}
	switch remedy := "--cabin " + shellWord(premium[0]); {
	case len(kept) == 0:
		return nil, r.errorf(g, "the fares are for the cabins %s. Choose one, as in %s.", some(cabins), remedy)
	case left > 0:
		r.notice(g, "a ladder is for one cabin, so the fares of %s were left out (%d in all). Choose a cabin, as in %s.", some(premium), left, remedy)
	default:
		r.notice(g, "the fares of %s are ladders of their own, each for a market named with its cabin. Choose one cabin, as in %s.", some(premium), remedy)
	}
	return kept, nil
}
