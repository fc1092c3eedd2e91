package bookings_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/samples/simulator"
)

func rowsOf(set *bookings.Set) []string {
	var rows []string
	for _, t := range set.Markets {
		for row := range t.Rows() {
			rows = append(rows, rowOf(t, row))
		}
		if t.SoldOut > 0 {
			rows = append(rows, fmt.Sprint(t.SoldOut, " sold out"))
		}
	}
	return rows
}

// rowOf writes a row's market, then its columns in the order of Table.
func rowOf(t *bookings.Table, row int) string {
	cells := []any{t.Market}
	if t.Flight != nil {
		cells = append(cells, "#"+t.Flight.Levels[t.Flight.Codes[row]])
	}
	if t.Departure != nil {
		cells = append(cells, calendar.Date(t.Departure[row]).Format("2006-01-02"))
	}
	for _, column := range [][]int16{t.Minute, t.DaysToDeparture} {
		if column != nil {
			cells = append(cells, column[row])
		}
	}
	for _, column := range [][]float64{t.Price, t.Bookings, t.Bidprice, t.Revenue, t.Exposure} {
		if column != nil {
			cells = append(cells, column[row])
		}
	}
	for _, c := range t.Covariates {
		cells = append(cells, fmt.Sprint(c.Name, "=", c.Values[row]))
	}
	for _, f := range t.Factors {
		cells = append(cells, f.Name+"="+f.Levels[f.Codes[row]])
	}
	return strings.TrimSpace(fmt.Sprintln(cells...))
}

// A trial is some files, and their rows, or else words of their error. With no notice given there must be none.
type trial struct {
	name          string
	files         []string          // read in order, as 1.csv and so on
	beside        map[string]string // by name
	options       bookings.Options
	rows          string
	notice, fault string
}

func one(text string) []string { return []string{text} }

func write(t *testing.T, name, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, []byte(text), 0o600)); err != nil {
		t.Fatal(err)
	}
}

func run(t *testing.T, trials []trial) {
	t.Helper()
	for _, c := range trials {
		t.Run(c.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			var paths []string
			for i, text := range c.files {
				paths = append(paths, fmt.Sprint(i+1, ".csv"))
				write(t, paths[i], text)
			}
			for name, text := range c.beside {
				write(t, name, text)
			}
			set, err := bookings.Read(t.Context(), paths, c.options, nil)
			if err != nil || c.fault != "" {
				if err == nil || c.fault == "" || !strings.Contains(err.Error(), c.fault) {
					t.Errorf("got the error %v\nwant %q", err, c.fault)
				}
				return
			}
			if rows := strings.Join(rowsOf(set), "; "); rows != c.rows {
				t.Errorf("got  %s\nwant %s", rows, c.rows)
			}
			if notices := strings.Join(set.Notices, "\n"); !strings.Contains(notices, c.notice) || c.notice == "" && notices != "" {
				t.Errorf("got the notices %s\nwant %q", notices, c.notice)
			}
		})
	}
}

func column(role, header string) bookings.Options {
	return bookings.Options{Columns: []bookings.Column{{Role: role, Header: header}}}
}

