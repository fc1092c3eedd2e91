package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// overviewColumns is the width of every table of the overview.
const overviewColumns = 9

// An overview is the page for a manager. Its totals are formulas over the Departures sheet.
type overview struct {
	*workbook
	page   *sheet.Sheet
	listed *departures
	totals []schedule.Total
	// totalsTop and bridgeTop are the rows above the first scenario in the two tables.
	totalsTop, bridgeTop int
}

// The columns of the totals that other cells read.
const (
	netColumn    = 5
	changeColumn = 6
)

// overview returns the page, and the hidden sheet behind its chart. There is none when the model has no demand.
func (w *workbook) overview(listed *departures) (page, chartData *sheet.Sheet) {
	o := &overview{workbook: w, page: &sheet.Sheet{Name: "Overview", PagesTall: 1}, listed: listed}
	for i := range w.state.Len() {
		o.totals = append(o.totals, w.flights.Total(i))
	}
	if base := o.totals[w.state.Baseline()]; base.Flights == 0 || math.IsNaN(base.Sales.Net) {
		return nil, nil
	}
	s := o.page
	s.SetWidth(1, 28)
	for column := 2; column <= overviewColumns; column++ {
		s.SetWidth(column, max(13, float64(len(numfmt.Fixed(o.totals[w.state.Baseline()].Sales.Gross, 0))+3)))
	}
	s.Append(sheet.Text(w.flights.Flights.String()).As(sheet.Title))
	lead := sheet.Across(sheet.At{Row: s.Append(), Column: 1}, overviewColumns)
	s.Paragraph(w.changedSinceExport(), overviewColumns)
	if count := w.flightsWithoutCosts(); count > 0 {
		s.Paragraph(sheet.Text("No variable cost is known for "+numfmt.Count(count, "flight")+". "+w.state.Name(w.state.Baseline())+
			" counts it as zero, so net revenue is too high, and advised prices may be too low.").As(sheet.Warning), overviewColumns)
	}
	w.addCautions(s, overviewColumns, w.flightSegments())
	o.addTotals()
	if w.state.Len() > 1 {
		chartData = o.addBridge()
	}
	o.addMostToGain()
	s.Span(lead, o.conclusion().cell().As(sheet.Lead))
	s.Append()
	for _, notice := range w.flights.Notices() {
		s.Paragraph(sheet.Text(notice).As(sheet.Note), overviewColumns)
	}
	return s, chartData
}

// flightsWithoutCosts counts the baseline's flights that have the warning "costs unknown".
func (w *workbook) flightsWithoutCosts() (count int) {
	warning := scenario.Warning{Kind: scenario.CostsUnknown}.String()
	for _, d := range w.flights.Departures(w.state.Baseline()) {
		if slices.Contains(d.Warnings, warning) {
			count++
		}
	}
	return count
}

// flightSegments lists the segments that price the flights, in the order of their names.
func (w *workbook) flightSegments() (segments []*model.Segment) {
	type kind struct {
		market  string
		weekday int32
	}
	for i := range w.state.Len() {
		seen := map[kind]bool{}
		for _, d := range w.flights.Departures(i) {
			if k := (kind{d.Market, d.Departure % 7}); !seen[k] && d.Err == nil {
				seen[k] = true
				if r, err := w.flights.Result(d); err == nil && !slices.Contains(segments, r.Forecast.Segment) {
					segments = append(segments, r.Forecast.Segment)
				}
			}
		}
	}
	slices.SortStableFunc(segments, func(a, b *model.Segment) int { return strings.Compare(a.Key.Market, b.Key.Market) })
	return segments
}

func (w *workbook) changedSinceExport() sheet.Cell {
	return sheet.Cell{}.As(sheet.Warning).From(fmt.Sprintf(
		`IF(SUM(%s)>0,"A scenario has changed since these flights were priced. Open the workbook in Farebench and export it again.","")`,
		w.scenarios.Ref(w.across("anything changed").Pinned())))
}

// startTable adds a caption and a header, and returns the header's row.
func (o *overview) startTable(caption string, headers ...string) int {
	o.page.Append(sheet.Text(caption).As(sheet.Caption))
	cells := texts(append(headers, make([]string, overviewColumns-len(headers))...)...)
	for i := range cells {
		cells[i] = cells[i].As(sheet.Header).Wrapped()
	}
	return o.addRow(cells...)
}

