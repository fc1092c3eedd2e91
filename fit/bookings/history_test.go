package bookings_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/pricing"
	"farebench/samples/simulator"
)

// A history is one simulated market, to be written in each form.
type history struct {
	*bookings.Table
	ladder pricing.Ladder
}

func simulateHistory(name string, seed uint64, weeks int) history {
	spec := simulator.Tiny(seed)
	spec.Name, spec.Weeks, spec.Party = name, weeks, 1.4
	market := simulator.New(spec)
	return history{market.History(), market.Ladder()}
}

// write gives a table with the cells that each row of the history gives, after its flight and dates.
func (h history) write(header string, cells func(row int, held float64) []string) string {
	var text strings.Builder
	text.WriteString("market,flight,departure_date,departure_time,booking_date," + header + "\n")
	held := map[string]float64{}
	for row, departure := range h.Departure {
		flight := strings.Join([]string{h.Market, h.Flight.Levels[h.Flight.Codes[row]], numfmt.ISODate(departure), numfmt.Clock(float64(h.Minute[row]) / 60)}, ",")
		for _, line := range cells(row, held[flight]) {
			fmt.Fprintf(&text, "%s,%s,%s\n", flight, numfmt.ISODate(departure-int32(h.DaysToDeparture[row])), line)
		}
		held[flight] += h.Bookings[row]
	}
	return text.String()
}

func cellsOf(values ...float64) []string {
	return []string{strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",")}
}

func (h history) plain(fewestDays int16) string {
	return h.write("price,bookings,bidprice", func(row int, _ float64) []string {
		if h.DaysToDeparture[row] < fewestDays {
			return nil
		}
		return cellsOf(h.Price[row], h.Bookings[row], h.Bidprice[row])
	})
}

// totals has a snapshot every so many days.
func (h history) totals(header string, every int16) string {
	return h.write("price,"+header+",bidprice", func(row int, held float64) []string {
		if h.DaysToDeparture[row]%every != 0 {
			return nil
		}
		return cellsOf(h.Price[row], held, h.Bidprice[row])
	})
}

func (h history) classes() string {
	return h.write("class,fare,available,bookings,bidprice", func(row int, _ float64) (lines []string) {
		for _, fare := range h.ladder {
			seats, sold := 9.0, 0.0
			if fare.Price < h.Price[row] {
				seats = 0
			} else if fare.Price == h.Price[row] {
				sold = h.Bookings[row]
			}
			lines = append(lines, fare.Class+","+cellsOf(fare.Price, seats, sold, h.Bidprice[row])[0])
		}
		return lines
	})
}

func (h history) ticketsAndOffers() []string {
	return []string{
		h.write("fare", func(row int, _ float64) []string { return slices.Repeat(cellsOf(h.Price[row]), int(h.Bookings[row])) }),
		h.write("price,bidprice", func(row int, _ float64) []string { return cellsOf(h.Price[row], h.Bidprice[row]) }),
	}
}

func shuffled(text string) string {
	lines := slices.Collect(strings.Lines(text))
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(lines)-1, func(i, j int) { lines[i+1], lines[j+1] = lines[j+1], lines[i+1] })
	return strings.Join(lines, "")
}

// pricesFrom fits some files, and prices a flight on three days.
func pricesFrom(t *testing.T, settings model.Settings, files ...string) (prices [3]float64) {
	t.Helper()
	m, err := fit.Files(t.Context(), writeAll(t, files...), fit.Options{Settings: settings, Jobs: 1})
	if err != nil {
		t.Fatal(err)
	}
	for i := range prices {
		flight := m.OpenFlight()
		flight.Market, flight.DaysToDeparture = "A-B", float64(2+14*i)
		forecast, err := m.Forecast(flight)
		if err != nil {
			t.Fatal(err)
		}
		prices[i] = pricing.OptimalPrice(&forecast.Demand, pricing.VariableCost{}, 20).Price
	}
	return prices
}