func TestRoles(t *testing.T) {
	run(t, []trial{
		{name: "the least", files: one("price,bookings\n9,1\n9,1\n"), rows: "9 1; 9 1"},
		{name: "seat maps", rows: "AUS-BOS #1264 2012-04-26 58 267.8 0; 1 sold out", files: one(
			"origin,dest,carrier,flight_number,departure_date,booking_date,days_to_departure,fare,bookings,net_seat_change,seats_left,capacity\n" +
				"AUS,BOS,B6,1264,2012-04-26,2012-02-28,58,267.80,0,-2,68,100\nAUS,BOS,B6,1264,2012-04-26,2012-02-29,57,267.80,3,3,0,100\n")},
		{name: "German", rows: "FRA-LHR #LH900 2026-01-15 450 14 1299 2 20.5", files: one(
			"Markt;Flugnummer;Abflugdatum;Abflugzeit;Tage vor Abflug;Preis (EUR);Buchungen;Bid Price\nFRA-LHR;LH900;15.01.2026;0730;14;1.299,00;2;20,5\n")},
		{name: "departure from days", files: one("booking_date,DTD,price,pax\n2026-01-01,14,9,1\n"), rows: "2026-01-15 14 9 1"},
		{name: "a shop", files: one("date,price,units sold\n2026-01-01,9,1\n"), rows: "2026-01-01 9 1"},
		{name: "only a selling date", files: one("sale date,price,pax\n2026-01-01,9,1\n"), rows: "2026-01-01 9 1"},
		{name: "a hotel", files: one("stay date,date,rate,rooms sold\n2026-01-15,2026-01-01,9,1\n"), rows: "2026-01-15 14 9 1", notice: `"rate" as price, "date" as booking_date`},
		{name: "which date", files: one("date,DTD,price,pax\n2026-01-01,14,9,1\n"), fault: `--column "departure_date=date" or --column "booking_date=date"`},
		{name: "ends before a route", files: one("route,origin,destination,price,pax\n7,A,B,9,1\n"), rows: "A-B 9 1"},
		{name: "one market in two cases", files: one("market,price,pax\nfra-lhr,9,1\nB,7,0\nFRA-LHR,8,2\n"), rows: "B 7 0; FRA-LHR 9 1; FRA-LHR 8 2"},
		{name: "named column", files: one("price,paid,pax\n9,8,1\n"), options: column("price", "Paid"), rows: "8 1"},
		{name: "covariates and factors", files: one("price,pax,Rival Fare,Flight No,ocov,dcov,promo\n9,1,12.5,7,3,4,\n"),
			options: bookings.Options{Covariates: []string{"rival_fare", "ocov"}, Factors: []string{"flight", "promo"}, CaseCounts: true},
			rows:    "#7 9 1 ocov=3 dcov=4 rival_fare=12.5 flight=7 promo=(blank)"},
		{name: "cases not asked for", files: one("price,pax,ocov\n9,1,x\n"), rows: "9 1"},
		{name: "missing covariate", files: one("price,pax\n9,1\n"), options: bookings.Options{Covariates: []string{"fuel"}}, fault: `no "fuel" column`},
		{name: "empty covariate", files: one("price,pax,fuel\n9,1,\n"), options: bookings.Options{Covariates: []string{"fuel"}}, fault: `row 2, column "fuel": the cell is empty`},
		{name: "empty columns", files: one("market,flight,dep time,price,pax,bidprice\n,,,9,1,\n"), rows: "9 1", notice: `column "dep time" is empty`},
		{name: "column that starts late", files: one("dep time,price,pax\n" + strings.Repeat(",9,1\n", 30_000) + "7:30,9,1\n"), fault: "row 30002, column \"dep time\": the column starts"},
		{name: "unknown role", files: one("price,pax\n9,1\n"), options: column("cost", "price"), fault: `no role "cost"`},
		{name: "no rows", files: one("price,pax\n"), fault: "1.csv has a header, but no rows"},
	})
}

