package ladder

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"farebench/internal/table"
)

// A role is what a header says that its column holds.
type role int

const (
	unknownRole role = iota
	classRole
	fareRole
	revenueRole
	marketRole
	originRole
	destinationRole
	currencyRole
	otherRole // a known header that a ladder does not use
)

// A meaning is a header's role. Of two headers with the same role, the one with the higher rank is meant.
type meaning struct {
	role role
	rank int
}

// The ranks.
const (
	faint = iota - 1 // "Average fare"
	loose            // "Old fare", "Cabin"
	plain            // "Fare (EUR)", "Class"
	exact            // "RBD"
	named            // by the user
)

// A wordSet holds header keys. Like the patterns, it is built on first use, since most runs read no ladder.
type wordSet func() map[string]bool

// words makes a set from a list, in which a hyphen joins the words of one entry.
func words(list string) wordSet {
	return sync.OnceValue(func() map[string]bool {
		set := make(map[string]bool)
		for word := range strings.FieldsSeq(list) {
			set[table.Key(word)] = true
		}
		return set
	})
}

func (s wordSet) has(key string) bool { return s()[key] }

func (s wordSet) hasAny(keys []string) bool { return slices.ContainsFunc(keys, s.has) }

func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

var (
	exactClassNames = words(`rbd rbds booking-class booking-classes booking-code bkg-class bkg-cls booking-class-code rbd-code
		reservation-booking-designator reservation-class res-class selling-class buchungsklasse buchungsklassen
		classe-de-réservation classe-réservation clase-de-reserva classe-di-prenotazione classe-de-reserva boekingsklasse`)
	classNames = words(`class classes cls class-code fare-class fare-classes price-class class-of-service cos bucket fare-bucket
		klasse klassen tarifklasse preisklasse classe classe-tarifaire clase clases clase-tarifaria`)
	looseClassNames = words(`code fare-code fare-basis fare-basis-code fbc fare-family fare-type fare-name brand product name tier
		level price-point price-level rate-code rate-plan room-type category cabin bc`)
	classWords = words(`class rbd klasse buchungsklasse classe clase`)

	fareWords = words(`fare fares price prices amount amt rate tariff tarif tarifs tarife preis preise flugpreis betrag prix
		montant precio precios tarifa tarifas importe prezzo tariffa preço prijs tarief pris cena
		bruttopreis verkaufspreis ticketpreis endpreis`)
	revenueWords = words(`revenue revenues rev net nett netto yield erlös nettoerlös ertrag nettoertrag umsatz nettoumsatz
		nettopreis recette recettes revenu ingreso ingresos neto ricavo`)
	// fillerWords do not change the meaning of a fare's header.
	fillerWords = words(`in en per the adult`)
	otherWords  = words(`tax taxes fee fees surcharge surcharges yq yr vat steuer steuern gebühr gebühren impuestos tasas commission
		discount rabatt cost costs margin bid bidprice seats seat capacity bookings pax demand sold availability avail au
		days dtd ap advance stay baggage bag bags distance miles km no nr id index rank order seq row line version page
		valid validity effective gültig date datum fecha updated year season saison exchange fx share percent pct diff difference
		step gap change delta increase basis comment comments note notes remark remarks bemerkung kommentar source
		total sum summe gesamt subtotal average avg mean durchschnitt mittelwert moyenne promedio median count anzahl
		min max minimum maximum lowest highest std stdev lf plf freq frequency stops`)
	// harmlessWords are those of the otherWords that a fare's own header may have, as "Price per seat" does.
	harmlessWords = words(`seat pax season saison year valid sum summe average avg mean durchschnitt mittelwert moyenne promedio
		min max minimum maximum lowest highest`)
	// taxWords go with a fare's header to say what the fare includes.
	taxWords = words(`incl including included inkl excl excluding excluded exkl with without ohne mit hors con sin before after`)
	// variantWords head columns that are versions of one fare, and so cannot be markets.
	variantWords = words(`ow rt one way oneway return round trip roundtrip single hin rück aller retour ida vuelta summer winter
		spring autumn fall sommer été hiver verano invierno peak offpeak off shoulder high low old new current proposed alt neu
		previous economy eco business first premium adult child infant weekday weekend midweek gross brutto base published
		web gds online flex light basic standard classic saver promo plus
		mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday
		jan feb mar apr may jun jul aug sep oct nov dec january february march april june july august september october november december`)
	// lastResortWords may head the fares when the table has no other numbers.
	lastResortWords = words(`total cost yield gesamt`)
	// familyWords name classes that can stand among one-letter ones.
	familyWords = words(`flex light basic standard classic saver promo plus sale full group`)
	everyMarket = words(`all any default other others all-markets all-others all-routes alle tous todos`)
)

