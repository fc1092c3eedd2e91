package bookings_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/pricing"
)

// A formCase is some files, and the curves that they give, or else words of their error.
type formCase struct {
	name          string
	files         []string
	options       bookings.Options
	curves        string
	notice, fault string
}

// curvesOf writes each row as days:price×bookings, with /span for snapshots. Uncounted rows follow as (days:price,seats).
func curvesOf(set *bookings.Set) string {
	var cells []string
	for _, t := range set.Markets {
		if t.Market != "" {
			cells = append(cells, "["+t.Market+"]")
		}
		for row := range t.Rows() {
			cell := fmt.Sprintf("%d:%v×%v", t.DaysToDeparture[row], t.Price[row], t.Bookings[row])
			if t.Span != nil && t.Span[row] > 1 {
				cell += fmt.Sprint("/", t.Exposure[row])
			}
			if t.Revenue != nil && !math.IsNaN(t.Revenue[row]) {
				cell += fmt.Sprint("@", t.Revenue[row])
			}
			cells = append(cells, cell)
		}
		for row := 0; t.Uncounted != nil && row < t.Uncounted.Rows(); row++ {
			u, seats := t.Uncounted, ""
			if u.SeatsLeft != nil && !math.IsNaN(u.SeatsLeft[row]) {
				seats = fmt.Sprint(",", u.SeatsLeft[row])
			}
			cells = append(cells, fmt.Sprintf("(%d:%v%s)", u.DaysToDeparture[row], u.Price[row], seats))
		}
	}
	return strings.Join(cells, " ")
}

func writeAll(t testing.TB, texts ...string) (paths []string) {
	t.Helper()
	dir := t.TempDir()
	for i, text := range texts {
		paths = append(paths, filepath.Join(dir, fmt.Sprint(i+1, ".csv")))
		if err := os.WriteFile(paths[i], []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

func (c formCase) check(t *testing.T, paths []string) {
	t.Helper()
	set, err := bookings.Read(t.Context(), paths, c.options, nil)
	if err != nil || c.fault != "" {
		if err == nil || c.fault == "" || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("got the error %v\nwant %q", err, c.fault)
		}
		return
	}
	if got := curvesOf(set); got != c.curves {
		t.Errorf("got  %s\nwant %s", got, c.curves)
	}
	if notices := strings.Join(set.Notices, "\n"); !strings.Contains(notices, c.notice) {
		t.Errorf("got the notices %s\nwant %q", notices, c.notice)
	}
}

func runForms(t *testing.T, cases []formCase) {
	t.Helper()
	t.Parallel()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { c.check(t, writeAll(t, c.files...)) })
	}
}

// oneFlight is a table of flight XX1 on 31 January 2026. Each row starts with its days to departure.
func oneFlight(header string, rows ...string) string {
	text := "flight,departure_date,booking_date," + header + "\n"
	for _, row := range rows {
		var days int32
		count, rest, _ := strings.Cut(row, ",")
		_, _ = fmt.Sscan(count, &days)
		text += "XX1,2026-01-31," + calendar.Date(lastOfJanuary-days).Format("2006-01-02") + "," + rest + "\n"
	}
	return text
}

const lastOfJanuary = 20484

