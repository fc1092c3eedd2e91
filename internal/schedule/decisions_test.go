package schedule_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"farebench/internal/output"
	"farebench/internal/schedule"
	"farebench/scenario"
)

func TestDecisionsAreUndoneSavedAndExported(t *testing.T) {
	t.Parallel()
	a := small()
	book := a.book(t)
	flights := a.scheduled(t, book, "AAA-BBB,5,3,60,", "AAA-BBB,6,30,200,", "AAA-BBB,7,30,200,", "AAA-BBB,8,30,200,", "AAA-BBB,9,0,200,")
	r, ladder := price(t, book, flights), a.ladders[0].Ladder
	must(t, r.Accept(book, named(r, 0, "A"), named(r, 0, "E")))
	own, err := r.Override(book, named(r, 0, "B"), strings.ToLower(ladder[2].Class))
	must(t, err)
	r.Skip(book, named(r, 0, "C"))
	must(t, r.Accept(book, named(r, 0, "D")))
	book.Undo()
	if own.Gain > named(r, 0, "B").Gain || !book.Unsaved() {
		t.Errorf("the override gains %v, and the advice %v", own.Gain, named(r, 0, "B").Gain)
	}

	path := filepath.Join(t.TempDir(), "week.scenarios")
	must(t, book.Save(path))
	file, err := scenario.Read(path)
	must(t, err)
	book, _, err = file.Open(book.Source())
	must(t, err)
	decided := flights.Decided(book.Sheet)
	var list, classes strings.Builder
	_, err = r.PrintDecisions(&list, output.CSV, decided, false)
	must(t, err)
	date := func(days int) string { return a.today.AddDate(0, 0, days).Format("2006-01-02") }
	want := "market,flight,departure_date,departure_time,price,lowest_open_class,decision\n" +
		fmt.Sprintf("AAA-BBB,A,%s,08:00,%v,%s,accepted\n", date(5), named(r, 0, "A").Fare, named(r, 0, "A").Class) +
		fmt.Sprintf("AAA-BBB,B,%s,08:00,%v,%s,overridden\n", date(6), ladder[2].Price, ladder[2].Class)
	if list.String() != want || len(decided) != 3 {
		t.Errorf("%d decisions give\n%swant\n%s", len(decided), &list, want)
	}
	_, err = r.PrintDecisions(&classes, output.CSV, decided, true)
	must(t, err)
	_, ofB, _ := strings.Cut(classes.String(), ",B,"+date(6))
	if open, closed := strings.Count(ofB, ",open,"), strings.Count(ofB, ",closed,"); open != 3 || closed != len(ladder)-3 {
		t.Errorf("B has %d classes open and %d closed:\n%s", open, closed, &classes)
	}

	tomorrow := *flights
	if tomorrow.Today++; len(tomorrow.Decided(book.Sheet)) > 0 {
		t.Error("yesterday's decisions still count")
	}
	r.Undecide(book, r.Departures(0)...)
	if left := book.Decisions(); len(left.List) > 0 {
		t.Errorf("%v is left", left)
	}
}

func TestWhatAnOverrideTakes(t *testing.T) {
	t.Parallel()
	a := small()
	book := a.book(t)
	r := price(t, book, a.scheduled(t, book, "AAA-BBB,6,30,200,"))
	d := r.Departures(0)[0]
	for typed, want := range map[string]string{"249.50": "249.5", "+10": "210", "-5%": "190", "Closed": "NaN", "5%": "", "-200": "", "dear": "", "": ""} {
		own, err := r.Override(book, d, typed)
		if (err != nil) != (want == "") || err == nil && fmt.Sprint(own.Advised) != want {
			t.Errorf("%q gives %+v, %v", typed, own, err)
		}
	}
}

func TestAClassIsOpenWhenItsTransformedFareCoversTheBidprice(t *testing.T) {
	t.Parallel()
	r := price(t, small().book(t), small().flights(t))
	for _, d := range r.Departures(0) {
		classes := r.Classes(d, d.Class)
		for i, c := range classes {
			lowest := c.Open && (i+1 == len(classes) || !classes[i+1].Open)
			if lowest && (c.Name != d.Class || c.Transformed < d.Bidprice || i+1 < len(classes) && classes[i+1].Transformed > d.Bidprice) {
				t.Errorf("%s at a bidprice of %v: %+v", d, d.Bidprice, classes)
			}
		}
		if len(classes) == 0 || classes[0].Open == (d.SoldOut() || d.Class == schedule.ClosedClass) {
			t.Errorf("%s has the classes %+v", d, classes)
		}
	}
}
