package xlsx_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/internal/schedule"
	"farebench/samples"
	"farebench/samples/simulator"
	"farebench/scenario"
	"farebench/xlsx"
)

// departures prices two days of the sample's open flights under three scenarios, with the baseline in the middle and a
// decision on the flight with most to gain.
func departures(t *testing.T) (*scenario.Book, *schedule.Results) {
	m, err := samples.Model()
	check(t, err)
	b := scenario.New(scenario.Source{Model: m, Sample: true, Ladders: samples.Ladders()}, nil)
	add(t, b, "Fuel up*", "alpha0==base+10")
	check(t, b.SetScope(add(t, b, "Fuel up and a fair", "demand_adjustment=20%", "alpha0==base+30"), "AAA-BBB"))
	b.Move(0, 1)
	today := calendar.Day(samples.Today())
	flights, err := schedule.FromBookings(samples.OpenFlights(samples.Today()), today)
	check(t, err)
	flights = flights.Between(today+9, today+10)
	results, err := schedule.Price(t.Context(), b.Sheet, flights, schedule.Options{})
	check(t, err)
	check(t, results.Accept(b, results.Worklist(1)[0]))
	results, err = schedule.Price(t.Context(), b.Sheet, flights, schedule.Options{Earlier: results})
	check(t, err)
	return b, results
}

func exportDepartures(t *testing.T, results *schedule.Results) spreadsheet {
	path := filepath.Join(t.TempDir(), "book.xlsx")
	check(t, xlsx.ExportDepartures(path, results, 0))
	return open(t, path)
}

func withDepartures(t *testing.T) trial {
	b, results := departures(t)
	return trial{name: "departures", path: exportDepartures(t, results).path, want: b}
}

// departureCell is the address of a cell of the Departures sheet, whose first flight is at 0.
func (s spreadsheet) departureCell(header string, flight int) string {
	const headerRow = 4
	return address(1+slices.Index(s.rows("Departures")[headerRow-1], header), headerRow+1+flight)
}

func (s spreadsheet) number(sheet, cell string) float64 {
	x, err := strconv.ParseFloat(s.value(sheet, cell), 64)
	check(s.t, err)
	return x
}

// withEditedDepartures adds 1,000 to the revenue of one flight in the first scenario, and deletes the other scenarios.
func withEditedDepartures(t *testing.T) string {
	_, results := departures(t)
	s := exportDepartures(t, results)
	cell := s.departureCell("Net revenue", 0)
	s.put("Departures", cell, s.number("Departures", cell)+1000)
	for range 2 * len(results.Flights.List) {
		check(t, s.RemoveRow("Departures", 5+len(results.Flights.List)))
	}
	s.set("Cost share α1", 1, 0.2)
	check(t, s.Save())
	return s.path
}

func verifyEditedDepartures(t *testing.T, s spreadsheet) {
	_, results := departures(t)
	want := results.Total(0).Sales.Net + 1000
	for sheet, cell := range map[string]string{"Overview": address(5, s.row("Overview", "Fuel up*", 3)), "Departures": s.departureCell("Net revenue", -2)} {
		if got := s.number(sheet, cell); !near(got, want) {
			t.Errorf("the total on %s is %v, want %v", sheet, got, want)
		}
	}
	if line := s.value("Overview", "A3"); !strings.Contains(line, "has changed") {
		t.Errorf("the overview does not say that it is out of date: %q", line)
	}
}

func TestTheWorkbookOpensOnOnePageOfTotals(t *testing.T) {
	t.Parallel()
	_, results := departures(t)
	s := exportDepartures(t, results)
	page, _ := s.GetPageLayout("Overview")
	if s.GetSheetName(s.GetActiveSheetIndex()) != "Overview" || *page.FitToHeight != 1 || *page.FitToWidth != 1 {
		t.Errorf("it opens on %s, and prints on %d by %d pages", s.GetSheetName(s.GetActiveSheetIndex()), *page.FitToWidth, *page.FitToHeight)
	}
	rows, fuel, first := s.rows("Overview"), results.Total(0), results.Worklist(1)[0]
	if want := "Fuel up* loses " + numfmt.Fixed(-fuel.Change.Value, 0) + " of net revenue against Base"; !strings.HasPrefix(rows[1][0], want) {
		t.Errorf("the conclusion is %q, want %q", rows[1][0], want)
	}
	totals := s.row("Overview", "Fuel up*", 3)
	bridge := s.row("Overview", "Fuel up*", totals+1)
	sameRow(t, "totals", rows[totals-1][1:6], strings.Fields(fmt.Sprint(fuel.Sales.Bookings, fuel.Load, fuel.Sales.Gross, fuel.Sales.Net, fuel.Change.Value)))
	sameRow(t, "bridge", rows[bridge-1][1:7],
		strings.Fields(fmt.Sprint(fuel.Base.Net, fuel.Bridge.Demand, fuel.Bridge.Costs, fuel.HeldChange.Value, fuel.Bridge.Repricing, fuel.Sales.Net)))
	if top := rows[s.row("Overview", "Flight", bridge)]; top[0] != first.Market+" "+first.Name() || !sameValue(top[8], fmt.Sprint(first.Gain)) {
		t.Errorf("the flight with most to gain is %q, want %v", top, first.Flight)
	}
	if shown := fmt.Sprint(rows); !strings.Contains(shown, "Simulated data") || !strings.Contains(shown, "=base+30, Demand adjustment +20%, only for AAA-BBB.") {
		t.Errorf("the page does not say what the data or the scenarios are: %s", shown)
	}
	if got := s.value("Departures", s.departureCell("Decision", len(results.Flights.List))); got != "accepted" {
		t.Errorf("the decision is %q", got)
	}
	if !strings.Contains(parts(t, s.path)["xl/worksheets/sheet2.xml"], `<autoFilter ref="$A$4:`) {
		t.Error("the departures have no filter")
	}
}

