package schedule

import (
	"cmp"
	"math"

	"farebench/internal/numfmt"
	"farebench/pricing"
	"farebench/scenario"
)

// Result is a departure's price today, with all that the sheet shows of one: its curves, interval, ladder and warnings.
func (r *Results) Result(d *Departure) (*scenario.Result, error) {
	if d.Err != nil {
		return nil, d.Err
	}
	a := newAsker(r.Sheet)
	if _, err := a.ask(d.Flight, d.Scenario, nil); err != nil {
		return nil, err
	}
	if d.SoldOut() {
		return &a.result, nil
	}
	return a.today(d)
}

// A Class is one fare of a departure's ladder.
type Class struct {
	Name string
	Fare float64
	Open bool
	// Transformed is the marginal revenue (Fiig et al. 2010), which a leg-based system compares with its bidprice.
	// It is NaN once the fare's advance purchase day has passed.
	Transformed float64
}

// Classes lists a departure's ladder, dearest first, with the classes open down to the one named.
// It is empty for a departure with no ladder or no advice.
func (r *Results) Classes(d *Departure, lowestOpen string) (classes []Class) {
	result, err := r.Result(d)
	if err != nil {
		return nil
	}
	lowest := pricing.Closed
	for i, fare := range result.Ladder {
		if fare.Class == lowestOpen {
			lowest = i
		}
	}
	for i, c := range result.Classes() {
		if c.Expired {
			c.MarginalRevenue = math.NaN()
		}
		classes = append(classes, Class{c.Fare.Class, c.Fare.Price, i <= lowest && !c.Expired, c.MarginalRevenue})
	}
	return classes
}

// Paths are a departure's bookings, summed over time.
type Paths struct {
	// Booked are the bookings up to this morning. Usual are those that an average flight would have had at the same
	// prices. Both are empty when the flight has no sales so far.
	Booked, Usual []Point
	// Advised goes on from this morning to departure, with the advice followed every day. AtCurrent does so with the
	// current price kept, and is empty when that is not known.
	Advised, AtCurrent []Point
	// CurrentSales are those of AtCurrent.
	CurrentSales Sales
	// Full is the number of bookings at which the flight is sold out, or NaN.
	Full float64
}

// A Point is the bookings on the morning of a day. The flight leaves at -1, when its last selling day has ended.
type Point struct{ DaysToDeparture, Bookings float64 }

// Paths works out one departure's paths. It takes about a millisecond.
func (r *Results) Paths(d *Departure) (paths Paths, err error) {
	if d.Err != nil {
		return paths, d.Err
	}
	w := newWorker(r.Sheet)
	w.horizon.start(d.Flight, []*Departure{d})
	if err := w.solve(&w.plan, new(*d)); err != nil {
		return paths, err
	}
	booked, market := d.Booked(), w.horizon.demand.market(d.question.terms.Cost)
	onward := func() []Point {
		points := []Point{{float64(d.DaysToDeparture), booked}}
		for day, more := range w.plan.Booked {
			points = append(points, Point{float64(d.question.firstDay - day - 1), booked + more})
		}
		return points
	}
	w.plan.Sell(market)
	paths.Advised, paths.Full = onward(), booked+max(d.SeatsLeft, 0)
	if d.Price > 0 {
		paths.CurrentSales = salesOf(w.plan.SellAt(market, d.Price))
		paths.AtCurrent = onward()
	}
	return paths, paths.addPast(d)
}

func (p *Paths) addPast(d *Departure) error {
	flight, sales := d.history(d.question)
	if len(sales) == 0 {
		return nil
	}
	start := Point{DaysToDeparture: sales[0].DaysToDeparture}
	p.Booked, p.Usual = []Point{start}, []Point{start}
	for i, s := range sales {
		flight.DaysToDeparture, flight.Covariates, flight.Factors = s.DaysToDeparture-float64(s.Span-1)/2, s.Covariates, s.Factors
		forecast, err := d.question.model.Forecast(flight)
		if err != nil {
			return err
		}
		usual := forecast.Demand.Bookings(s.Price) * forecast.Shock(s.Price, s.Bidprice) * cmp.Or(s.Exposure, 1)
		after := s.DaysToDeparture - float64(s.Span)
		p.Booked = append(p.Booked, Point{after, p.Booked[i].Bookings + s.Bookings})
		p.Usual = append(p.Usual, Point{after, p.Usual[i].Bookings + usual})
	}
	return nil
}

// AddScenario appends a scenario that shows a departure on the sheet, as one step to undo, and returns its place.
// It is limited to the flight's market and date. The book must be in the state that the departure was priced from.
func AddScenario(book *scenario.Book, d *Departure) (added int, err error) {
	if d.Err != nil {
		return 0, d.Err
	}
	err = book.Together(scenario.Edit{What: "add " + d.String(), Scenario: book.Len()}, func() error {
		if d.Covered && d.Scenario != book.Baseline() {
			added = book.Move(book.Duplicate(d.Scenario), book.Len()-1)
		} else {
			added = book.Add()
		}
		for _, in := range book.Inputs() {
			if v := d.onSheet(in, book.Cell(added, in.Name)); v.Known {
				if err := book.Set(added, in.Name, v); err != nil {
					return err
				}
			}
		}
		_ = book.Rename(added, d.String()) // when the name is taken, the scenario keeps its number
		limits := ""
		if book.Field(scenario.Market) != nil {
			limits = d.question.flight.Market + "; "
		}
		if book.Field(scenario.DepartureDate) != nil {
			limits += numfmt.ISODate(d.Departure)
		}
		return book.SetScope(added, limits)
	})
	return added, err
}

// onSheet is the value to enter in a cell so that the sheet shows the departure. It is empty for a cell to leave alone.
func (d *Departure) onSheet(in *scenario.Input, cell scenario.Cell) scenario.Value {
	rounded := func(x float64) scenario.Value {
		scale := math.Pow10(in.Decimals + 2)
		return scenario.Number(math.Round(x*scale) / scale)
	}
	switch in.Name {
	case scenario.Bidprice:
		return rounded(d.Bidprice)
	case scenario.Strength:
		return rounded(d.Strength)
	case scenario.SeatsLeft:
		return scenario.Number(min(math.Floor(max(d.SeatsLeft, 0)), in.Max))
	case scenario.Rule:
		return scenario.Text(d.question.terms.Rule.String())
	case scenario.OwnPrice:
		return scenario.Number(d.Price)
	case scenario.Market, scenario.DepartureDate, scenario.DepartureTime, scenario.DaysToDeparture:
		return d.value(in)
	}
	if cell.Entry != "" {
		return scenario.Value{} // the scenario's own entry
	}
	return d.value(in)
}
