package formula

import (
	"math"
	"strings"
	"testing"
)

func TestFormulasGiveWhatExcelDoes(t *testing.T) {
	for text, want := range map[string]float64{
		"=base*1.2+5": 29, "= (BASE + 5) × 2": 50, "=base-5-5": 10, "=base/2/5": 2, "=base*(1+10%)": 22,
		"=-2^2": 4, "=2^3^2": 64, "=2^-1": 0.5, "=1e2-.5": 99.5, "=--base": 20,
		"=min(base;15;18)": 15, "=MAX(base,25)": 25, "=round(1.005,2)": 1.01, "=round(-base-5,-1)": -30,
	} {
		f, err := Parse(text)
		if err != nil {
			t.Fatalf("%s: %v", text, err)
		}
		if got, err := f.Value(20); err != nil || math.Abs(got-want) > 1e-12 {
			t.Errorf("%s is %v (%v), want %v", text, got, err, want)
		}
	}
}

func TestAWrongFormulaGetsItsReason(t *testing.T) {
	for text, reason := range map[string]string{
		"=": "is incomplete", "=(base": "is incomplete", "=base*1,2": "decimal point", "=base 2": `from "2" on`, "=1.2.3": `from "1.2.3" on`,
		"=B5": `cannot contain "b"`, "=min(base)": "two values", "=round(1,2,3)": "two values", "=" + strings.Repeat("(", 600): "longer than",
		"=1/(base-20)": "divides by zero", "=min(1/0,5)": "divides by zero", "=(1/0)^0": "divides by zero", "=(-1)^0.5": "gives no number",
	} {
		f, err := Parse(text)
		if err == nil {
			_, err = f.Value(20)
		}
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s gives %v, want %q", text, err, reason)
		}
	}
}

func TestShift(t *testing.T) {
	for text, want := range map[string]string{
		"=base*1.2": "=base*1.2+0.1", "=base+0.2": "=base+0.3", "=base*2-0.1": "=base*2", "=base*-2": "=base*-2+0.1",
		"=base*1E-2": "=base*1E-2+0.1", "=base+2%": "=base+2%+0.1", "=MIN(base,3-1)": "=MIN(base,3-1)+0.1",
	} {
		if got := Shift(text, 0.1); got != want {
			t.Errorf("%s became %s, want %s", text, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"=base*1.2+5", "=round(max(base;2)^-1,1)%", "=1e-2-3"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, err := Parse(text)
		if err != nil || len(first.Text) > longest-30 {
			return
		}
		want, failed := first.Value(3)
		for _, by := range []float64{0, 1} {
			again, err := Parse(Shift(first.Text, by))
			if err != nil {
				t.Fatalf("%s does not read back: %v", Shift(first.Text, by), err)
			}
			// Large numbers in a formula can cancel, and take the rounding of one of them into the answer.
			got, err := again.Value(3)
			if failed == nil && (err != nil || math.Abs(got-want-by) > 1e-6*(1+math.Abs(want)) && len(first.Text) < 16) {
				t.Fatalf("%s is %v, but %s is %v (%v)", first.Text, want, again.Text, got, err)
			}
		}
	})
}
