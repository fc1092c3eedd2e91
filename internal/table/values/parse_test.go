package values

import (
	"fmt"
	"math"
	"strconv"
	"testing"
	"time"

	"pgregory.net/rapid"

	"farebench/internal/calendar"
)

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"267.80": 267.8, "0.125": 0.125, "1.234": 1.234, "79,90": 79.9, "0,125": 0.125, ".5": 0.5, "+7": 7, "-3.5": -3.5,
		"1,299.50": 1299.5, "1.299,50": 1299.5, "1 299,50": 1299.5, "1\u202f299,50\u00a0€": 1299.5, "1'299.50": 1299.5,
		"1’299.50": 1299.5, "1,234,567": 1234567, "1.234.567": 1234567, "12,34,567.5": 1234567.5, "$1,299": 1299,
		"EUR 129": 129, "129eur": 129, "Fr. 129.–": 129, "129,- €": 129, "-$5": -5, "$-5": -5, "(12.50)": -12.5, "12-": -12,
		"−4": -4, "1.5e2": 150, "1,5E+02": 150, "8%": 0.08, "8,5 %": 0.085, "１２９．５": 129.5, `="129"`: 129, "14 days": 14,
		"TRUE": 1, "0.1234567890123456789": 0.1234567890123456789, "US$ 5 USD": 5,
	} {
		if got, err := ParseNumber(text); err != nil || got != want {
			t.Errorf("ParseNumber(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{
		"", "n/a", "on request", "1,234", "1.2.3", "1,23,4", "12 34", "129 99", "100-120", "ca. 129", "Inf", "1e999", "0x10", "1_000",
		"--5", "€5 CHF", "5k", "12²", "2026-01-15", "07:30", "#DIV/0!", "1e", "1,234.5e3",
	} {
		if got, err := ParseNumber(text); err == nil {
			t.Errorf("ParseNumber(%q) = %v; want an error", text, got)
		}
	}
}

func TestPlainNumbersRoundAsStrconvDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`[0-9]{1,9}(\.[0-9]{0,9})?`).Draw(t, "text")
		want, _ := strconv.ParseFloat(text, 64)
		if got, err := ParseNumber(text); err != nil || got != want {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
	})
}

func TestParseDate(t *testing.T) {
	want := calendar.Day(time.Date(2026, 1, 15, 0, 0, 0, 0, time.UTC))
	for _, text := range []string{
		"2026-01-15", "2026/1/15", "20260115", "15/01/2026", "1/15/2026", "1/15/26", "15.01.2026", "15.1.26", "15-01-2026", "15JAN26",
		"15jan2026", "15-Jan-26", "15 January 2026", "Jan 15, 2026", "Thu, 15th Jan 2026", "15. Jänner 2026", "15 janv. 2026",
		"15 de enero de 2026", "2026-Jan-15", "2026年1月15日", "46037", "46037.3125", "46037,0", "2026-01-15T23:30:00Z",
		"2026-01-15 23:30:00.000-05:00", "1/15/2026 7:30 PM", "15JAN2026:07:30:00", "15JAN26 07:30",
	} {
		if got, err := ParseDate(text); err != nil || got != want {
			t.Errorf("ParseDate(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	if got, err := ParseDate("01.02.2026"); err != nil || got != want+17 {
		t.Errorf("01.02.2026 gave %v, %v; want 1 February", got, err)
	}
	for _, text := range []string{"", "3/4/2026", "2026-02-30", "31/31/2026", "15JAN", "2026", "2026-01", "9999-12-31", "129", "Thu", "2026-01-15 25:00"} {
		if got, err := ParseDate(text); err == nil {
			t.Errorf("ParseDate(%q) = %v; want an error", text, calendar.Date(got))
		}
	}
}

func TestDayNumberAgreesWithTime(t *testing.T) {
	for year := firstYear; year <= lastYear; year++ {
		for month := 1; month <= 12; month++ {
			for _, day := range []int{1, 28, 29, 30, 31, 32} {
				date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
				got := DayNumber(year, month, day)
				if exists := date.Day() == day; exists == math.IsNaN(got) || exists && got != float64(calendar.Day(date)) {
					t.Fatalf("%d-%d-%d gave %v", year, month, day, got)
				}
			}
		}
	}
}

func TestParseTime(t *testing.T) {
	for want, texts := range map[int][]string{
		450:  {"07:30", "7:30", "7.5", "7,5", "7.30", "0730", "730", "7:30 AM", "7:30a.m.", "0.3125", "07:30:59", "7h30", "7.30 Uhr", "2026-01-15T07:30:00+01:00", "46037.3125"},
		1170: {"19:30", "7:30 pm", "1930", "1930h", "19.5", "7:30\u202fPM"},
		420:  {"7", "7 am", "7h", "0700"},
		0:    {"0", "00:00", "24:00", "12 AM"},
		15:   {"0015", "12:15 am"},
		735:  {"12:15 PM"},
	} {
		for _, text := range texts {
			if got, err := ParseTime(text); err != nil || got != want {
				t.Errorf("ParseTime(%q) = %v, %v; want %v", text, got, err, want)
			}
		}
	}
	for _, text := range []string{"", "25:00", "07:60", "7:3", "13:00 pm", "0770", "7.50", "morning", "-1", "15.01.2026", "2026-01-15"} {
		if got, err := ParseTime(text); err == nil {
			t.Errorf("ParseTime(%q) = %v; want an error", text, got)
		}
	}
}

// FuzzValues holds that whatever is read is in range, and is read again the same once written plainly.
func FuzzValues(f *testing.F) {
	for _, seed := range []string{"1.299,50 €", "(1,5e3)", "15JAN26", "1/15/2026 7:30 PM", "0730", "7h30", "46037.5", "Fr.5.-", "03-MAR-25 06.30.00.0 AM CET", "1 days 06:00:00"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if number, err := ParseNumber(text); err == nil {
			if again, err := ParseNumber(NumberFormats.Show(number)); err != nil || again != number {
				t.Errorf("number %v came back as %v, %v", number, again, err)
			}
			if direct, err := strconv.ParseFloat(text, 64); err == nil && direct != number {
				t.Errorf("got %v, and strconv %v", number, direct)
			}
		}
		if day, err := ParseDate(text); err == nil {
			if again, err := ParseDate(DateFormats.Show(float64(day))); err != nil || again != day {
				t.Errorf("day %v came back as %v, %v", day, again, err)
			}
		}
		if minute, err := ParseTime(text); err == nil {
			if again, err := ParseTime(fmt.Sprintf("%d:%02d", minute/60, minute%60)); err != nil || again != minute {
				t.Errorf("minute %v came back as %v, %v", minute, again, err)
			}
		}
	})
}