func TestSnapshots(t *testing.T) {
	const held, seats = "price,booked", "price,seats_left"
	runForms(t, []formCase{
		{name: "an interval has the price at its start", files: one(oneFlight(held, "2,120,9", "10,100,4", "3,110,7")),
			curves: "10:100×3/7 3:110×2 (2:120)", notice: "1 cover several days"},
		{name: "one file a day", files: []string{oneFlight(held, "3,100,4"), oneFlight(held, "2,110,7"), oneFlight(held, "1,120,8")},
			curves: "3:100×3 2:110×1 (1:120)", notice: "1.csv and 2 other tables: snapshots"},
		{name: "cancellations", files: one(oneFlight(held, "3,100,9", "2,100,7", "1,100,8")),
			curves: "3:100×0 2:100×1 (1:100)", notice: "Cancellations outweigh sales in 1 interval"},
		{name: "an empty snapshot is a gap", files: one(oneFlight(held, "3,100,4", "2,110,", "1,120,8")), curves: "3:100×4/2 (2:110) (1:120)"},
		{name: "a closed day ends an interval", files: one(oneFlight(held, "3,100,4", "2,closed,6", "1,120,6", "0,120,7")),
			curves: "3:100×2 1:120×1 (2:NaN) (0:120)"},
		{name: "the day after departure", files: one(oneFlight(held, "1,100,4", "0,110,6", "-1,,9")), curves: "1:100×2 0:110×3"},
		{name: "full by its capacity", files: one(oneFlight(held+",capacity", "3,100,48,50", "2,110,50,50", "1,120,49,50", "0,120,50,50")),
			curves: "3:100×2 1:120×1 (2:110,0) (0:120,0)"},
		{name: "revenue for a booking", files: one(oneFlight(held+",revenue", "3,100,0,85", "2,110,1,", "1,120,1,")), curves: "3:100×1@85 2:110×0 (1:120)"},
		{name: "seats left", files: one(oneFlight(seats, "3,100,40", "2,110,38", "1,120,39")), curves: "3:100×2 2:110×0 (1:120,39)", notice: "transfer passengers"},
		{name: "a known change of aircraft", files: one(oneFlight(seats+",capacity", "3,100,40,150", "2,110,68,180", "1,120,17,130")),
			curves: "3:100×2 2:110×1 (1:120,17)"},
		{name: "a capacity that the seats do not follow", files: one(oneFlight(seats+",capacity", "4,90,41,150", "3,100,40,150", "2,110,38,300")),
			curves: "4:90×1 (3:100,40) (2:110,38)", notice: "change of aircraft"},
		{name: "unknown changes of aircraft", files: one(oneFlight(seats, "5,90,41", "4,90,40", "3,100,69", "2,110,67", "1,120,36")),
			curves: "5:90×1 3:100×2 (4:90,40) (2:110,67) (1:120,36)", notice: "Left out 2 intervals"},
		{name: "many sales in many days are no jump", files: one(oneFlight(seats, "30,90,140", "29,90,140", "1,100,60")), curves: "30:90×0 29:90×80/28 (1:100,60)"},
		{name: "seats that stop at 9", files: one(oneFlight(seats, countdown(40, func(days int) string { return fmt.Sprint("100,", min(days, 9)) })...)), fault: "only up to 9"},
		{name: "overlapping exports", files: []string{oneFlight(held, "3,100,4", "2,110,7"), oneFlight(held, "2,110,7", "1,120,8")},
			curves: "3:100×3 2:110×1 (1:120)", notice: "Left out 1 repeat"},
		{name: "two snapshots of a day", files: one(oneFlight(held, "3,100,4", "3,100,5")), fault: `flight "XX1" of Sat 31 Jan 2026 has two different rows for Wed 28 Jan 2026`},
		{name: "a factor keeps two apart", files: one(oneFlight(held+",pos", "3,100,4,DE", "3,90,20,US", "2,100,5,DE", "2,90,23,US")),
			options: bookings.Options{Factors: []string{"pos"}}, curves: "3:100×1 3:90×3 (2:100) (2:90)"},
		{name: "until a date", files: one(oneFlight(seats, "10,100,40", "7,110,38", "3,120,20")),
			options: bookings.Options{Until: calendar.Date(lastOfJanuary - 4)}, curves: "10:100×2/3 (7:110,38)"},
		{name: "beside plain history", files: []string{oneFlight("price,pax", "9,90,2"), oneFlight(held, "5,100,4", "2,110,7")}, curves: "9:90×2 5:100×3/3 (2:110)"},
		{name: "new bookings beside them", files: one(oneFlight(held+",bookings", "3,100,4,1", "2,110,7,5")), curves: "3:100×1 2:110×5"},
		{name: "sold out in a plain file", files: one(oneFlight("price,pax,seats_left", "3,100,2,2", "2,110,0,0")), curves: "3:100×2 (2:110,0)"},
	})
}

// countdown gives a row for each day from so many days before departure to 1.
func countdown(from int, cells func(days int) string) (rows []string) {
	for days := from; days > 0; days-- {
		rows = append(rows, fmt.Sprint(days, ",", cells(days)))
	}
	return rows
}

