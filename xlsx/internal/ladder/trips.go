package ladder

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/table"
)

// A trip says whether a fare is for one way or for both.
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

var (
	yesWords = words(`y yes true 1 x ja oui sí`)
	noWords  = words(`n no false 0 nein non`)
)

// tripByAnswer gives OW or RT for a yes or a no under a header such as "Round trip?", and else nothing.
func tripByAnswer(header, answer string) string {
	switch yes := yesWords.has(table.Key(answer)); {
	case !yes && !noWords.has(table.Key(answer)), tripIn(header) == unknownTrip:
		return ""
	case yes == (tripIn(header) == roundTrip):
		return "RT"
	}
	return "OW"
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