func TestHeadersInOtherWords(t *testing.T) {
	const row, shown = "\nAAA,BBB,2026-01-15,07:30,2026-01-01,9,1,5\n", "AAA-BBB 2026-01-15 450 14 9 1 5"
	run(t, []trial{
		{name: "a warehouse", files: one("ORIG_CD,DEST_CD,FLT_DEP_DT,DEP_TM,BKG_DT,FARE_AMT,PAX_CNT,BID_PRC" + row), rows: shown, notice: `"BKG_DT" as booking_date`},
		{name: "a pivot table", rows: shown, notice: `"Sum of Bookings" as bookings`,
			files: one("From Airport,To Airport,Departure Day,Sched Dep Time,Date Sold,Average of Price,Sum of Bookings,Avg Bid Price" + row)},
		{name: "Power BI", rows: shown, files: one(
			"Sales[Origin],Sales[Dest],Sales[Dep Date],Sales[Dep Time],Sales[Sale Date],Sales[Fare],Sales[Pax],Sales[Bid Price]" + row)},
		{name: "departure is an airport", files: one("Departure,Arrival,Flight date,STD,Sale date,Fare,Pax,Bidprice" + row), rows: shown, notice: `"Departure" as origin`},
		{name: "departure is a time", files: one("O,D,Flight date,Departure,Sale date,Fare,Pax,Bidprice" + row), rows: shown, notice: `"Departure" as departure_time`},
		{name: "departure is a date", files: one("Departure,price,pax\n2026-01-15 00:00,9,1\n"), rows: "2026-01-15 9 1", notice: `"Departure" as departure_date`},
		{name: "a market by its cells", files: one("Segment,price,pax\nAAA-BBB,9,1\nAAA-CCC,8,1\n"), rows: "AAA-BBB 9 1; AAA-CCC 8 1", notice: `"Segment" as market`},
		{name: "one market in two spellings", files: one("market,price,pax\nAAABBB,9,1\nAAA-BBB,8,1\n1-12,7,1\n11-2,6,1\n"), rows: "1-12 7 1; 11-2 6 1; AAA-BBB 9 1; AAA-BBB 8 1"},
		{name: "no guess beside two sure columns", files: one("dep date,DTD,ticketing date,price,pax\n2026-01-15,14,2026-01-09,9,1\n"), rows: "2026-01-15 14 9 1"},
		{name: "another's price", files: one("Competitor price,pax\n9,1\n"), fault: `there is no "price" column`},
		{name: "a header like bidprice", files: one("price,pax,bidprice_v2\n9,1,4\n"), rows: "9 1", notice: `or bidprice, and ignored "bidprice_v2"`},
		{name: "an unknown header", files: one("market,dep date,Created,price,pax\nA,2026-01-15,2026-01-01,9,1\n"), rows: "A 2026-01-15 9 1",
			notice: `found no column for booking_date or days_to_departure, and ignored "Created"`},
	})
}

func TestHabitsOfAWholeFile(t *testing.T) {
	run(t, []trial{
		{name: "days that count up", files: one("sale date,DTD,price,pax\n2026-01-01,-14,9,1\n2026-01-15,0,8,2\n"),
			rows: "2026-01-15 14 9 1; 2026-01-15 0 8 2", notice: "counts up to 0"},
		{name: "days of both signs", files: one("DTD,price,pax\n-14,9,1\n3,8,2\n"), fault: "after the departure"},
		{name: "blanks for zeros", files: one("price,pax\n9,1\n8,\n7,1\n6,\n5,\n4,1\n"), rows: "9 1; 8 0; 7 1; 6 0; 5 0; 4 1", notice: "read as days with no sale (3 rows"},
		{name: "blanks beside zeros", files: one("price,pax\n9,1\n8,\n7,1\n6,\n5,\n4,1\n3,0\n"), fault: "the cell is empty"},
	})
}