func TestCountsAreKnownByTheirCells(t *testing.T) {
	const days = 40
	table := func(header string, count func(days int) int) []string {
		return one(oneFlight("price,"+header, countdown(days, func(d int) string { return fmt.Sprint("100,", count(d)) })...))
	}
	curve := func(last int, count func(days int) int) string {
		return strings.ReplaceAll(strings.Join(countdown(days, func(d int) string { return fmt.Sprint("100×", count(d)) })[:days+1-last], " "), ",", ":")
	}
	held, left := func(d int) int { return days - d }, func(d int) int { return 100 + d }
	daily, single := func(d int) int { return d % 3 }, func(int) int { return 1 }
	runForms(t, []formCase{
		{name: "totals headed bookings", files: table("bookings", held), curves: curve(2, single) + " (1:100)", notice: `give --column "bookings=bookings"`},
		{name: "seats left headed seats", files: table("seats", left), curves: curve(2, single) + " (1:100,101)", notice: "move like the seats left"},
		{name: "sales headed booked", files: table("booked", daily), curves: curve(1, daily), notice: "move like each day's new bookings"},
		{name: "the flag has the last word", files: table("n", held), options: column("bookings", "n"), curves: curve(1, held), notice: `use --column "booked=n"`},
		{name: "more than any aircraft holds", files: table("n", left), options: column("bookings", "n"), fault: `flight "XX1" of Sat 31 Jan 2026 has 4,820 bookings`},
		{name: "more than this one holds", files: one(oneFlight("price,pax,capacity", "2,100,90,50", "1,100,40,50")), fault: "130 bookings, and a capacity of 50"},
		{name: "a ferry", files: one(oneFlight("price,pax,capacity", "2,100,900,2000", "1,100,400,2000")), curves: "2:100×900 1:100×400"},
		{name: "an aircraft type for a capacity", files: one(oneFlight("price,pax,capacity", "2,100,1,A320")), curves: "2:100×1"},
		{name: "plain bookings still need a price", files: one(oneFlight("price,pax", "2,100,1", "1,,1")), fault: `row 3, column "price": the row has bookings, but no price`},
		{name: "running revenue", files: one(oneFlight("price,booked,revenue", countdown(days, func(d int) string { return fmt.Sprint("100,", held(d), ",", 90*held(d)) })...)),
			curves: strings.ReplaceAll(curve(2, single), "×1", "×1@90") + " (1:100)"},
	})
}

func TestClassRows(t *testing.T) {
	const priced, unpriced = "class,fare,available,bookings", "class,available,bookings"
	ladder := func(advance int) bookings.Options {
		return bookings.Options{Ladders: pricing.Ladders{{Ladder: pricing.Ladder{{Class: "Y", Price: 300}, {Class: "Q", Price: 100, AdvancePurchase: advance}}}}}
	}
	bothOpen := []string{"3,y,9,1", "3,q,9,12", "2,y,9,1", "2,q,9,0"}
	runForms(t, []formCase{
		{name: "the lowest open fare", files: one(oneFlight(priced, "3,Y,300,9,1", "3,Q,100,2,2", "2,Y,300,9,1", "2,Q,100,0,", "1,Y,300,0,0", "1,Q,100,0,0")),
			curves: "3:100×3 2:300×1 (1:NaN)", notice: "6 rows for fare classes became 3 selling days"},
		{name: "words and display codes", files: one(oneFlight(priced, "3,Y,300,Y9,0", "3,Q,100,open,2", "2,Y,300,O,1", "2,Q,100,QC,0")), curves: "3:100×2 2:300×1"},
		{name: "an unknown word", files: one(oneFlight(priced, "3,Y,300,9,0", "3,Q,100,maybe,2")), fault: `"maybe" does not say whether`},
		{name: "no fare when closed", files: one(oneFlight("class,fare,pax", "3,Y,300,0", "3,Q,100,2", "2,Y,300,1", "2,Q,,0")), curves: "3:100×2 2:300×1"},
		{name: "no word on what was open", files: one(oneFlight("class,fare,pax", "3,Y,300,0", "3,Q,100,2", "2,Y,300,1", "2,Q,100,0")), fault: "does not say which were open"},
		{name: "seats available by class", files: one(oneFlight("class,fare,seats available,pax", "3,Y,300,9,0", "3,Q,100,4,2", "2,Y,300,9,1", "2,Q,100,0,0")), curves: "3:100×2 2:300×1"},
		{name: "bookings held by class", files: one(oneFlight("class,fare,available,booked", "5,Y,300,9,1", "5,Q,100,4,6", "2,Y,300,9,2", "2,Q,,0,10")), curves: "5:100×5/3 (2:300)"},
		{name: "availability alone", files: one(oneFlight("class,fare,available", "3,Y,300,40", "3,Q,100,4", "2,Y,300,36", "2,Q,100,0")), curves: "3:100×4 (2:300,36)"},
		{name: "availability alone, up to 9", files: one(oneFlight("class,fare,available", "3,Y,300,9", "3,Q,100,4", "2,Y,300,9", "2,Q,100,0")), fault: "does not count the seats left"},
		{name: "the flight's count on every row", files: one(oneFlight(priced, "3,Y,300,9,2", "3,M,200,9,2", "3,Q,100,0,2")), curves: "3:200×2"},
		{name: "fares from a ladder", files: one(oneFlight(unpriced, bothOpen...)), options: ladder(0), curves: "3:100×13 2:100×1", notice: "those of the ladder"},
		{name: "its advance purchase", files: one(oneFlight(unpriced, bothOpen...)), options: ladder(3), curves: "3:100×13 2:300×1"},
		{name: "an award class", files: one(oneFlight(unpriced, append(bothOpen, "3,X,2,1")...)), options: ladder(0), curves: "3:100×13 2:100×1", notice: `left out class "X"`},
		{name: "a class that sells", files: one(oneFlight(unpriced, append(bothOpen, "3,K,2,5")...)), options: ladder(0), fault: `no fare for class "K"`},
		{name: "no ladder", files: one(oneFlight(unpriced, bothOpen...)), fault: "name a fare ladder beside it"},
		{name: "only the lowest open class", files: one(oneFlight("class,pax", "3,Q,2", "2,Y,0")), options: ladder(0), curves: "3:100×2 2:300×0"},
		{name: "cabins", files: one(oneFlight("market,cabin,"+priced, "3,A-B,C,J,900,4,1", "3,A-B,C,D,700,0,0", "3,A-B,M,Y,300,9,1", "3,A-B,M,Q,100,2,2")),
			curves: "[A-B] 3:100×3 [A-B C] 3:900×1", notice: `a market of its own: "A-B C"`},
		{name: "cabins as a factor", files: one(oneFlight("cabin,"+priced, "3,C,J,900,4,1", "3,C,D,700,0,0", "3,M,Y,300,9,1", "3,M,Q,100,2,2")),
			options: bookings.Options{Factors: []string{"cabin"}}, curves: "3:900×1 3:100×3"},
		{name: "a class beside plain bookings", files: one(oneFlight("class,RBD,fare,pax", "3,Q,Q,100,2", "2,Y,Y,300,0")), curves: "3:100×2 2:300×0"},
	})
}