// keysOf splits a header into words, also where a capital starts one, as in "NetRevenue".
func keysOf(header string) []string {
	var keys []string
	for _, word := range strings.FieldsFunc(capitalWord().ReplaceAllString(header, "$1 $2"), isBreak) {
		keys = append(keys, table.Key(word))
	}
	return keys
}

func isBreak(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) }

var (
	capitalWord = pattern(`(\p{Ll})(\p{Lu})`)
	classCode   = pattern(`^(\pL\pL?|[A-Za-z][0-9]{1,2})\*?$`)
	// An airport pair is AAA-BBB with any separator, or two place names with spaces around the separator.
	airportPair = pattern(`^([A-Za-z]{3} ?(?:[-–—/_>→ ]|->|to) ?[A-Za-z]{3}([-–/][A-Za-z]{3})*|[A-Z]{6})$`)
	placePair   = pattern(`^\pL[\pL .]+ (?:[-–—>→]|->) \pL[\pL .]+$`)
	airportCode = pattern(`^[A-Z]{3}$`)
	spacedPair  = pattern(`^([A-Za-z]{3})\.?(?: | ?- ?| (?i:to) | ?(?:>|->|→) ?)([A-Za-z]{3})\.?$`)
	namedPair   = pattern(`^[^()]+\(([A-Z]{3})\)[^()]+\(([A-Z]{3})\)$`)
	pairInTitle = pattern(`\b[A-Z]{3}[-–/][A-Z]{3}\b`)
	seasonCode  = pattern(`^((s|w|q|h|fy)?[0-9]+|[a-z])$`)
	// wordedCode is a booking class with a word that says so, as in "Class Y", "Y fare" or "Y (EUR)".
	wordedCode = pattern(`^(?:(?i:class|rbd|fare|price|klasse|classe|clase)[ _-]([A-Z])|([A-Z])(?:[ _-](?i:class|fare|klasse)| ?\((?:EUR|USD|GBP|CHF|\p{Sc})\)))$`)
	// bothWays matches a market name that covers both directions.
	bothWays = pattern(`^([A-Za-z]{3})(?: ?(?:<->|<>|↔) ?([A-Za-z]{3})|[-–/]([A-Za-z]{3}) \(?(?i:v\.? ?v\.?|vice versa)\)?)$`)
)

// meaningOf reads a header.
func meaningOf(header string) meaning {
	key, keys := table.Key(header), keysOf(header)
	switch {
	case header == "#", strings.Contains(header, "%"):
		return meaning{role: otherRole}
	case key == "" && !isCurrency(header), isCode(header) && !otherWords.has(key) && labelRole(header) == unknownRole:
		return meaning{}
	case exactClassNames.has(key):
		return meaning{classRole, exact}
	case classNames.has(key):
		return meaning{classRole, plain}
	case looseClassNames.has(key):
		return meaning{classRole, loose}
	case key == "tariff": // in a filing, the number of the tariff
		return meaning{fareRole, faint}
	case labelRole(header) != unknownRole:
		return meaning{labelRole(header), plain}
	case len(keys) <= 4 && classWords.hasAny(keys) && !fareWords.hasAny(keys) && !otherWords.hasAny(keys):
		return meaning{classRole, plain}
	}
	return meaningOfAmount(header, keys)
}

