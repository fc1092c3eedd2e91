package ladders

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"time"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/internal/schedule/ladders/design"
	"farebench/internal/schedule/quote"
	"farebench/pricing"
	"farebench/scenario"
)

// A Basis is the selling days that one scenario's ladders are judged on.
type Basis struct {
	Name    string // such as "the days left of 152 flights, 1 Jun to 31 Jul 2012"
	Notices []string

	rule    pricing.Rule
	markets []string
	// collect gives one market's days. They are made when they are wanted, so that a network's need not fit in memory.
	collect func(ctx context.Context, market string) *collection
}

// ruleOf is the fare rule that scenario i or the baseline names. With none it is best-margin, as for open flights.
func ruleOf(sheet *scenario.Sheet, i int) pricing.Rule {
	if sheet.Cell(i, scenario.Rule).Entry+sheet.Cell(sheet.Baseline(), scenario.Rule).Entry == "" {
		return pricing.BestMargin
	}
	return sheet.Result(i).Rule
}

// A collection is selling days, sorted by the ladder that serves them.
type collection struct {
	seasons []*season
	failed  int
	failure error // the first
}

// A season is the selling days of one market that one ladder serves. Its other fields come from the first of those days.
type season struct {
	market          string
	from, departure time.Time
	ladder          pricing.Ladder
	origin          scenario.LadderOrigin
	days            []design.Day

	lowestSeen, highestSeen float64
	mixed                   bool   // some day had another ladder
	noDemand                bool   // a table of sensitivities gave none, so each day has the same
	unreliable              string // the headline of a bad verdict
}

func (c *collection) fail(err error) {
	if c.failed++; c.failure == nil {
		c.failure = err
	}
}

// add stores a day with the other days of its market and season.
func (c *collection) add(r *scenario.Result, day design.Day) {
	flight, segment := &r.Forecast.Flight, r.Forecast.Segment
	at := slices.IndexFunc(c.seasons, func(s *season) bool { return s.market == flight.Market && s.from.Equal(r.Season()) })
	if at < 0 {
		at, c.seasons = len(c.seasons), append(c.seasons, &season{
			market: flight.Market, from: r.Season(), departure: flight.Departure, ladder: r.Ladder, origin: r.LadderOrigin,
			lowestSeen: math.Inf(1),
		})
	}
	s := c.seasons[at]
	s.days = append(s.days, day)
	s.lowestSeen, s.highestSeen = min(s.lowestSeen, segment.LowestPrice), max(s.highestSeen, segment.HighestPrice)
	s.noDemand = s.noDemand || !r.Demand.HasVolume()
	s.mixed = s.mixed || !slices.Equal(r.Ladder, s.ladder)
	if caveats := r.Forecast.Caveats; len(caveats) > 0 && caveats[0].Kind == model.UnreliableFit {
		s.unreliable = caveats[0].Subject
	}
}

func dayOf(r *scenario.Result, weight float64) design.Day {
	day := design.Day{Demand: new(r.Demand).OrUnitVolume(), Cost: r.Cost, Bidprice: r.Bidprice, DaysLeft: math.NaN(), Weight: weight}
	if days := r.Value(scenario.DaysToDeparture); days.Known {
		day.DaysLeft = days.Number
	}
	return day
}

// overFlights makes a basis from the flights within scenario i's limits. Sell adds one market's flights to a collection.
func overFlights(sheet *scenario.Sheet, i int, flights *schedule.Flights,
	sell func(context.Context, *schedule.Forecaster, []*schedule.Flight, *collection),
) *Basis {
	byMarket := make(map[string][]*schedule.Flight)
	for _, f := range flights.List {
		if f.Market == "" || sheet.Covers(i, f.Market, calendar.Date(f.Departure)) {
			byMarket[f.Market] = append(byMarket[f.Market], f)
		}
	}
	return &Basis{rule: ruleOf(sheet, i), markets: slices.Sorted(maps.Keys(byMarket)), collect: func(ctx context.Context, market string) *collection {
		c := new(collection)
		sell(ctx, schedule.NewForecaster(sheet, i), byMarket[market], c)
		return c
	}}
}