func TestTicketsBesideOffers(t *testing.T) {
	offers := oneFlight("price", "3,100", "2,110", "1,120")
	tickets := oneFlight("ticket,fare", "3,T1,100", "1,T2,150", "3,T3,100")
	const joined = "3:100×2 2:110×0 1:120×1"
	longOffers := oneFlight("price", countdown(9, func(int) string { return "100" })...)
	runForms(t, []formCase{
		{name: "days without a sale", files: []string{tickets, offers}, curves: joined, notice: "Filled in 1 day without a sale"},
		{name: "offers first", files: []string{offers, tickets}, curves: joined},
		{name: "no ticket number", files: []string{oneFlight("fare", "3,100", "3,100", "1,120"), offers}, curves: joined},
		{name: "passengers and revenue", files: []string{oneFlight("fare,pax,revenue", "3,100,1,80", "3,100,1,90", "1,120,1,99"), offers}, curves: "3:100×2@85 2:110×0 1:120×1@99"},
		{name: "no fares", files: []string{oneFlight("pax", "3,2", "1,1"), offers}, curves: joined},
		{name: "another spelling of the flight", files: []string{strings.ReplaceAll(tickets, "XX1", "0001"), offers}, curves: joined},
		{name: "a flag for one of the two", files: []string{tickets, strings.Replace(offers, "price", "Shown", 1)}, options: column("price", "Shown"), curves: joined},
		{name: "a flag for neither", files: []string{tickets, offers}, options: column("price", "Shown"), fault: `there is no column "Shown"`},
		{name: "a covariate of the offers", files: []string{tickets, oneFlight("price,rival", "3,100,1", "2,110,1", "1,120,1")},
			options: bookings.Options{Covariates: []string{"rival"}}, curves: joined},
		{name: "only the changes of price", files: []string{tickets, oneFlight("price", "4,90", "1,120")}, curves: "4:90×0 3:90×2 2:90×0 1:120×1", notice: "hold until the next, on 2 days"},
		{name: "offers by class", files: []string{tickets, oneFlight("class,fare,available", "3,Y,120,9", "3,Q,100,9", "2,Y,120,9", "2,Q,100,9", "1,Y,120,9", "1,Q,100,0")},
			curves: "3:100×2 2:100×0 1:120×1"},
		{name: "a ticket with no offer", files: []string{tickets + "XX1,2026-01-31,2026-01-02,T9,50\n", offers}, curves: joined, notice: "Left out 1 booking with no price on offer"},
		{name: "a free ticket", files: []string{tickets + "XX1,2026-01-31,2026-01-28,T9,0\n", offers}, curves: joined, notice: "Left out 1 ticket with no fare"},
		{name: "a flight that the tickets lack", files: []string{oneFlight("pax", "3,40"), oneFlight("price", "3,100") + "XX2,2026-01-31,2026-01-28,90\n"},
			curves: "3:100×40 (3:90)", notice: "does not cover"},
		{name: "other flights", files: []string{strings.ReplaceAll(tickets, "XX1", "XX7"), longOffers}, fault: "only 0 of 3 bookings have a price"},
		{name: "tickets alone", files: one(tickets), fault: "Name a second file beside it, with the prices on offer"},
		{name: "counted tickets alone", files: one(oneFlight("PNR,fare,pax", "3,A,100,2", "1,B,120,1")), fault: "Name a second file"},
		{name: "offers alone", files: one(offers), fault: `there is no "bookings" column`},
		{name: "offers beside plain bookings", files: []string{oneFlight("price,pax", "3,100,0", "2,100,1"), offers}, fault: `2.csv: there is no "bookings" column`},
	})
}

