package ladder

import (
	"cmp"
	"maps"
	"slices"

	"farebench/internal/marketname"
	"farebench/internal/table"
)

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