func TestRowsThatMakeNoSense(t *testing.T) {
	const dated = "departure_date,booking_date,DTD,price,pax\n"
	const day = "2026-01-15,2026-01-01,14,9,1\n"
	run(t, []trial{
		{name: "closed", files: one("price,pax,exposure\n9,1,0.5\n,0,1\n0,0,1\nclosed,,\n9,0,0\n"), rows: "9 1 0.5; 4 sold out"},
		{name: "all sold out", files: one("market,price,pax,seats left\nA,9,0,0\nB,9,1,5\n"), rows: "1 sold out; B 9 1"},
		{name: "cancellations", files: one("price,pax\n9,-2\n8,1\n"), rows: "9 0; 8 1", notice: "row 2, column \"pax\": negative bookings are cancellations"},
		{name: "negative price", files: one("price,pax\n-9,1\n"), fault: `row 2, column "price": the price -9 is negative`},
		{name: "skipped", files: one("price,pax\n-9,1\n8,1\n"), options: bookings.Options{SkipBadRows: true}, rows: "8 1", notice: "Skipped 1 bad row"},
		{name: "all skipped", files: one("price,pax\n-9,1\n"), options: bookings.Options{SkipBadRows: true}, fault: "is negative"},
		{name: "sale with no price", files: one("price,pax\n,1\n"), fault: "bookings, but no price"},
		{name: "blank bookings", files: one("price,pax\n9,\n"), fault: "Enter 0 for a day with no sale"},
		{name: "negative bidprice", files: one("price,pax,bidprice\n9,1,-1\n"), fault: "the bidprice -1 is negative"},
		{name: "no market", files: one("market,price,pax\nA,9,1\n,9,1\n"), fault: `row 3, column "market": the cell is empty`},
		{name: "after departure", files: one(dated + "2026-01-15,2026-01-16,0,9,1\n"), fault: "is after its departure"},
		{name: "negative days", files: one("DTD,price,pax\n-1,9,1\n"), fault: "after the departure"},
		{name: "days that disagree", files: one(dated + "2026-01-15,2026-01-01,21,9,1\n"), fault: "21 is not the 14 days"},
		{name: "days passed over", files: one(dated + "2026-01-15,2026-01-01,21,9,1\n"), options: column("days_to_departure", ""), rows: "2026-01-15 14 9 1"},
		{name: "days one off", files: one(dated + "2026-01-15,2026-01-01,15,9,1\n"), rows: "2026-01-15 14 9 1", notice: "one off"},
		{name: "days tell the order", files: one(dated + "03/04/2026,03/01/2026,3,9,1\n03/04/2026,03/02/2026,2,9,0\n"),
			rows: "2026-03-04 3 9 1; 2026-03-04 2 9 0", notice: "month first"},
		{name: "repeated", files: one(dated + day + "2026-01-15,2026-01-01,14,8,1\n" + day),
			rows: "2026-01-15 14 9 1; 2026-01-15 14 8 1; 2026-01-15 14 9 1", notice: "Repeated rows: 1 row "},
		{name: "two prices on a day", files: one(dated + day + "2026-01-15,2026-01-01,14,8,1\n"), rows: "2026-01-15 14 9 1; 2026-01-15 14 8 1"},
		{name: "sum with no label", files: one("price,pax\n9,1\n8,2\n7,4\n24,7\n"), rows: "9 1; 8 2; 7 4", notice: "row 5: left out a total"},
		{name: "sum with no date", files: one("DTD,price,pax\n3,9,1\n2,8,2\n1,7,4\n,,7\n"), rows: "3 9 1; 2 8 2; 1 7 4", notice: "row 5: left out a total"},
		{name: "a day like a sum", files: one("DTD,price,pax\n3,9,1\n2,8,2\n1,7,4\n0,8,7\n"), rows: "3 9 1; 2 8 2; 1 7 4; 0 8 7"},
		{name: "accounting format", files: one("price,pax\n9, -  \n8, 2 \n"), rows: "9 0; 8 2", notice: "a dash in this column was read as 0"},
		{name: "units", files: one("price,pax\n$,-\n8,2\n"), rows: "8 2", notice: "under the header"},
		{name: "revenue per booking", files: one("price,pax,revenue\n10,1,9\n10,2,9\n10,0,\n"), rows: "10 1 9; 10 2 9; 10 0 NaN"},
		{name: "revenue in total", files: one("price,pax,revenue\n10,1,9\n10,2,18\n10,0,0\n"), rows: "10 1 9; 10 2 9; 10 0 NaN", notice: "each row's total"},
		{name: "a currency for each market", files: one("market,price,pax,currency\nA,9,1,EUR\nB,8,1,CHF\n"), rows: "A 9 1; B 8 1"},
		{name: "two in one market", files: one("market,price,pax,currency\nA,9,1,EUR\nA,8,1,CHF\n"), fault: `row 3, column "currency": market "A" has prices in both`},
	})
}