// workbookOf takes the name and the comma-separated text of each sheet in turn.
func workbookOf(t *testing.T, sheets ...string) string {
	t.Helper()
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), "book.xlsx")
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	for sheet := range slices.Chunk(sheets, 2) {
		_, err := book.NewSheet(sheet[0])
		must(err)
		for i, line := range strings.Fields(sheet[1]) {
			must(book.SetSheetRow(sheet[0], fmt.Sprint("A", i+1), new(strings.Split(line, ","))))
		}
	}
	must(book.SaveAs(path))
	return path
}

func TestSheets(t *testing.T) {
	t.Parallel()
	first, second := oneFlight("price,pax", "3,100,2"), oneFlight("price,pax", "3,200,1")
	later := oneFlight("price,pax", "1,200,1")
	inMarket := func(text string) string {
		return strings.ReplaceAll(strings.Replace(text, "flight", "market,flight", 1), "XX1", "A-B,XX1")
	}
	for _, c := range []formCase{
		{name: "one a market", files: []string{"FRA-LHR", first, "FRA-JFK", later}, curves: "[FRA-JFK] 1:200×1 [FRA-LHR] 3:100×2", notice: "the market of its name"},
		{name: "any names", files: []string{"London", first, "Rome", second}, curves: "[London] 3:100×2 [Rome] 3:200×1"},
		{name: "one has more columns", files: []string{"FRA-LHR", first, "FRA-JFK", oneFlight("price,pax,bidprice", "3,200,1,5")}, curves: "[FRA-JFK] 3:200×1 [FRA-LHR] 3:100×2"},
		{name: "a summary beside them", files: []string{"Sum", "price,pax\n1,2", "FRA-LHR", first, "FRA-JFK", second}, curves: "[FRA-JFK] 3:200×1 [FRA-LHR] 3:100×2", notice: `known columns than "Sum"`},
		{name: "snapshots", files: []string{"FRA-LHR", oneFlight("price,booked", "3,100,2", "2,100,5"), "FRA-JFK", second}, curves: "[FRA-JFK] 3:200×1 [FRA-LHR] 3:100×3 (2:100)"},
		{name: "periods are no markets", files: []string{"JAN-MAR", first, "APR-JUN", later}, fault: "may be two markets or two periods"},
		{name: "periods of a named market", files: []string{"Early", inMarket(first), "Late", inMarket(later)}, curves: "[A-B] 3:100×2 1:200×1"},
		{name: "a copy", files: []string{"Actual", inMarket(first), "Forecast", inMarket(second)}, fault: "on the same days. Choose one with --sheet"},
		{name: "a choice", files: []string{"London", first, "Rome", second}, options: bookings.Options{Sheet: "Rome"}, curves: "3:200×1"},
		{name: "tickets and offers", files: []string{"Tickets", oneFlight("ticket,fare", "3,T1,100"), "Offers", oneFlight("price", "3,100", "2,110")}, curves: "3:100×1 2:110×0"},
	} {
		t.Run(c.name, func(t *testing.T) { c.check(t, []string{workbookOf(t, c.files...)}) })
	}
}
