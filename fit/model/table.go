package model

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"farebench/fit/internal/equation"
	"farebench/internal/marketname"
	"farebench/internal/phrase"
	"farebench/internal/sensitivity"
)

// FromTable makes a model of a table of sensitivities. With a fitted model, the table replaces that model's
// sensitivity in the markets that it lists, and any earlier table. Demand at each segment's reference price stays.
// The notices say what the table does to the fitted model.
func FromTable(table *sensitivity.Table, fitted *Model) (m *Model, notices []string, err error) {
	var origin Origin
	if fitted = fitted.withoutTable(); fitted != nil {
		origin = fitted.Origin
		if table, err = respelt(table, fitted.Inputs.Markets); err != nil {
			return nil, nil, err
		}
	}
	var (
		parts                       []Part
		replaced, added, withDemand []string
	)
	for i := range table.Markets {
		market := &table.Markets[i]
		if fitted.hasFit(market.Name) {
			replaced = append(replaced, cmp.Or(market.Name, "all its flights"))
			if market.HasDemand {
				withDemand = append(withDemand, market.Name)
			}
			continue
		}
		added = append(added, market.Name)
		for _, weekdays := range market.WeekdayGroups() {
			part, err := partOf(market, weekdays)
			if err != nil {
				return nil, nil, err
			}
			parts = append(parts, part)
		}
	}
	if m, err = Assemble(origin, parts, fitted); err != nil {
		return nil, nil, err
	}
	m.setTable(table)
	name := filepath.Base(table.File.Path)
	if len(replaced) > 0 {
		notices = append(notices, fmt.Sprintf("%s replaces the fitted price sensitivity in %s. The fitted volume stays.", name, phrase.All(replaced, 8)))
	}
	if len(withDemand) > 0 {
		notices = append(notices, fmt.Sprintf("The demand in %s is not used where the model has a fit.", name))
	}
	if fitted != nil && len(added) > 0 {
		notices = append(notices, fmt.Sprintf("The model has no fit for %s, so %s alone gives the prices there.", phrase.All(added, 8), name))
	}
	return m, notices, nil
}

// Table is the model's table of sensitivities, or nil. Treat it as read-only.
func (m *Model) Table() *sensitivity.Table { return m.table }

// withoutTable is the model's fitted segments alone, or nil if it has none.
func (m *Model) withoutTable() *Model {
	if m == nil || m.table == nil {
		return m
	}
	fitted := &Model{Origin: m.Origin, Inputs: m.Inputs, name: m.name}
	for i, entry := range m.entries {
		if entry.FromTable {
			fitted.Inputs.Markets = slices.DeleteFunc(slices.Clone(fitted.Inputs.Markets), func(name string) bool { return name == entry.Key.Market })
		} else {
			fitted.entries, fitted.parts = append(fitted.entries, entry), append(fitted.parts, new(*m.parts[i]))
		}
	}
	if len(fitted.entries) == 0 {
		return nil
	}
	fitted.index()
	return fitted
}

func (m *Model) hasFit(market string) bool {
	return m != nil && slices.ContainsFunc(m.byMarket[market], func(i int) bool { return m.entries[i].Failure == "" })
}

// respelt gives the table's markets the names that a fitted model has for them.
func respelt(table *sensitivity.Table, names []string) (*sensitivity.Table, error) {
	t := *table
	t.Markets = slices.Clone(t.Markets)
	switch {
	case len(names) == 0 && len(t.Markets) > 1:
		return nil, fmt.Errorf("%s lists %d markets, and the model's bookings named none. Keep only the rows of the model's market.", t.File.Path, len(t.Markets))
	case len(names) == 0:
		t.Markets[0].Name = ""
	case t.Markets[0].Name == "":
		return nil, fmt.Errorf("%s names no market. Fill its market column with %s.", t.File.Path, someOf(names))
	}
	for i := range t.Markets {
		t.Markets[i].Name = marketname.Spelt(names, t.Markets[i].Name)
	}
	return &t, nil
}

// tableMonday starts the week in which a table's typical flights depart. A table has no seasons, so any week serves.
var tableMonday = time.Date(2026, time.January, 5, 0, 0, 0, 0, time.UTC)

// usualHorizon is for a table that lists no days: the first of the usual data collection points.
const usualHorizon = 63

// partOf is a segment that has only the table behind it. Its equation is empty, and its prices have no known range.
func partOf(market *sensitivity.Market, weekdays []time.Weekday) (Part, error) {
	entry := Entry{
		Key: Key{Market: market.Name, Weekdays: weekdays}, FromTable: true,
		TypicalDeparture: tableMonday.AddDate(0, 0, slices.Index(sensitivity.Week, weekdays[0])),
	}
	var inputs Inputs
	if market.Name != "" {
		inputs.Markets = []string{market.Name}
	}
	lastDay, first, last := 0.0, 24.0, 0.0
	for _, c := range market.Curves {
		if lastDay = max(lastDay, c.LastDay()); c.Hour != sensitivity.Any {
			first, last = min(first, c.Hour), max(last, c.Hour)
		}
	}
	segment := &Segment{Horizon: cmp.Or(int(math.Ceil(lastDay)), usualHorizon), FirstHour: min(first, last), LastHour: last}
	return NewPart(entry, inputs, segment, &equation.Equation{ReferencePrice: 1, SlopeBound: -1}, new(Report))
}