func TestSeveralFiles(t *testing.T) {
	const curve = "departure_date,DTD,price,pax\n2026-01-15,14,9,1\n"
	run(t, []trial{
		{name: "each in its own format", files: []string{"market,flight,price,pax\nB,2,9.5,1\nA,2,7,0\n", "Pax;Preis;Markt;Flug;Bidpreis\n2;8,5;B;1;3\n"},
			rows: "A #2 7 0; B #2 9.5 1 NaN; B #1 8.5 2 3"},
		{name: "other columns", files: []string{"market,price,pax,DTD\nA,9,1,3\n", "market,price,pax\nA,9,1\n"}, fault: `1.csv gives days_to_departure for market "A", and 2.csv does not`},
		{name: "other currencies", files: []string{"price,pax\n€9,1\n", "price,pax\n£9,1\n"}, fault: `both "EUR" and "GBP"`},
		{name: "a copy", files: []string{curve, curve}, rows: "2026-01-15 14 9 1; 2026-01-15 14 9 1", notice: "Repeated rows"},
		{name: "no markets", files: []string{"price,pax\n9,1\n", "price,pax\n8,1\n"}, rows: "9 1; 8 1", notice: "2 files name no market"},
		{name: "one is empty", files: []string{"price,pax\n", "price,pax\n8,1\n"}, rows: "8 1", notice: "1.csv has no rows"},
	})
}

func TestBatchesOfAFolder(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"a.csv": "market,price,pax\nA,1,1\n", "b.csv": "market,price,pax\nB,2,1\nTotal,2,1\n", "c.csv": "market,price,pax\nC,3,1\n",
		"d.csv": "market,price,pax\nc,4,1\nA,5,1\n", "e.csv": "market,price,pax\n", "market=D/part-0": "price,pax\n6,1\n",
		"ladder.csv": "class,fare\nY,9\n", "_SUCCESS": "", "~$a.xlsx": "lock", ".old/a.csv": "market,price,pax\nA,7,1\n",
	} {
		write(t, filepath.Join("in", name), text)
	}
	paths := []string{"in", filepath.Join("in", "a.csv")}
	batches, err := bookings.Batches(t.Context(), paths, bookings.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, batch := range batches {
		var last bookings.Progress
		set, err := batch.Read(t.Context(), func(p bookings.Progress) { last = p })
		if err != nil {
			t.Fatal(err)
		}
		if got = append(got, strings.Join(rowsOf(set), ", ")); last.Total != batch.Bytes || last.Rows != len(rowsOf(set)) {
			t.Errorf("%v ended at %+v", batch.Paths, last)
		}
	}
	if want := []string{"A 1 1, A 5 1, C 3 1, C 4 1", "B 2 1", "D 6 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q; want %q", got, want)
	}
	first, err := batches[0].Read(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	if notices := strings.Join(first.Notices, "\n"); !strings.Contains(notices, "1 file with no price and bookings: ladder.csv") || !strings.Contains(notices, "given twice") {
		t.Errorf("got the notices %s", notices)
	}
	if !bookings.Recognise(paths[1], bookings.Options{Covariates: []string{"fuel"}}) || bookings.Recognise(filepath.Join("in", "ladder.csv"), bookings.Options{}) {
		t.Error("bookings and a ladder were not told apart")
	}
	write(t, filepath.Join("in", "cut.xlsx"), "PK\x03\x04")
	if _, err := bookings.Read(t.Context(), paths, bookings.Options{}, nil); err == nil || !strings.Contains(err.Error(), "cut.xlsx is cut short") {
		t.Errorf("a damaged file gave %v", err)
	}
}

func simulated(t *testing.T) (tables []*bookings.Table, text string) {
	t.Helper()
	for seed, name := range []string{"AAA-BBB", "AAA-CCC", "BBB-AAA"} {
		spec := simulator.Tiny(uint64(seed + 1))
		spec.Name = name
		tables = append(tables, simulator.New(spec).History())
	}
	var file bytes.Buffer
	if err := simulator.WriteCSV(&file, tables...); err != nil {
		t.Fatal(err)
	}
	return tables, file.String()
}