func (o *overview) addRow(cells ...sheet.Cell) int {
	cells = append(cells, make([]sheet.Cell, overviewColumns-len(cells))...)
	for i, cell := range cells {
		if cell.Style.Look == sheet.Plain {
			cell = cell.As(sheet.Body)
		}
		cells[i] = cell.Aligned(sheet.Right)
	}
	cells[0] = cells[0].Aligned(sheet.Left).Wrapped()
	return o.page.Append(cells...)
}

// amount is the format of a total. It has decimals only where a whole unit of the currency is a lot.
func (o *overview) amount() string { return wholeFormat + decimals(o.amountDecimals()) }

func (o *overview) amountDecimals() int {
	return max(o.state.Field(scenario.OptimalPrice).Decimals-2, 0)
}

func (o *overview) total(i, column int) sheet.At {
	return sheet.At{Row: o.totalsTop + 1 + i, Column: column}
}

func (o *overview) addTotals() {
	base, sum := o.state.Baseline(), o.listed.sum
	o.totalsTop = o.startTable("Totals, from "+o.today()+" to departure",
		"Scenario", "Passengers", "Load", "Gross revenue", "Net revenue", "Change", "Change, %", "Change, 95% low", "Change, 95% high")
	for i, t := range o.totals {
		load := sheet.Number(t.Load).From(fmt.Sprintf(`IFERROR(%s/%s,"")`, sum(seatsSold, i).Formula, sum(capacity, i).Formula))
		cells := []sheet.Cell{
			o.columns[i].link(nameRow).As(sheet.Key), sum(passengers, i).Formatted(wholeFormat), load.Formatted("0.0%"),
			sum(grossRevenue, i).Formatted(o.amount()), sum(netRevenueTotal, i).Formatted(o.amount()).As(sheet.Key),
		}
		if change, was := signed(o.amount()), o.total(base, netColumn).Pinned(); i != base {
			share := sheet.Number(t.Change.Value / math.Abs(t.Base.Net)).From(fmt.Sprintf(`IFERROR(%s/ABS(%s),"")`, o.total(i, changeColumn), was))
			cells = append(cells, sheet.Number(t.Change.Value).From(o.total(i, netColumn).String()+"-"+was).Formatted(change).As(sheet.Key),
				share.Formatted(signed("0.0%")), sheet.Number(t.Change.Low).Formatted(change), sheet.Number(t.Change.High).Formatted(change))
		}
		o.addRow(cells...)
	}
	for i := range o.totals {
		if i != base {
			o.page.Paragraph(sheet.Text(o.state.Name(i)+": "+o.columns[i].changesToFlights()).As(sheet.Note), overviewColumns)
		}
	}
	o.page.Paragraph(sheet.Text("Each flight is priced as advised on every day. Net revenue is after the variable cost. "+
		"The 95% limits allow for the error of the price response and for chance, not for a change in the market.").As(sheet.Note), overviewColumns)
	o.page.Append()
}

// changesToFlights lists the entries of a scenario that apply to other flights than its own.
func (c *scenarioColumn) changesToFlights() string {
	ofOneFlight := []string{
		scenario.Market, scenario.DepartureDate, scenario.DepartureTime, scenario.DaysToDeparture, scenario.BookingDate,
		scenario.SeatsLeft, scenario.Strength, scenario.OwnPrice,
	}
	var changes []string
	for _, in := range c.state.Inputs() {
		switch cell := c.state.Cell(c.index, in.Name); {
		case in.Name == scenario.Bidprice && !cell.Formula && c.state.Cell(c.index, scenario.SeatsLeft).Entry != "":
			// A bidprice entered beside seats left applies only to the scenario's own flight.
		case cell.Base.Known:
			changes = append(changes, in.Label+" "+cell.Entry)
		case cell.Entry != "" && !slices.Contains(ofOneFlight, in.Name):
			changes = append(changes, in.Label+" "+in.Format(cell.Value))
		}
	}
	changes = append(changes, onlyIf(len(c.state.Contents().Scenarios[c.index].Ladders) > 0, "fares of its own"), prefixed("the model ", c.modelName()))
	text := strings.Join(slices.DeleteFunc(changes, func(change string) bool { return change == "" }), ", ")
	return cmp.Or(text, "the same inputs as the baseline") + prefixed(", only for ", c.scope()) + "."
}

