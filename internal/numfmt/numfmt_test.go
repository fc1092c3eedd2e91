package numfmt

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestWriting(t *testing.T) {
	const thursday = 20468
	for _, c := range []struct{ got, want string }{
		{Fixed(1234567.891, 2), "1,234,567.89"},
		{Fixed(-123456, 0), "-123,456"},
		{Fixed(-0.001, 2), "0.00"},
		{Fixed(math.NaN(), 2), None},
		{Fixed(math.Inf(1), 2), None},
		{Fixed(0.05, Decimals(0.05)), "0.0500"},
		{Fixed(116.957, Decimals(120)), "116.96"},
		{Fixed(5e6, Decimals(5e6)), "5,000,000"},
		{Significant(0.046312, 3), "0.0463"},
		{Significant(1234.6, 3), "1,235"},
		{Signed(Percent(0.08, 1)), "+8.0%"},
		{Signed(Percent(0, 0)), "0%"},
		{Fit(1234.56, 2, 7), "1234.56"},
		{Fit(1234.56, 2, 4), "1235"},
		{Fit(5_260_000, 0, 4), "5.3M"},
		{Fit(0.0463, 4, 3), "###"},
		{Date(thursday), "Thu 15 Jan 2026"},
		{FitDate(thursday, 10), "Thu 15 Jan"},
		{FitDate(thursday, 4), "####"},
		{Clock(7.5), "07:30"},
		{Clock(7.9999), "08:00"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestStepsAreRound(t *testing.T) {
	for x, want := range map[float64]float64{1.2: 1, 0.00031: 0.0002, 48_000: 50_000, 8: 10, 0: 1} {
		if got := Step(x); got != want {
			t.Errorf("Step(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestFitNeverCutsANumber(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	scales := strings.NewReplacer(",", "", "k", "e3", "M", "e6", "bn", "e9", "tn", "e12")
	for range 20_000 {
		x, decimals, width := r.NormFloat64()*math.Pow10(r.IntN(18)-3), r.IntN(5), r.IntN(14)
		text := Fit(x, decimals, width)
		if len(text) > width {
			t.Fatalf("%v in %d columns is %q", x, width, text)
		}
		if text == overflow(width) {
			continue
		}
		shown, err := strconv.ParseFloat(scales.Replace(text), 64)
		if err != nil || math.Abs(shown-x) > max(0.0501*math.Abs(x), 0.51*math.Pow10(-decimals)) {
			t.Fatalf("%v in %d columns reads as %q", x, width, text)
		}
	}
}