// overviewOf exports one day of the sample's flights, and returns the rows of the Overview.
func overviewOf(t *testing.T, b *scenario.Book, selected int) [][]string {
	today := calendar.Day(samples.Today())
	flights, err := schedule.FromBookings(samples.OpenFlights(samples.Today()), today)
	check(t, err)
	results, err := schedule.Price(t.Context(), b.Sheet, flights.Between(today+2, today+2), schedule.Options{})
	check(t, err)
	path := filepath.Join(t.TempDir(), "book.xlsx")
	check(t, xlsx.ExportDepartures(path, results, selected))
	return open(t, path).rows("Overview")
}

func TestTheConclusionIsNotAboutAScenarioThatChangesNothing(t *testing.T) {
	t.Parallel()
	m, err := samples.Model()
	check(t, err)
	b := scenario.New(scenario.Source{Model: m, Ladders: samples.Ladders()}, nil)
	add(t, b, "Fuel up", "alpha0==base+10")
	rows := overviewOf(t, b, add(t, b, "One flight", "seats_left=30", "bidprice=77"))
	if !strings.HasPrefix(rows[1][0], "Fuel up loses ") {
		t.Errorf("the conclusion is %q", rows[1][0])
	}
	if page := fmt.Sprint(rows); !strings.Contains(page, "One flight: the same inputs as the baseline.") || strings.Contains(page, "No variable cost") {
		t.Errorf("the page lists one flight's bidprice as a change to all flights, or warns of costs that are known: %s", page)
	}
}

func TestTheOverviewWarnsWhenCostsAreUnknown(t *testing.T) {
	t.Parallel()
	table := simulator.New(simulator.Tiny(1)).History()
	table.Revenue = nil
	set := &bookings.Set{Markets: []*bookings.Table{table}}
	m, err := fit.Estimate(t.Context(), set, fit.Options{})
	check(t, err)
	flights, err := schedule.FromBookings(set, slices.Max(table.Departure)-3)
	check(t, err)
	results, err := schedule.Price(t.Context(), scenario.New(scenario.Source{Model: m}, nil).Sheet, flights, schedule.Options{})
	check(t, err)
	if page := fmt.Sprint(exportDepartures(t, results).rows("Overview")); !strings.Contains(page, "No variable cost is known for 3 flights.") {
		t.Errorf("the page has no warning: %s", page)
	}
}

func TestSortingDeparturesIsNoEditAndTypingIs(t *testing.T) {
	t.Parallel()
	b, results := departures(t)
	s := exportDepartures(t, results)
	check(t, s.DuplicateRowTo("Departures", 9, 5))
	check(t, s.RemoveRow("Departures", 10))
	back, notices := s.reopen(b)
	if wantNotices(t, notices); len(back.Decisions().List) != 1 || back.Scope(2) != "AAA-BBB" {
		t.Errorf("the decisions are %v, and the limits %q", back.Decisions(), back.Scope(2))
	}
	s.put("Departures", s.departureCell("Decided price", 2), 199)
	_, notices = s.reopen(b)
	wantNotices(t, notices, "row 7 was not read")
}

// Strict Open XML stores dates and times as ISO 8601 text. Excel writes a time with the error of its binary fraction.
func TestAWorkbookSavedAsStrictOpenXML(t *testing.T) {
	t.Parallel()
	b, results := departures(t)
	enter(t, b, 1, "departure_time=07:10", "departure_date=2026-02-05")
	enter(t, b, 0, "departure_time==base+1.5")
	results, err := schedule.Price(t.Context(), b.Sheet, results.Flights, schedule.Options{})
	check(t, err)
	s := exportDepartures(t, results)
	layouts, converted := map[string]string{}, 0
	for id := range 200 {
		if style, err := s.GetStyle(id); err == nil && style.CustomNumFmt != nil {
			if format := *style.CustomNumFmt; format == "hh:mm" {
				layouts[strconv.Itoa(id)] = "15:04:05.000000000"
			} else if strings.HasPrefix(format, "ddd") {
				layouts[strconv.Itoa(id)] = time.DateOnly
			}
		}
	}
	strict := rewritten(t, s.path, func(part string) string {
		return numberCell.ReplaceAllStringFunc(part, func(cell string) string {
			found := numberCell.FindStringSubmatch(cell)
			serial, _ := strconv.ParseFloat(found[4], 64)
			if layouts[found[2]] == "" {
				return cell
			}
			converted++
			moment := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC).Add(time.Duration(serial * float64(24*time.Hour)))
			if serial < 1 {
				moment = moment.Add(-time.Nanosecond)
			} else {
				moment = moment.Round(time.Hour)
			}
			return fmt.Sprintf(`<c r="%s" s="%s" t="d">%s<v>%s</v>`, found[1], found[2], found[3], moment.Format(layouts[found[2]]))
		})
	})
	check(t, os.WriteFile(s.path, strict, 0o666))
	back, notices := imported(t, s.path, b)
	if wantNotices(t, notices); converted < 100 || fmt.Sprint(back.Contents()) != fmt.Sprint(b.Contents()) {
		t.Errorf("with %d cells converted, the contents are %v, want %v", converted, back.Contents(), b.Contents())
	}
}

var numberCell = regexp.MustCompile(`<c r="(\w+)" s="(\d+)"(?: t="n")?>(<f>[^<]*</f>|)<v>([0-9.Ee-]+)</v>`)