// addMostToGain lists the baseline's flights whose price is most worth changing.
func (o *overview) addMostToGain() {
	const most = 10
	flights := slices.DeleteFunc(o.flights.Worklist(o.state.Baseline()), func(d *schedule.Departure) bool { return !(d.Gain > 0) })
	if len(flights) == 0 {
		return
	}
	o.startTable("Flights with most to gain today", "Flight", "Departs", "Days to go", "Seats left", "Strength", "Current price", "Advised price", "Lowest open class", "Gain")
	for _, d := range flights[:min(len(flights), most)] {
		name, look := strings.TrimSpace(d.Market+" "+d.Name()), sheet.Key
		if d.Unreliable {
			name, look = name+" ("+unreliable+")", sheet.Quiet
		} else if d.Untried {
			name, look = name+" (untried price)", sheet.Quiet
		}
		o.addRow(sheet.Text(name).As(look), sheet.Day(float64(d.Departure)).Formatted(`ddd\ d\ mmm`), sheet.Number(float64(d.DaysToDeparture)),
			sheet.Number(d.SeatsLeft), sheet.Number(d.Strength).Formatted("0.00"), sheet.Number(d.Price).Formatted(o.money),
			sheet.Number(d.Advised).Formatted(o.money), sheet.Text(d.AdvisedClass), sheet.Number(d.Gain).Formatted(o.money).As(look))
	}
	o.page.Paragraph(sheet.Text(schedule.GainDefinition+" Strength is a flight's demand as a multiple of the usual.").As(sheet.Note), overviewColumns)
}

// changed lists the scenarios whose net revenue differs from the baseline's, with prices held or repriced. The selected
// one comes first, and then the largest changes.
func (o *overview) changed() (changed []int) {
	shows := func(x float64) bool { return math.Abs(x) >= 0.5*math.Pow10(-o.amountDecimals()) }
	for i, t := range o.totals {
		if i != o.state.Baseline() && (shows(t.Change.Value) || shows(t.HeldChange.Value)) {
			changed = append(changed, i)
		}
	}
	size := func(i int) float64 {
		if i == o.selected {
			return math.Inf(1)
		}
		return math.Abs(o.totals[i].Change.Value)
	}
	slices.SortStableFunc(changed, func(a, b int) int { return cmp.Compare(size(b), size(a)) })
	return changed
}

// conclusion gives the change in net revenue of the first changed scenario or, with none, the baseline's net revenue.
// Then comes today's gain.
func (o *overview) conclusion() (s sentence) {
	base, places := o.state.Baseline(), o.amountDecimals()
	name := func(i int) sentence { return sentence{o.state.Name(i), o.total(i, 1).Pinned()} }
	if changed := o.changed(); len(changed) > 0 {
		i := changed[0]
		t, change := o.totals[i], o.total(i, changeColumn).Pinned()
		s = name(i).then(bySign(t.Change.Value, change, " gains ", " loses ")).number(math.Abs(t.Change.Value), "ABS("+change+")", places).
			words(" of net revenue against ").then(name(base))
		if held, formula := t.HeldChange.Value, o.step(i, heldColumn).Pinned(); numfmt.Fixed(held, places) != numfmt.Fixed(t.Change.Value, places) {
			s = s.words(" when flights are repriced, and").then(bySign(held, formula, " gains ", " loses ")).
				number(math.Abs(held), "ABS("+formula+")", places).words(" with prices held")
		}
		if freed := o.listed.sum(seatsFreed, i); t.Bridge.Repricing < 0 && freed.Number > 0 {
			s = s.words(". Repricing also frees seats worth ").number(freed.Number, freed.Formula, places).words(" to other passengers")
		}
	} else {
		s = s.words("These flights should earn ").number(o.totals[base].Sales.Net, o.total(base, netColumn).Pinned(), places).words(" of net revenue from today to departure")
	}
	s = s.words(".")
	if gain := o.totals[base].Gain; gain > 0 {
		formula := fmt.Sprintf(`SUMIFS(%s,%s,%d,%s,"<>%s")`, o.listed.ref(gainToday), o.listed.ref(scenarioNumber), base+1, o.listed.ref(fitOfFlight), unreliable)
		s = s.words(" Following today's advice gains ").number(gain, formula, places).words(" over the current prices.")
	}
	if slices.ContainsFunc(o.flights.Departures(base), func(d *schedule.Departure) bool { return d.Unreliable }) {
		s = s.words(" The fit is unreliable, so do not set prices from it.")
	}
	return s
}

func bySign(x float64, formula, ifPositive, ifNegative string) sentence {
	return sentence{onlyIf(x >= 0, ifPositive) + onlyIf(x < 0, ifNegative), fmt.Sprintf("IF(%s<0,%q,%q)", formula, ifNegative, ifPositive)}
}