func (m *Model) setTable(table *sensitivity.Table) {
	if table == nil {
		return
	}
	m.table, m.listed = table, make(map[string]*sensitivity.Market, len(table.Markets))
	m.Inputs.Departure, m.Inputs.DaysToDeparture = true, true // ladders and schedules need them, whatever the table has
	for i := range table.Markets {
		market := &table.Markets[i]
		m.listed[market.Name] = market
		m.Inputs.Hour = m.Inputs.Hour || slices.ContainsFunc(market.Curves, func(c sensitivity.Curve) bool { return c.Hour != sensitivity.Any })
	}
}

// applyTable gives a segment the table's verdict and costs, if the table prices all its flights.
func (m *Model) applyTable(s *Segment, alone bool) {
	markets := []string{s.Key.Market}
	if s.Key.Market == "" && len(m.Inputs.Markets) > 0 {
		markets = m.Inputs.Markets // fitted together
	}
	weekdays := s.Key.Weekdays
	if len(weekdays) == 0 {
		weekdays = sensitivity.Week
	}
	for _, name := range markets {
		market := m.listed[name]
		if market == nil || slices.ContainsFunc(weekdays, func(day time.Weekday) bool { return market.Curve(day, math.NaN()) == nil }) {
			return
		}
	}
	market := m.listed[markets[0]]
	s.Verdict, s.Notices = m.tableVerdict(market, s.Verdict, alone), nil
	if s.fromTable = alone; alone {
		s.HighestPrice = math.Inf(1)
	}
	if len(markets) == 1 {
		s.Alpha0, s.Alpha1 = *cmp.Or(market.Alpha0, &s.Alpha0), *cmp.Or(market.Alpha1, &s.Alpha1)
	}
}

func (m *Model) tableVerdict(market *sensitivity.Market, fitted Verdict, alone bool) Verdict {
	v := Verdict{Grade: Given, Headline: fmt.Sprintf("The price sensitivity comes from %s. It has no interval, and is as good as that table.", filepath.Base(m.table.File.Path))}
	switch {
	case !alone:
		v.Reasons = []string{fmt.Sprintf("The volume at the mean price paid comes from the bookings. Their own sensitivity, whose verdict was %q, is not used.", fitted.Grade)}
	case !market.HasDemand:
		v.Reasons = []string{"The table gives no demand, so there are prices and classes, but no bookings, revenue or seat values."}
	}
	for _, c := range market.Curves {
		if at := slices.IndexFunc(c.Points, func(p sensitivity.Point) bool { return p.Measure == sensitivity.Elasticity && p.Value > -1 }); at >= 0 {
			v.Reasons = append(v.Reasons, fmt.Sprintf("An elasticity of %g says that a higher price would earn more whatever the costs. Check it with a price test.", c.Points[at].Value))
			break
		}
	}
	return v
}

// useTable replaces a forecast's curves if the table lists its flight.
func (m *Model) useTable(fc *Forecast) {
	f, s := &fc.Flight, fc.Segment
	market := m.listed[f.Market]
	if market == nil {
		return
	}
	weekday := f.Departure.Weekday()
	if f.Departure.IsZero() {
		weekday = market.WeekdayGroups()[0][0]
	}
	if s.fromTable {
		fc.Caveats = nil
		if !slices.Contains(s.Key.Weekdays, weekday) {
			weekday, fc.Caveats = s.Key.Weekdays[0], []Caveat{{UnseenWeekday, "departure weekday"}}
		}
	}
	curve := market.Curve(weekday, f.Hour)
	if curve == nil {
		return
	}
	if curve.Hour != sensitivity.Any {
		fill(&f.Hour, curve.Hour)
	}
	const usualDays = 14
	typical := curve.Points[len(curve.Points)/2].Days
	if typical == sensitivity.Any {
		typical = usualDays
	}
	given := curve.At(fill(&f.DaysToDeparture, typical))

	fc.Demand = Curve{reference: fc.Demand.reference, volume: fc.Demand.volume}
	fc.Caveats = slices.DeleteFunc(fc.Caveats, func(c Caveat) bool { return c.Kind != OutsideData && c.Kind != UnseenWeekday })
	if s.fromTable {
		const least = 1e-9 // keeps the ratio of two prices' demand defined
		fc.Demand.reference, fc.Demand.volume = given.Price, math.Log(max(given.Demand, least))
		if !market.HasDemand {
			fc.Demand.volume = math.NaN()
		}
	}
	fc.Steep, fc.Flat = fc.Demand, fc.Demand
	fc.Demand.slopes[0], fc.Steep.slopes[0], fc.Flat.slopes[0] = given.Slope, math.NaN(), math.NaN()
}

// HasInterval is false when the sensitivity comes from a table. Steep and Flat then give NaN.
func (fc *Forecast) HasInterval() bool { return !math.IsNaN(fc.Steep.slopes[0]) }

// HasVolume is false when the curve comes from a table without demand. Bookings then gives NaN.
func (c *Curve) HasVolume() bool { return !math.IsNaN(c.volume) }

// OrUnitVolume is the curve itself or, if it has no volume, the one with one booking at the reference price.
// The best price and the best fare do not depend on the volume.
func (c *Curve) OrUnitVolume() *Curve {
	if c.HasVolume() {
		return c
	}
	unit := *c
	unit.volume = 0
	return &unit
}
