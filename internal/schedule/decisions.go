package schedule

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/table"
	"farebench/scenario"
)

// key names the flight in a decision.
func (f *Flight) key() scenario.FlightKey {
	key := scenario.FlightKey{Market: f.Market, Number: f.Number, Date: numfmt.ISODate(f.Departure)}
	if !math.IsNaN(f.Hour) {
		key.Time = numfmt.Clock(f.Hour)
	}
	return key
}

// Decided holds the decisions that were made today on some flights.
type Decided map[scenario.FlightKey]scenario.Decision

// Decided indexes a sheet's decisions. Those of another day do not count.
func (fs *Flights) Decided(sheet *scenario.Sheet) Decided {
	decided := Decided{}
	if all := sheet.Decisions(); all.Today.Equal(calendar.Date(fs.Today)) {
		for _, d := range all.List {
			decided[d.Flight] = d
		}
	}
	return decided
}

// On is the decision on a flight. Its Action is empty when there is none.
func (d Decided) On(f *Flight) scenario.Decision {
	if len(d) == 0 {
		return scenario.Decision{}
	}
	return d[f.key()]
}

// Accept decides for the advice of each departure that has some, as one step to undo.
func (r *Results) Accept(book *scenario.Book, departures ...*Departure) error {
	var decisions []scenario.Decision
	for _, d := range departures {
		if d.canBeDecided() == nil {
			decisions = append(decisions, r.decision(d, scenario.Accepted, d.Advice))
		}
	}
	if len(decisions) == 0 && len(departures) > 0 {
		return departures[0].canBeDecided()
	}
	r.decide(book, "accept the advice for", departures, decisions)
	return nil
}

// Skip decides to leave each departure as it is, as one step to undo.
func (r *Results) Skip(book *scenario.Book, departures ...*Departure) {
	var decisions []scenario.Decision
	for _, d := range departures {
		decisions = append(decisions, scenario.Decision{Flight: d.key(), Action: scenario.Skipped})
	}
	r.decide(book, "skip", departures, decisions)
}

// Undecide forgets the decision on each departure, as one step to undo.
func (r *Results) Undecide(book *scenario.Book, departures ...*Departure) {
	var decisions []scenario.Decision
	for _, d := range departures {
		decisions = append(decisions, scenario.Decision{Flight: d.key()})
	}
	r.decide(book, "clear the decision on", departures, decisions)
}

// Override decides for what the analyst typed: a price, a class, or "closed". It returns that with its gain, which may
// be negative.
func (r *Results) Override(book *scenario.Book, d *Departure, typed string) (own Advice, err error) {
	if err := d.canBeDecided(); err != nil {
		return own, err
	}
	result, err := r.Result(d)
	if err != nil {
		return own, err
	}
	if own, err = d.parseOffer(result, strings.TrimSpace(typed)); err != nil {
		return own, err
	}
	own.Gain = d.gainAt(result, own.Advised)
	r.decide(book, "override the advice for", []*Departure{d}, []scenario.Decision{r.decision(d, scenario.Overridden, own)})
	return own, nil
}

func (d *Departure) parseOffer(r *scenario.Result, typed string) (Advice, error) {
	for _, fare := range r.Ladder {
		switch {
		case !strings.EqualFold(fare.Class, typed):
		case fare.OnSale(float64(d.DaysToDeparture)):
			return Advice{Advised: fare.Price, AdvisedClass: fare.Class}, nil
		default:
			return Advice{}, fmt.Errorf("%s must be bought %s ahead. Choose a dearer class.", fare.Class, numfmt.Count(fare.AdvancePurchase, "day"))
		}
	}
	if slices.Contains([]string{ClosedClass, "close"}, strings.ToLower(typed)) {
		return Advice{Advised: math.NaN(), AdvisedClass: ClosedClass}, nil
	}
	price, err := table.ParseNumber(strings.TrimPrefix(typed, "+"))
	if strings.HasSuffix(typed, "%") {
		price *= d.Price
	}
	if strings.IndexAny(typed, "+-") == 0 {
		price = numfmt.Tidy(price + d.Price)
	} else if strings.HasSuffix(typed, "%") {
		price = math.NaN()
	}
	if err != nil || !(price > 0) || math.IsInf(price, 0) {
		return Advice{}, fmt.Errorf("%q is not a price. Type a price, a change to the current one such as +10 or -5%%, a class, or closed.", typed)
	}
	return Advice{Advised: price, AdvisedClass: d.classAt(r.Ladder, price)}, nil
}

func (d *Departure) canBeDecided() error {
	if d.Err == nil && d.SoldOut() {
		return errors.New("the flight is sold out, so there is no price to set.")
	}
	return d.Err
}

func (r *Results) decision(d *Departure, action scenario.Action, offer Advice) scenario.Decision {
	decision := scenario.Decision{Flight: d.key(), Action: action, Scenario: r.Sheet.Name(d.Scenario), Class: offer.AdvisedClass}
	if scale := math.Pow10(r.Sheet.Field(scenario.OptimalPrice).Decimals); offer.Advised > 0 {
		if decision.Price = offer.Advised; offer.Advised == d.OptimalPrice {
			decision.Price = math.Round(scale*offer.Advised) / scale // a reservation system takes no fractions of a cent
		}
	}
	return decision
}

func (r *Results) decide(book *scenario.Book, verb string, departures []*Departure, decisions []scenario.Decision) {
	if len(departures) == 0 {
		return
	}
	what := numfmt.Count(len(departures), "flight")
	if len(departures) == 1 {
		what = departures[0].String()
	}
	book.Decide(scenario.Decisions{Today: calendar.Date(r.Flights.Today), Files: r.Flights.Files, List: decisions},
		scenario.Edit{What: verb + " " + what, Scenario: departures[0].Scenario})
}