func TestEveryFormGivesThePricesOfThePlainFile(t *testing.T) {
	t.Parallel()
	h := simulateHistory("A-B", 1, 20)
	whole, butTheLastDay := pricesFrom(t, model.Settings{}, h.plain(0)), pricesFrom(t, model.Settings{}, h.plain(1))
	seats := h.write("price,seats,bidprice", func(row int, held float64) []string { return cellsOf(h.Price[row], 150-held, h.Bidprice[row]) })
	for name, c := range map[string]struct {
		files []string
		want  [3]float64
	}{
		"totals":                 {one(h.totals("booked", 1)), butTheLastDay},
		"totals headed bookings": {one(shuffled(h.totals("bookings", 1))), butTheLastDay},
		"seats":                  {one(seats), butTheLastDay},
		"classes":                {one(shuffled(h.classes())), whole},
		"tickets":                {h.ticketsAndOffers(), whole},
	} {
		if got := pricesFrom(t, model.Settings{}, c.files...); got != c.want || !(got[0] > 0) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestNoSnapshotAfterTheAsOfDateChangesAFit(t *testing.T) {
	t.Parallel()
	h := simulateHistory("A-B", 2, 30)
	last := h.Departure[0] + 7*22 + 2
	var known []int32
	for row, departure := range h.Departure {
		if departure-int32(h.DaysToDeparture[row]) <= last {
			known = append(known, int32(row))
		}
	}
	earlier := history{h.Select(known), h.ladder}
	got, want := pricesFrom(t, model.Settings{AsOf: calendar.Date(last)}, h.totals("booked", 3)), pricesFrom(t, model.Settings{}, earlier.totals("booked", 3))
	if all := pricesFrom(t, model.Settings{}, h.totals("booked", 3)); got != want || got == all {
		t.Errorf("as of the date: %v. From the snapshots up to it: %v. From all: %v", got, want, all)
	}
}

func TestFormsAreReadInBatchesByMarket(t *testing.T) {
	t.Parallel()
	a, b := simulateHistory("A-B", 1, 3), simulateHistory("A-C", 2, 3)
	paths := writeAll(t, slices.Concat(a.ticketsAndOffers()[:1], b.ticketsAndOffers(), a.ticketsAndOffers()[1:])...)
	batches, err := bookings.Batches(t.Context(), paths, bookings.Options{}, nil)
	if err != nil || len(batches) != 2 {
		t.Fatalf("got %d batches, and %v", len(batches), err)
	}
	for i, h := range []history{a, b} {
		set, err := batches[i].Read(t.Context(), nil)
		if err != nil || len(set.Markets) != 1 || !slices.Equal(set.Markets[0].Bookings, h.Bookings) {
			t.Errorf("%s: the bookings differ, or %v", h.Market, err)
		}
	}
}

// BenchmarkForms reads each form at two sizes, ten times apart: as more markets, each in files of its own, and as a
// longer history of one market. Compare the ns/row.
func BenchmarkForms(b *testing.B) {
	for _, form := range []struct {
		name  string
		weeks int
		files func(history) []string
	}{
		{"snapshots", 200, func(h history) []string { return one(h.totals("booked", 1)) }},
		{"classes", 20, func(h history) []string { return one(h.classes()) }},
		{"tickets", 200, history.ticketsAndOffers},
	} {
		for _, size := range []struct{ markets, length int }{{2, 1}, {20, 1}, {2, 10}} {
			b.Run(fmt.Sprintf("%s/markets=%d/history=%d", form.name, size.markets, size.length), func(b *testing.B) {
				var texts []string
				for i := range size.markets {
					texts = append(texts, form.files(simulateHistory(fmt.Sprint("M", i), uint64(i), form.weeks*size.length))...)
				}
				paths, rows := writeAll(b, texts...), strings.Count(strings.Join(texts, ""), "\n")
				for b.Loop() {
					readByBatch(b, paths)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*rows), "ns/row")
			})
		}
	}
}

func readByBatch(b *testing.B, paths []string) {
	batches, err := bookings.Batches(b.Context(), paths, bookings.Options{}, nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, batch := range batches {
		if _, err := batch.Read(b.Context(), nil); err != nil {
			b.Fatal(err)
		}
	}
}

// FuzzForms holds that whatever one or two files are converted to keeps the promises of Table.
func FuzzForms(f *testing.F) {
	f.Add(oneFlight("price,booked,capacity,revenue", "9,100,4,50,1", "3,closed,7,50,", "2,120,,60,2", "0,130,6,60,3", "-1,,9,60,"), oneFlight("price,pax", "12,90,1"))
	f.Add(oneFlight("price,seats_left,exposure", "9,100,40,1", "8,100,39,0.5", "7,100,70,1", "1,120,0,1"), "")
	f.Add(oneFlight("cabin,class,fare,available,booked", "3,C,J,900,4,1", "3,M,Y,300,Y9,1", "3,M,Q,100,open,2", "2,M,Y,300,20,3", "2,M,Q,,0,2"), "")
	f.Add(oneFlight("class,available,pax", "3,Y,9,1", "3,Q,0,", "2,Y,9,0", "2,Q,9,2"), "")
	f.Add(oneFlight("ticket,cabin,fare,revenue", "3,T1,Y,100,80", "3,T2,J,900,", "1,T3,Y,0,"), oneFlight("price,seats_left", "5,100,3", "2,110,2"))
	f.Fuzz(func(t *testing.T, first, second string) { keepsPromises(t, first, second) })
}

// Random rows under random sets of roles reach the conversions far more often than random bytes do.
func TestRandomTablesKeepThePromisesOfTable(t *testing.T) {
	t.Parallel()
	counts := []string{"0", "1", "2", "7", "40", "41", "-1", ""}
	columns := []struct {
		header string
		cells  []string
	}{
		{"price", []string{"100", "120", "300", "0", "", "closed"}}, {"bookings", counts}, {"booked", counts}, {"seats_left", counts},
		{"capacity", []string{"50", "80", "A320", ""}}, {"class", []string{"Y", "Q", "X", ""}}, {"available", []string{"9", "30", "0", "open", ""}},
		{"cabin", []string{"Y", "J", ""}}, {"ticket", []string{"T1", "T2"}}, {"revenue", counts}, {"exposure", []string{"1", "0.5", "0"}}, {"market", []string{"A", "B"}},
	}
	random, read := rand.New(rand.NewPCG(3, 4)), 0
	table := func() string {
		headers, rows := []string{"note"}, make([]string, 1+random.IntN(9))
		for i := range rows {
			rows[i] = fmt.Sprint(random.IntN(12)-1, ",x")
		}
		for i, c := range columns {
			if i == 0 && random.IntN(5) == 0 || i > 0 && random.IntN(3) > 0 {
				continue
			}
			headers = append(headers, c.header)
			for row := range rows {
				rows[row] += "," + c.cells[random.IntN(len(c.cells))]
			}
		}
		return oneFlight(strings.Join(headers, ","), rows...)
	}
	const tries = 150
	for range tries {
		if keepsPromises(t, []string{table(), table()}[:1+random.IntN(2)]...) {
			read++
		}
	}
	if read < tries/5 {
		t.Errorf("only %d of %d were read", read, tries)
	}
}

// keepsPromises reports whether the files could be read at all.
func keepsPromises(t *testing.T, texts ...string) bool {
	t.Helper()
	options := bookings.Options{SkipBadRows: true, Ladders: pricing.Ladders{{Ladder: pricing.Ladder{{Class: "Y", Price: 300}, {Class: "Q", Price: 100}}}}}
	set, err := bookings.Read(t.Context(), writeAll(t, slices.DeleteFunc(texts, func(text string) bool { return text == "" })...), options, nil)
	if err != nil {
		return false
	}
	for _, m := range set.Markets {
		for row, price := range m.Price {
			if !(price > 0 && m.Bookings[row] >= 0) || math.IsInf(m.Bookings[row], 0) || m.DaysToDeparture != nil && m.DaysToDeparture[row] < 0 ||
				m.Exposure != nil && !(m.Exposure[row] > 0) || m.SeatsLeft != nil && m.SeatsLeft[row] <= 0 ||
				m.Span != nil && (m.Span[row] < 1 || m.Span[row] > m.DaysToDeparture[row]+1) {
				t.Fatalf("got %q from\n%s", rowsOf(set), texts)
			}
		}
		if u := m.Uncounted; u != nil && m.Flight != nil && !slices.Equal(u.Flight.Levels, m.Flight.Levels) {
			t.Fatalf("the flights are %q, and the uncounted ones %q, from\n%s", m.Flight.Levels, u.Flight.Levels, texts)
		}
	}
	rowsOf(set) // it panics at a column that is too short
	return true
}