func meaningOfAmount(header string, keys []string) meaning {
	isFare := fareWords.hasAny(keys)
	rest := slices.DeleteFunc(slices.Clone(keys), func(k string) bool { return fareWords.has(k) || fillerWords.has(k) || isCurrency(k) })
	isHarmless := !otherWords.hasAny(slices.DeleteFunc(slices.Clone(keys), harmlessWords.has))
	saysWhatIsIn := taxWords.hasAny(keys) || strings.Contains(header, "+") || strings.Contains(strings.ToLower(header), "(no ")
	switch {
	case isMarketName(header):
		return meaning{}
	case revenueWords.hasAny(keys) && !otherWords.hasAny(keys):
		return meaning{revenueRole, plain}
	case revenueWords.hasAny(keys) && (isHarmless || saysWhatIsIn || strings.HasPrefix(strings.ToLower(header), "net of ")):
		return meaning{revenueRole, loose}
	case isFare && (saysWhatIsIn || slices.Equal(rest, []string{"total"}) || isHarmless && slices.Contains(keys, "per")):
		return meaning{fareRole, loose}
	case isFare && isHarmless && otherWords.hasAny(keys):
		return meaning{fareRole, faint}
	case otherWords.hasAny(keys):
		return meaning{role: otherRole}
	case isFare && len(rest) == 0:
		return meaning{fareRole, plain}
	case isFare, isCurrency(header):
		return meaning{fareRole, loose}
	}
	return meaning{}
}

// labelRole knows the names that bookings files use for a market, its two ends and a currency.
func labelRole(header string) role { return labelRoles()[table.Key(header)] }

var labelRoles = sync.OnceValue(func() map[string]role {
	roles := make(map[string]role)
	for _, name := range []string{"market", "origin", "destination", "currency"} {
		field := table.Role(name)
		for _, synonym := range slices.Concat([]string{name}, field.Names, field.Vague) {
			if len(synonym) > 1 { // O and D are classes too
				roles[table.Key(synonym)] = roleNames[name]
			}
		}
	}
	return roles
})

// roleNames are the roles that the user can give to a column.
var roleNames = map[string]role{
	"class": classRole, "fare": fareRole, "revenue": revenueRole,
	"market": marketRole, "origin": originRole, "destination": destinationRole, "currency": currencyRole,
}

// isCode reports whether text looks like a booking class: Y, QN or M1.
func isCode(text string) bool { return classCode().MatchString(text) }

func isMarketName(text string) bool {
	if bothWays().MatchString(text) {
		return true
	}
	if !airportPair().MatchString(text) && !placePair().MatchString(text) {
		return false
	}
	if pairInTitle().FindString(text) == text {
		return true
	}
	// "Net rev", "One way" and "AMOUNT" have the same shape.
	return slices.ContainsFunc(keysOf(text), func(k string) bool {
		return !fareWords.has(k) && !revenueWords.has(k) && !otherWords.has(k) && !variantWords.has(k) && !classNames.has(k) && !isCurrency(k) &&
			labelRole(k) == unknownRole
	})
}

// marketIn finds the market in a title such as "AAA-BBB", "Market: AAA-BBB" or "Fares AAA-BBB, summer".
func marketIn(title string) string {
	if isMarketName(title) {
		return title
	}
	if label, market, found := strings.Cut(title, ":"); found && labelRole(label) == marketRole {
		return strings.TrimSpace(market)
	}
	if pairs := pairInTitle().FindAllString(title, 2); len(pairs) == 1 && isMarketName(pairs[0]) {
		return pairs[0]
	}
	return ""
}

// isVariant reports whether a header names a season, a cabin or the like.
func isVariant(header string) bool {
	keys := keysOf(header)
	return variantWords.hasAny(keys) || len(keys) > 0 && !slices.ContainsFunc(keys, func(k string) bool { return !seasonCode().MatchString(k) })
}

// commonCurrencies leave out the codes that are also airports or words.
var commonCurrencies = words(`eur usd gbp chf jpy cad aud nzd cny hkd sgd inr sek nok dkk pln czk huf aed zar brl mxn krw thb
	euro euros dollar dollars`)

func isCurrency(text string) bool {
	sign, size := utf8.DecodeRuneInString(text)
	return size == len(text) && unicode.Is(unicode.Sc, sign) || commonCurrencies.has(strings.ToLower(text))
}