// OpenFlights is the selling days that remain of each flight, at its own strength and at today's bidprice.
func OpenFlights(sheet *scenario.Sheet, i int, flights *schedule.Flights) *Basis {
	flights = flights.Where(func(f *schedule.Flight) bool { return !f.SoldOut() })
	b := overFlights(sheet, i, flights, func(ctx context.Context, forecaster *schedule.Forecaster, flights []*schedule.Flight, c *collection) {
		for _, f := range flights {
			if ctx.Err() != nil {
				return
			}
			d, curves, err := forecaster.Remaining(f)
			if err != nil {
				c.fail(fmt.Errorf("%s: %w", f, err))
				continue
			}
			today, _ := forecaster.Today(f) // Remaining has priced it
			for k := range curves {
				c.add(today, design.Day{Demand: curves[k].OrUnitVolume(), Cost: today.Cost, Bidprice: d.Bidprice, DaysLeft: float64(f.DaysToDeparture - k), Weight: 1})
			}
		}
	})
	b.Name, b.Notices = "the selling days left of "+flights.String(), flights.Notices
	if AreFew(flights) {
		b.Notices = append(slices.Clip(b.Notices), "So few open flights may not be typical. Judge on a typical year before you change a ladder.")
	}
	return b
}

// AreFew reports whether flights have too few selling days left to stand for their markets, as the last flights of a
// history have.
func AreFew(flights *schedule.Flights) bool {
	const enough = 200 // for each market
	days, markets := 0, make(map[string]bool)
	for _, f := range flights.List {
		days, markets[f.Market] = days+f.DaysToDeparture+1, true
	}
	return days == 0 || days < enough*len(markets)
}

// Year is the flights of a model's timetable in the 52 weeks after its last sale: of one market, or with none, of all.
func Year(m *model.Model, market string) (*schedule.Flights, error) {
	quarter, err := schedule.Timetable(m, schedule.Period{Market: market})
	if err != nil {
		return nil, err
	}
	return schedule.Timetable(m, schedule.Period{Market: market, From: calendar.Date(quarter.Today), To: calendar.Date(quarter.Today + 52*7 - 1)})
}

// yearDays is the number of selling days that stand for one market's year.
const yearDays = 10_000

// TypicalYear is a sample of the selling days of Year's flights, spread evenly over them, over the days to departure
// and over the bidprices that the data had on such days.
func TypicalYear(sheet *scenario.Sheet, i int, flights *schedule.Flights) *Basis {
	b := overFlights(sheet, i, flights, func(ctx context.Context, forecaster *schedule.Forecaster, flights []*schedule.Flight, c *collection) {
		const plastic = 1.324717957244746 // the plastic number, which gives a low-discrepancy sequence in two dimensions
		for k := 0; k < yearDays && ctx.Err() == nil; k++ {
			f := *flights[k*len(flights)/yearDays]
			days := float64(f.DaysToDeparture + 1)
			_, day := math.Modf(0.5 + float64(k)/plastic)
			_, share := math.Modf(0.5 + float64(k)/(plastic*plastic))
			f.DaysToDeparture = int(day * days)
			r, err := forecaster.Today(&f)
			if err == nil && math.IsNaN(f.Bidprice) {
				if f.Bidprice = r.Forecast.Segment.BidpriceQuantile(f.DaysToDeparture, share); !math.IsNaN(f.Bidprice) {
					r, err = forecaster.Today(&f)
				}
			}
			if err != nil {
				c.fail(fmt.Errorf("%s: %w", &f, err))
				continue
			}
			c.add(r, dayOf(r, days*float64(len(flights))/yearDays))
		}
	})
	b.Name = "a typical year of " + flights.String()
	return b
}

// Queries is the rows of a file, each of which is one selling day.
func Queries(ctx context.Context, sheet *scenario.Sheet, i int, file quote.File) (*Basis, error) {
	byMarket, failures, rows := make(map[string]*collection), new(collection), 0
	notices, err := quote.Each(ctx, sheet, i, file, func(r *scenario.Result, err error) {
		if err != nil {
			failures.fail(err)
			return
		}
		market := r.Forecast.Flight.Market
		if rows++; byMarket[market] == nil {
			byMarket[market] = new(collection)
		}
		byMarket[market].add(r, dayOf(r, 1))
	})
	switch {
	case err != nil:
		return nil, err
	case rows == 0 && failures.failure != nil:
		return nil, failures.failure
	}
	return &Basis{
		Name: "the " + numfmt.Count(rows, "selling day") + " of the queries", Notices: append(notices, failures.notices()...),
		rule: ruleOf(sheet, i), markets: slices.Sorted(maps.Keys(byMarket)), collect: func(_ context.Context, market string) *collection { return byMarket[market] },
	}, nil
}

func (c *collection) notices() []string {
	if c.failed == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Left out for having no price: %s. The first is %v", numfmt.Count(c.failed, "case"), c.failure)}
}
