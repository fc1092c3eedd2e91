package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/pricing"
)

// OwnLadder reports whether scenario i has fares of its own in its market.
func (s *Sheet) OwnLadder(i int) bool {
	return len(exactLadder(s.contents.Scenarios[i].Ladders, s.market(i))) > 0
}

func (s *Sheet) market(i int) string { return s.Result(i).inputs[marketSlot].Text }

// SetFare sets one fare of scenario i's ladder from typed text: a price, +10, +10%, or arithmetic in which base is the
// fare now.
// A class that the ladder lacks is added, and empty text removes the class. A class's own net revenue moves with its
// fare, less the cost share. The scenario then has a ladder of its own in this market.
func (b *Book) SetFare(i int, class, text string) error {
	r := b.Result(i)
	if r.Err != nil {
		return r.Err
	}
	if class, text = strings.TrimSpace(class), strings.TrimSpace(text); class == "" {
		return errors.New("a fare needs a class. Name one, such as Y.")
	}
	ladder := slices.Clone(r.Ladder)
	at := classIndex(ladder, class)
	if at < 0 {
		at, ladder = len(ladder), append(ladder, pricing.Fare{Class: class})
	}
	if text == "" {
		return b.SetLadder(i, slices.Delete(ladder, at, at+1))
	}
	fare := &ladder[at]
	price, err := typedNumber(Field{Label: "A fare", Unit: Money}, text, fare.Price, fare.Price)
	if err != nil {
		return err
	}
	if fare.HasRevenue {
		fare.Revenue = numfmt.Tidy(fare.Revenue + (1-r.Cost.Share)*(price-fare.Price))
	}
	fare.Price = price
	return b.SetLadder(i, ladder)
}

// SetAdvancePurchase sets the advance purchase of one class of scenario i's ladder from typed text: a whole number,
// or arithmetic in which base is the days now. Empty text removes the rule. The scenario then has a ladder of its own.
func (b *Book) SetAdvancePurchase(i int, class, text string) error {
	r := b.Result(i)
	if r.Err != nil {
		return r.Err
	}
	ladder := slices.Clone(r.Ladder)
	at := classIndex(ladder, strings.TrimSpace(class))
	if at < 0 {
		return noSuchClass(ladder, class)
	}
	now := float64(ladder[at].AdvancePurchase)
	days, err := typedNumber(Field{Label: "An advance purchase", Unit: Count}, cmp.Or(strings.TrimSpace(text), "0"), now, now)
	if err != nil {
		return err
	}
	if days < 0 || days > pricing.MaxAdvancePurchase {
		return fmt.Errorf("an advance purchase is a whole number of days. Enter 0 to %d.", pricing.MaxAdvancePurchase)
	}
	ladder[at].AdvancePurchase = int(days)
	return b.SetLadder(i, ladder)
}

func classIndex(ladder pricing.Ladder, class string) int {
	if at := slices.IndexFunc(ladder, func(f pricing.Fare) bool { return f.Class == class }); at >= 0 {
		return at
	}
	return slices.IndexFunc(ladder, func(f pricing.Fare) bool { return strings.EqualFold(f.Class, class) })
}

// SetLadder gives scenario i a ladder of its own in its present market and season. Scenarios with none follow the
// baseline's.
func (b *Book) SetLadder(i int, ladder pricing.Ladder) error {
	ladder, err := pricing.NewLadder(ladder)
	switch {
	case err != nil:
		return err
	case b.Result(i).Err != nil:
		return b.Result(i).Err
	case len(ladder) == 0:
		return errors.New("a ladder needs a fare. Keep at least one.")
	case slices.Equal(ladder, b.Result(i).Ladder):
		return nil
	}
	b.setOwnLadders(i, b.Result(i).withSeason(ladder))
	return nil
}

// withSeason returns the seasons of the result's market, with another ladder in its own.
func (r *Result) withSeason(ladder pricing.Ladder) (seasons pricing.Ladders) {
	market := r.inputs[marketSlot].Text
	for _, season := range r.seasons {
		if season.Market = market; season.From.Equal(r.Season()) {
			season.Ladder = ladder
		}
		seasons = append(seasons, season)
	}
	if seasons == nil {
		return pricing.Ladders{{Market: market, Ladder: ladder}}
	}
	return seasons
}

func (b *Book) setOwnLadders(i int, ladders pricing.Ladders) {
	own := mergeLadders(b.contents.Scenarios[i].Ladders, ladders)
	b.commit(b.with(func(c *Contents) { c.Scenarios[i].Ladders = own }), Edit{What: "change the fares of " + b.Name(i), Scenario: i})
}

// ResetLadder drops scenario i's own fares in its present market.
func (b *Book) ResetLadder(i int) {
	own := withoutMarkets(b.contents.Scenarios[i].Ladders, pricing.Ladders{{Market: b.market(i)}})
	b.commit(b.with(func(c *Contents) { c.Scenarios[i].Ladders = own }), Edit{What: "reset the fares of " + b.Name(i), Scenario: i})
}

// LoadLadders sets the ladders of all scenarios, in the markets that they name or, when one names none, in every
// market. They replace the baseline's edited fares there. Other scenarios keep their own.
func (b *Book) LoadLadders(ladders pricing.Ladders) error {
	ladders, err := orderedLadders(ladders)
	if err != nil {
		return err
	}
	contents := b.contents
	contents.Scenarios = slices.Clone(contents.Scenarios)
	baseline := &contents.Scenarios[contents.Baseline]
	if len(exactLadder(ladders, "")) > 0 {
		contents.Ladders, baseline.Ladders = nil, nil
	}
	contents.Ladders, baseline.Ladders = mergeLadders(contents.Ladders, ladders), withoutMarkets(baseline.Ladders, ladders)
	next := newSheet(b.pricer, contents, indexLadders(contents.Ladders, b.source))
	b.commit(next, Edit{What: "load fares", Scenario: b.Baseline()})
	return nil
}
