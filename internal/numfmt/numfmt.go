// Package numfmt writes numbers, dates and times for people to read. All that it writes is ASCII.
package numfmt

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"farebench/internal/calendar"
)

// None stands where there is no number.
const None = "-"

// Decimals is how many decimals suit amounts of a currency in which a usual price is scale.
func Decimals(scale float64) int {
	switch {
	case scale >= 10_000:
		return 0
	case scale >= 5 || !(scale > 0):
		return 2
	default:
		return max(3, DecimalsFor(scale, 3))
	}
}

// DecimalsFor is how many decimals show x to a number of significant digits.
func DecimalsFor(x float64, digits int) int {
	if x == 0 || !finite(x) {
		return max(digits-1, 0)
	}
	return min(max(digits-1-int(math.Floor(math.Log10(math.Abs(x))+1e-9)), 0), 12)
}

// Step is the round step nearest to x: 1, 2 or 5 times a power of ten.
func Step(x float64) float64 {
	above := StepAtLeast(x)
	if below := StepAtLeast(above / 3); x > 0 && x < (below+above)/2 {
		return below
	}
	return above
}

// StepAtLeast is the smallest round step that is no less than x.
func StepAtLeast(x float64) float64 {
	if !(x > 0) || !finite(x) {
		return 1
	}
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, digit := range [...]float64{1, 2, 5} {
		if step := Tidy(digit * power); step >= x {
			return step
		}
	}
	return Tidy(10 * power)
}

// Tidy drops the noise of binary arithmetic, so that 0.1 + 0.2 is 0.3.
func Tidy(x float64) float64 {
	tidy, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 12, 64), 64) // FormatFloat's output always parses
	return tidy
}

// Fixed writes x with thousands marks, as in 1,234.50.
func Fixed(x float64, decimals int) string {
	text := plain(x, decimals)
	end := strings.IndexByte(text, '.')
	if end < 0 {
		end = len(text)
	}
	for at := end - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Significant writes x to at least a number of significant digits, as in 0.0463 or 1,235.
func Significant(x float64, digits int) string {
	return Fixed(x, DecimalsFor(x, digits))
}

// Percent writes a share, as in 8.0%.
func Percent(share float64, decimals int) string {
	if !finite(share) {
		return None
	}
	return Fixed(100*share, decimals) + "%"
}

// Signed puts a plus before a written number that is above zero.
func Signed(number string) string {
	if strings.HasPrefix(number, "-") || !strings.ContainsAny(number, "123456789") {
		return number
	}
	return "+" + number
}

// Fit writes x in at most width columns. It gives up thousands marks, then decimals, then writes 1.2M; it never cuts
// digits off. When no correct form fits, it fills the width with #, as a spreadsheet does.
func Fit(x float64, decimals, width int) string {
	if text := Fixed(x, decimals); len(text) <= width {
		return text
	}
	for ; decimals >= 0; decimals-- {
		if text := plain(x, decimals); len(text) <= width && near(text, x) {
			return text
		}
	}
	for _, suffix := range []string{"k", "M", "bn", "tn"} {
		x /= 1000
		for decimals := 2; decimals >= 0; decimals-- {
			if text := plain(x, decimals); len(text)+len(suffix) <= width && near(text, x) {
				return text + suffix
			}
		}
	}
	return overflow(width)
}

// near reports whether rounding has left a number within 5% of itself.
func near(text string, x float64) bool {
	shown, err := strconv.ParseFloat(text, 64)
	return err == nil && math.Abs(shown-x) <= 0.05*math.Abs(x)
}

// Date writes a day number, as in Thu 15 Jan 2026.
func Date(day int32) string { return FitDate(day, math.MaxInt) }

// ISODate writes a day number for files, as in 2026-01-15.
func ISODate(day int32) string { return calendar.Date(day).Format(time.DateOnly) }

// FitDate writes a day number as fully as width allows.
func FitDate(day int32, width int) string {
	for _, layout := range []string{"Mon 2 Jan 2006", "Mon 2 Jan 06", "Mon 02Jan06", "Mon 2 Jan", "02Jan06", "02Jan"} {
		// Judging by a long date keeps a column of dates in one layout.
		if len(time.Date(2026, 1, 15, 0, 0, 0, 0, time.UTC).Format(layout)) <= width {
			return calendar.Date(day).Format(layout)
		}
	}
	return overflow(width)
}

// Clock writes hours after midnight, so 7.5 as 07:30.
func Clock(hour float64) string {
	if !finite(hour) {
		return None
	}
	minutes := int(math.Round(hour * 60))
	return fmt.Sprintf("%02d:%02d", minutes/60, minutes%60)
}

func plain(x float64, decimals int) string {
	if !finite(x) {
		return None
	}
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	if !strings.ContainsAny(text, "123456789") {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

func overflow(width int) string { return strings.Repeat("#", max(width, 0)) }

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
