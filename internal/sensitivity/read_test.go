package sensitivity_test

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"farebench/internal/sensitivity"
)

func file(t *testing.T, text string) sensitivity.File {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll(text, "|", "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	return sensitivity.File{Path: path}
}

func market(t *testing.T, text string) *sensitivity.Market {
	t.Helper()
	f := file(t, text)
	table, _, err := f.Read(t.Context())
	if err != nil || !f.Recognise() || len(table.Markets) != 1 {
		t.Fatalf("%s: recognised %v, and read %+v, %v", text, f.Recognise(), table, err)
	}
	return &table.Markets[0]
}

func TestEachMeasureGivesItsProfitMargin(t *testing.T) {
	t.Parallel()
	for text, want := range map[string]float64{
		"market,frat5,base_fare|A-B,2,100":                      144.2695,
		"O&D,FRAT 5,Fare|A-B,2,$100":                            144.2695,
		"market,elasticity,price|A-B,-1.6,200":                  125,
		"Markt;Elastizität;Preis|A-B;-1,6;200,00":               125,
		"market,profit_margin|A-B,80":                           80,
		"market,slope|A-B,-0.004":                               250,
		"Made in R||market,Profit margin,note|a/b,80,as before": 80,
	} {
		if got := -1 / market(t, text).Curve(time.Monday, 9).At(5).Slope; math.Abs(got-want) > 1e-4 {
			t.Errorf("%s: the profit margin is %v, want %v", text, got, want)
		}
	}
}

func TestTheValueAsGivenRunsInALineBetweenDays(t *testing.T) {
	t.Parallel()
	frat5 := market(t, "market,DCP,frat5,base_fare,demand|A-B,30,1.5,100,2|a/b,10,2.5,100,6").Curve(time.Monday, 9)
	elastic := market(t, "market,days_to_departure,elasticity,price|A-B,10,-1,100|A-B,30,-3,100").Curve(time.Monday, 9)
	for days, share := range map[float64]float64{0: 0, 10: 0, 15: 0.25, 30: 1, 200: 1} {
		r := frat5.At(days)
		if got := 1 - math.Ln2/r.Slope/100; math.Abs(got-(2.5-share)) > 1e-12 || r.Demand != 6-4*share || r.Price != 100 {
			t.Errorf("%v days out, FRAT5 is %v in %+v", days, got, r)
		}
		if got := 100 * elastic.At(days).Slope; math.Abs(got+1+2*share) > 1e-12 {
			t.Errorf("%v days out, the elasticity is %v", days, got)
		}
	}
}

func TestAFlightGetsItsMostSpecificRows(t *testing.T) {
	t.Parallel()
	m := market(t, "market,weekday,departure_time,profit_margin|A-B,,,1|A-B,,07:00,2|A-B,Sat,07:00,3|A-B,6,22:00,4|A-B,Sunday,,5")
	for _, c := range []struct {
		weekday    time.Weekday
		hour, want float64
	}{
		{time.Monday, 7, 2}, {time.Monday, 7.25, 1}, {time.Monday, math.NaN(), 1},
		{time.Saturday, 12, 3}, {time.Saturday, 1, 4}, {time.Saturday, math.NaN(), 3}, {time.Sunday, 7, 5},
	} {
		if got := m.Curve(c.weekday, c.hour).Points[0].Value; got != c.want {
			t.Errorf("%s at %v gets row %v, want %v", c.weekday, c.hour, got, c.want)
		}
	}
	if c := market(t, "market,weekday,profit_margin|A-B,Sat,1").Curve(time.Monday, 7); c != nil {
		t.Errorf("Monday gets Saturday's rows: %+v", c)
	}
}

func TestAFaultyCellIsRefusedByItsPlace(t *testing.T) {
	t.Parallel()
	for text, want := range map[string][]string{
		"market,elasticity,price|A-B,-2,100|A-C,1.5,100":             {"row 3", "elasticity", "minus sign"},
		"market,frat5,base_fare|A-B,1,100":                           {"row 2", "frat5", "not above 1"},
		"market,slope|A-B,0":                                         {"row 2", "slope", "minus sign"},
		"market,profit_margin|A-B,-5":                                {"row 2", "not above 0"},
		"market,DTD,slope|A-B,7,-0.1|A-B,3,-0.1|a/b,7,-0.2":          {"row 4", "slope", "twice", "row 2"},
		"market,DTD,slope|A-B,7,-0.1|A-B,,-0.1":                      {"row 3", "twice", "row 2"},
		"market,slope,profit_margin|A-B,-0.1,10":                     {"row 2", "twice"},
		"market,slope,alpha0,DTD|A-B,-0.1,10,1|A-B,-0.1,12,2":        {"row 3", "alpha0", "twice"},
		"market,slope,alpha1|A-B,-0.1,8":                             {"row 2", "alpha1", "0.08"},
		"market,frat5|A-B,2":                                         {"row 2", "base_fare"},
		"market,elasticity,price|A-B,-2,100|A-C,-2,":                 {"row 3", "price at which"},
		"market,elasticity,price|A-B,-2,0":                           {"row 2", "not above 0"},
		"market,profit_margin,demand|A-B,80,3":                       {"row 2", "demand needs the price"},
		"market,slope,price,demand,DTD|A-B,-0.1,9,3,1|A-B,-0.1,9,,2": {"row 3", "demand", "row 2"},
		"market,slope,price,demand|A-B,-0.1,9,-3":                    {"row 2", "negative"},
		"market,slope,weekday|A-B,-0.1,Someday":                      {"row 2", "Someday", "Mon to Sun"},
		"market,slope,DTD|A-B,-0.1,900":                              {"row 2", "0 to 730"},
		"market,slope,DTD|A-B,-0.1,3|A-B,,4":                         {"row 3", "empty"},
		"market,slope,DTD|,-0.1,3|A-B,-0.1,4":                        {"row 2", "market is empty"},
		"market,slope|A-B,-0.1|A-C,steep":                            {"row 3", "steep"},
		"market,frat5,base_fare,price,demand|A-B,2,100,150,3":        {"row 2", "at the base fare"},
		"market,slope": {"no rows"},
		"days_to_departure,frat5,base_fare|7,2,100": {"market"},
	} {
		f := file(t, text)
		_, _, err := f.Read(t.Context())
		for _, words := range want {
			if err == nil || !strings.Contains(err.Error(), words) || !f.Recognise() {
				t.Errorf("%s: recognised %v, got %v, want %q", text, f.Recognise(), err, words)
			}
		}
	}
}

func TestOtherTablesAreNotTakenForSensitivities(t *testing.T) {
	t.Parallel()
	for _, text := range []string{
		"market,price,bookings,slope|A-B,100,2,-0.1",
		"market,departure_date,price,demand,elasticity|A-B,2026-01-05,100,2,-1.2",
		"market,class,fare,profit margin|A-B,Y,300,120",
		"market,price,demand|A-B,100,2",
	} {
		if file(t, text).Recognise() {
			t.Errorf("%s is taken for sensitivities", text)
		}
	}
}

// A bent curve: its slope is −0.002 up to 100, −0.02 up to 120, and −0.005 above.
type bent struct{}

func (bent) Knots() []float64 { return []float64{100, 120} }

func (bent) Slope(price float64) float64 {
	switch {
	case price < 100:
		return -0.002
	case price < 120:
		return -0.02
	}
	return -0.005
}

func TestDemandHalvesAtFrat5(t *testing.T) {
	t.Parallel()
	for _, base := range []float64{10, 99, 100, 110, 300} {
		const step = 1e-3
		price := base
		for fall := 0.0; fall < math.Ln2; price += step {
			fall -= step * bent{}.Slope(price)
		}
		if got := base * sensitivity.Frat5Of(bent{}, base); math.Abs(got-price) > 0.02 {
			t.Errorf("from %v, demand halves at %v, and FRAT5 says %v", base, price, got)
		}
	}
}
