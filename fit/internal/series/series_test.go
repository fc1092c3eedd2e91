package series

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestMend(t *testing.T) {
	blank := math.NaN()
	for name, c := range map[string]struct {
		reports, want []float64
		repairs       repairs
	}{
		"blanks and corrections": {[]float64{blank, 5, blank, -3, 9}, []float64{0, 5, 0, 0, 9}, repairs{blanks: 1, negatives: 1}},
		"a spike":                {[]float64{3000, 4000, 50_000, 3000}, []float64{3000, 4000, 12_000, 3000}, repairs{spikes: 1}},
		"a weekend caught up":    {[]float64{3000, 0, 0, 11_000}, []float64{3000, 0, 0, 11_000}, repairs{}},
		"an outbreak":            {[]float64{1, 20, 900}, []float64{1, 20, 900}, repairs{}},
		"a week's total":         {[]float64{700, 0, 0, 0, 0, 0, 0, 90_000}, []float64{700, 0, 0, 0, 0, 0, 0, 90_000}, repairs{weekly: 1}},
	} {
		if got := mend(c.reports); got != c.repairs || !slices.Equal(c.reports, c.want) {
			t.Errorf("%s: got %v, %s", name, c.reports, got)
		}
	}
}

func TestNoValueComesFromALaterDay(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		report := rapid.SampledFrom([]float64{math.NaN(), 0, 0, -50, 30, 2000, 90_000})
		reports := append(make([]float64, week), rapid.SliceOfN(report, 1, 40).Draw(t, "reports")...)
		day := rapid.IntRange(0, len(reports)-1).Draw(t, "day")
		for _, daily := range []func([]float64) *Daily{
			func(values []float64) *Daily { return carried(0, slices.Clone(values)) },
			func(values []float64) *Daily { d, _ := newCases(0, slices.Clone(values)); return d },
		} {
			if then, now := daily(reports[:day+1]).On(int32(day)), daily(reports).On(int32(day)); then != now {
				t.Fatalf("day %d was %v, and became %v", day, then, now)
			}
		}
	})
}

func TestCasesThatStartInMidWave(t *testing.T) {
	d, _ := newCases(100, slices.Repeat([]float64{70}, 20))
	if !math.IsNaN(d.On(99)) || !math.IsNaN(d.On(105)) || d.On(106) != 70 {
		t.Errorf("got %v, %v and %v", d.On(99), d.On(105), d.On(106))
	}
}

func TestRunningTotal(t *testing.T) {
	wave, total := make([]float64, 400), make([]float64, 400)
	for day := 1; day < len(wave); day++ {
		wave[day] = 1000 * math.Exp(-math.Pow(float64(day-300)/60, 2))
		total[day] = total[day-1] + wave[day]
	}
	if runningTotal(wave) || !runningTotal(total) {
		t.Error("new and total cases were not told apart")
	}
}

func TestCountryKey(t *testing.T) {
	for want, names := range map[string][]string{
		"unitedkingdom": {"GBR", "gb", "UK", "United Kingdom"}, "france": {"FRA"}, "namibia": {"NA"}, "unitedstates": {"USA"},
		"cotedivoire": {"CIV", "Cote d'Ivoire"}, "saintkittsandnevis": {"KNA", "St. Kitts & Nevis"}, "lhr": {"LHR"},
	} {
		for _, name := range names {
			if got := countryKey(name); got != want {
				t.Errorf("countryKey(%q) = %q; want %q", name, got, want)
			}
		}
	}
}
