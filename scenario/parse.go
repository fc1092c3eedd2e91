package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"farebench/internal/calendar"
	"farebench/internal/marketname"
	"farebench/internal/numfmt"
	"farebench/internal/phrase"
	"farebench/internal/safetext"
	"farebench/internal/table"
)

// typical is the entry of a cell that takes its segment's typical value, whatever the baseline holds.
var typical = Value{Text: "typical"}

// Parse reads a plain value and checks it against the input's bounds. A share or an adjustment is a percentage (8%)
// or a fraction (0.08). The words "typical" and "none" leave the input to the model, whatever the baseline holds.
func (in *Input) Parse(text string) (Value, error) {
	text = strings.TrimSpace(text)
	switch {
	case slices.Contains(in.Choices, text):
		return Text(text), nil
	case strings.EqualFold(text, typical.Text), in.Unit != Label && strings.EqualFold(text, "none"):
		return typical, nil
	case in.Unit == Label:
		return in.choose(text)
	}
	x, err := in.parseNumber(text)
	if err != nil {
		return Value{}, err
	}
	if in.Unit == Count && x != math.Round(x) {
		return Value{}, fmt.Errorf("%s cannot be %s. Enter a whole number.", in.Label, text)
	}
	return in.checked(x)
}

func (in *Input) parseNumber(text string) (float64, error) {
	switch in.Unit {
	case Date:
		return parseDate(text)
	case Clock:
		return parseClock(text)
	case Share, Adjustment:
		if percent, ok := strings.CutSuffix(text, "%"); ok {
			return parsePercent(percent)
		}
		x, err := parseNumber(text)
		if err == nil && math.Abs(x) >= 1 {
			return 0, fmt.Errorf("%s of %s could mean %[2]s%% or a multiple. Write it with a per cent sign.", in.Label, text)
		}
		return x, err
	}
	if x, err := table.ParseNumber(text); err == nil && in.slot >= covariateSlots && !strings.ContainsAny(text, "0123456789") {
		return x, nil // yes or no
	}
	if strings.HasSuffix(text, "%") {
		return 0, fmt.Errorf("%s is not a percentage. Enter a value.", in.Label)
	}
	return parseNumber(text)
}

func parsePercent(text string) (float64, error) {
	text = strings.TrimSpace(text)
	x, err := parseNumber(text)
	if err != nil {
		return 0, err
	}
	if exact, err := strconv.ParseFloat(text+"e-2", 64); err == nil {
		return exact, nil // dividing by 100 would make 8.1% differ from 0.081
	}
	return numfmt.Tidy(x / 100), nil
}

func parseNumber(text string) (float64, error) {
	// What Entry wrote is read directly, to the last digit.
	if x, err := strconv.ParseFloat(text, 64); err == nil && strings.Trim(text, "+-.0123456789") == "" {
		return x, nil
	}
	x, err := table.ParseNumber(text)
	// A table can hold yes and no for 1 and 0, but a bidprice of yes is a mistake.
	if err == nil && (!Number(x).Known || strings.Contains(text, "%") || !strings.ContainsAny(text, "0123456789")) {
		return 0, fmt.Errorf("%q is not a number. Enter one such as 120 or 79.90.", text)
	}
	return x, err
}

func parseDate(text string) (float64, error) {
	if t, err := time.Parse(time.DateOnly, text); err == nil {
		return float64(calendar.Day(t)), nil
	}
	day, err := table.ParseDate(text)
	return float64(day), err
}

func parseClock(text string) (float64, error) {
	minute, err := table.ParseTime(text)
	return float64(minute) / 60, err
}

// choose finds the choice that text spells, in any case and spacing.
func (in *Input) choose(text string) (Value, error) {
	at := slices.IndexFunc(in.Choices, func(c string) bool { return strings.EqualFold(c, text) })
	if in.slot == marketSlot {
		at = marketname.Find(in.Choices, text)
	}
	if at >= 0 {
		return Text(in.Choices[at]), nil
	}
	if alike := in.choicesWhere(text, func(choice, wanted string) bool { return choice == wanted }); len(alike) == 1 {
		return Text(alike[0]), nil
	}
	return Value{}, fmt.Errorf("%s cannot be %q. Choose one of %s.", in.Label, text, someOf(in.Choices))
}

// completed returns the only choice that starts with text, or else text.
func (in *Input) completed(text string) string {
	if started := in.choicesWhere(text, strings.HasPrefix); len(started) == 1 && !slices.Contains(in.Choices, text) {
		return started[0]
	}
	return text
}

func (in *Input) choicesWhere(text string, match func(choice, wanted string) bool) []string {
	wanted := plainName(text)
	return slices.DeleteFunc(slices.Clone(in.Choices), func(c string) bool { return wanted == "" || !match(plainName(c), wanted) })
}

func someOf(names []string) string { return safetext.Line(phrase.Some(names, 8)) }

// snap rounds to the whole days, seats or minutes that the input moves in.
func (in *Input) snap(x float64) float64 {
	switch {
	case in.Unit == Clock:
		return math.Round(x*60) / 60
	case in.whole():
		x = math.Round(x)
	}
	if x == 0 {
		return 0 // never minus zero
	}
	return x
}

// checked makes a value of a number that lies within the input's bounds.
func (in *Input) checked(x float64) (Value, error) {
	switch x = in.snap(x); {
	case math.IsNaN(x):
		return Value{}, errors.New(in.Label + " is not a number. Enter one.")
	case x < in.Min:
		return Value{}, fmt.Errorf("%s cannot be below %s. Enter that or more.", in.Label, in.Format(Number(in.Min)))
	case x > in.Max+1e-12:
		return Value{}, fmt.Errorf("%s cannot be above %s. Enter that or less.", in.Label, in.Format(Number(in.Max)))
	}
	return Number(x), nil
}

// accept checks a value that did not come through Parse.
func (in *Input) accept(v Value) (Value, error) {
	switch {
	case !v.Known:
		return v, nil
	case in.Unit == Label:
		return in.Parse(v.Text)
	}
	return in.checked(v.Number)
}

// withPercent reads a bare 8 in a share or an adjustment as 8%, as a spreadsheet does.
func (in *Input) withPercent(text string) string {
	if x, err := parseNumber(text); err == nil && math.Abs(x) >= 1 && (in.Unit == Share || in.Unit == Adjustment) {
		return strings.TrimSpace(text) + "%"
	}
	return text
}