func read(t *testing.T, text string) *bookings.Set {
	t.Helper()
	set, err := bookings.ReadFrom(t.Context(), "simulated", strings.NewReader(text), bookings.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func TestSimulatedMarketsComeBackInAnyRowOrderOnAnyCores(t *testing.T) {
	tables, text := simulated(t)
	want := rowsOf(&bookings.Set{Markets: tables})
	set := read(t, text)
	if !slices.Equal(rowsOf(set), want) || len(set.Notices) > 0 {
		t.Fatalf("the rows differ, or there are notices: %q", set.Notices)
	}
	lines := slices.Collect(strings.Lines(text))
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(lines)-1, func(i, j int) { lines[i+1], lines[j+1] = lines[j+1], lines[i+1] })
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	alone := read(t, strings.Join(lines, ""))
	runtime.GOMAXPROCS(5)
	shuffled := read(t, strings.Join(lines, ""))
	if !slices.Equal(rowsOf(alone), rowsOf(shuffled)) {
		t.Error("the number of cores changed the rows")
	}
	if !slices.Equal(slices.Sorted(slices.Values(rowsOf(shuffled))), slices.Sorted(slices.Values(want))) || len(shuffled.Notices) > 0 {
		t.Errorf("the shuffled rows differ, or there are notices: %q", shuffled.Notices)
	}
	if !reflect.DeepEqual(shuffled.Markets[1].Flight.Levels, set.Markets[1].Flight.Levels) {
		t.Error("row order changed the order of the levels")
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := bookings.ReadFrom(ctx, "f", strings.NewReader("price,pax\n9,1\n"), bookings.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestInspect(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "b.csv", "Markt;Flugdatum;DTD;Preis;Pax;Notiz\nA;15.01.2026;2;79,90;1;x\nA;15.01.2026;1;99;2;\nA;22.01.2026;1;;0;\n")
	s, err := bookings.Inspect(t.Context(), []string{"b.csv"}, bookings.Options{})
	if err != nil {
		t.Fatal(err)
	}
	day := calendar.Date(20468)
	markets := []bookings.MarketSummary{{
		Market: "A", Rows: 2, SoldOut: 1, Flights: 1, Bookings: 3, LowestPrice: 79.9, HighestPrice: 99,
		FirstDeparture: day, LastDeparture: day, FewestDays: 1, MostDays: 2,
	}}
	files := []bookings.FileSummary{{Path: "b.csv", Rows: 3, Ignored: []string{"Notiz"}, Columns: []bookings.ColumnSummary{
		{Role: "price", Header: "Preis", Format: `with a decimal comma, "79,90" is 79.9`}, {Role: "bookings", Header: "Pax"},
		{Role: "market", Header: "Markt"}, {Role: "departure_date", Header: "Flugdatum", Format: `day first, "15.01.2026" is 15 January 2026`},
		{Role: "days_to_departure", Header: "DTD"},
	}}}
	if !reflect.DeepEqual(s.Markets, markets) || !reflect.DeepEqual(s.Files, files) {
		t.Errorf("got %+v", s)
	}
}

// FuzzRead holds that whatever is read keeps the promises of Table.
func FuzzRead(f *testing.F) {
	f.Add("market,flight,departure_date,dep time,booking_date,DTD,price,pax,bidprice,revenue,exposure,seats_left,x\n" +
		"A,1,02/01/2026,7.5,01/01/2026,1,9.5,2,3,8,1,5,1\nB,,02/01/2026,7,01/01/2026,1,9,0,,,1,0,2\nA,2,03/01/2026,8,01/01/2026,2,7,-1,3,8,1,5,1\n")
	f.Add("date;x;price;pax\n46037;1;9;1\n46038;1;8;2\nTotal;;17;3")
	f.Fuzz(func(t *testing.T, text string) {
		set, err := bookings.ReadFrom(t.Context(), "f", strings.NewReader(text), bookings.Options{Covariates: []string{"x"}, SkipBadRows: true})
		if err != nil {
			return
		}
		rows := 0
		for _, m := range set.Markets {
			rows += m.Rows() + m.SoldOut
			for row, price := range m.Price {
				x := m.Covariates[0].Values[row]
				if !(price > 0 && m.Bookings[row] >= 0 && math.Abs(x) <= math.MaxFloat64) || m.DaysToDeparture != nil && m.DaysToDeparture[row] < 0 ||
					m.Exposure != nil && !(m.Exposure[row] > 0) || m.Departure != nil && m.Departure[row] < -10_000 {
					t.Fatalf("got %q", rowsOf(set))
				}
			}
		}
		if rowsOf(set); rows != set.Sources[0].Rows {
			t.Errorf("%d rows of %d are accounted for", rows, set.Sources[0].Rows)
		}
	})
}
