package scenario

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/scenario/internal/formula"
)

// Enter types into scenario i's cell for an input. Beyond what Input.Parse reads, it takes:
//
//	=base*1.2+5  a formula, which stays live
//	+10%, -10%   that much more or less than now; in an adjustment, that adjustment
//	+7, -7       7 more or less than now: days in a date, hours in a time, points in a share
//	=-7          the negative number itself; so is -7 where the values are negative anyway
//	8            in a share or an adjustment, 8%, as in a spreadsheet; 0.08 is 8% too
//	15 Jan       a date without its year: the one nearest to the date now there
//	aaa-c        the start of a label, when only one starts so
//
// In a cell that follows the baseline, a change such as +7 is kept as =base+7, so that it applies to each flight's own
// value. Empty text resets the cell.
func (b *Book) Enter(i int, name, text string) error {
	in, err := b.Input(name)
	if err != nil {
		return err
	}
	entry, err := b.readTyped(i, in, strings.TrimSpace(text))
	if err != nil {
		return err
	}
	return b.setEntry(i, in, entry)
}

// Set puts a value into scenario i's cell for an input. An empty value resets the cell: it follows the baseline again
// or, in the baseline, takes its typical value.
func (b *Book) Set(i int, name string, v Value) error {
	in, err := b.Input(name)
	if err == nil {
		v, err = in.accept(v)
	}
	if err != nil {
		return err
	}
	return b.setEntry(i, in, in.entryOf(v))
}

// Nudge moves a cell up or down by small or big steps, stopping at the input's bounds.
// After the last label comes the first.
// A formula stays live, and gains the steps at its end.
func (b *Book) Nudge(i int, name string, steps int, big bool) error {
	in, err := b.Input(name)
	if err != nil {
		return err
	}
	by, cell := float64(steps)*in.Step, b.Cell(i, in.Name)
	if big && (in.Unit != Label || len(in.Choices) > 2*int(in.BigStep)) {
		by = float64(steps) * in.BigStep
	}
	if in.Unit == Label {
		at, count := slices.Index(in.Choices, cell.Value.Text)+int(by), len(in.Choices)
		return b.setEntry(i, in, in.Choices[(at%count+count)%count])
	}
	from := b.startingPoint(i, in)
	if cell.Typical && !in.whole() {
		scale := math.Pow10(in.shownDecimals())
		from = math.Round(from*scale) / scale // start from the value as it is shown
	}
	to := in.snap(min(max(numfmt.Tidy(from+by), in.Min), in.Max))
	switch {
	case to == from && cell.Value.Known:
		return fmt.Errorf("%s goes no further than %s.", in.Label, in.Format(Number(to)))
	case cell.Formula && cell.Err == nil:
		return b.setEntry(i, in, formula.Shift(cell.Entry, by))
	}
	return b.setEntry(i, in, in.Entry(Number(to)))
}

// shownDecimals counts the decimals of the stored number that the sheet shows.
func (in *Input) shownDecimals() int {
	if in.Unit == Share || in.Unit == Adjustment {
		return in.Decimals + 2
	}
	return in.Decimals
}

// startingPoint is the number that a relative change starts from. An own price not yet given starts at the optimal one.
func (s *Sheet) startingPoint(i int, in *Input) float64 {
	r := s.columns[i].entered
	if in.slot == ownPriceSlot {
		return in.Of(r).or(r.Optimum.Price)
	}
	return in.Of(r).or(max(in.Min, 0))
}

func (in *Input) entryOf(v Value) string {
	if v == typical {
		return typical.Text
	}
	return in.Entry(v)
}

// readTyped turns what was typed into the entry to keep.
func (s *Sheet) readTyped(i int, in *Input, text string) (string, error) {
	if text == "" || strings.EqualFold(text, "=base") {
		return "", nil
	}
	if in.isFormula(text) {
		f, err := formula.Parse(text)
		if err != nil || f.UsesBase {
			return f.Text, err
		}
		v, err := s.evaluate(i, in, f.Text)
		return in.Entry(v), err
	}
	now := s.startingPoint(i, in)
	v, err := in.parseTyped(text, now)
	if by, ok := in.typedChange(text, now); ok && err == nil && in.Unit != Date && in.Unit != Clock {
		switch cell := s.Cell(i, in.Name); {
		case cell.Formula && cell.Err == nil:
			return formula.Shift(cell.Entry, by), nil
		case cell.Entry == "" && i != s.Baseline() && in.Of(s.Result(s.Baseline())).Known:
			return formula.Shift("=base", by), nil
		}
	}
	return in.entryOf(v), err
}

// typedChange reads text such as +10 as an amount to add.
func (in *Input) typedChange(text string, now float64) (by float64, ok bool) {
	by, err := parseNumber(text)
	if err != nil || strings.IndexAny(text, "+-") != 0 || strings.HasSuffix(text, "%") || in.Unit == Label || in.Unit == Adjustment {
		return 0, false
	}
	if in.Unit == Share && math.Abs(by) >= 1 {
		by /= 100
	}
	negativeValue := by < 0 && in.Unit == Quantity && min(now, in.from) < 0 // such as a temperature or an elasticity
	return by, !negativeValue
}

func (in *Input) parseTyped(text string, now float64) (Value, error) {
	if by, ok := in.typedChange(text, now); ok {
		return in.checked(numfmt.Tidy(now + by))
	}
	signed := strings.IndexAny(text, "+-") == 0
	amount, percent := strings.CutSuffix(text, "%")
	x, notNumber := parseNumber(amount)
	switch {
	case in.Unit == Label:
		return in.Parse(in.completed(text))
	case notNumber != nil && in.Unit == Date:
		return in.parseNear(text, now)
	case notNumber != nil:
	case signed && percent && (in.Unit == Money || in.Unit == Share || in.Unit == Quantity || in.Unit == Count):
		return in.checked(numfmt.Tidy(now * (1 + x/100)))
	case percent && in.Unit != Share && in.Unit != Adjustment:
		return Value{}, fmt.Errorf("%s is not a percentage. Enter a value, or give the change a sign, as in +10%%.", in.Label)
	}
	return in.Parse(in.withPercent(text))
}

// typedNumber reads what was typed for something that is not an input, such as a fare or a target.
func typedNumber(f Field, text string, now, base float64) (float64, error) {
	in := Input{Field: f, Min: -mostMoney, Max: mostMoney}
	if !in.isFormula(text) {
		v, err := in.parseTyped(text, now)
		if err == nil && !v.Known {
			return parseNumber(text)
		}
		return v.Number, err
	}
	typed, err := formula.Parse(text)
	if err != nil {
		return 0, err
	}
	x, err := typed.Value(base)
	return numfmt.Tidy(x), err
}

// parseNear reads a date and, when it has no year, gives it the one that brings it nearest to a day.
func (in *Input) parseNear(text string, near float64) (Value, error) {
	best, err := in.Parse(text)
	if err == nil {
		return best, nil
	}
	year := 1970 + int(near/365.2425)
	for _, y := range []int{year - 1, year, year + 1} {
		v, failed := in.Parse(fmt.Sprint(text, " ", y))
		if failed == nil && (err != nil || math.Abs(v.Number-near) < math.Abs(best.Number-near)) {
			best, err = v, nil
		}
	}
	return best, err
}

// setEntry commits an entry, unless it gives no value or contradicts the other dates.
func (b *Book) setEntry(i int, in *Input, entry string) error {
	entered := make([]Value, b.slots)
	entered[in.slot].Known = entry != "" && entry != typical.Text
	next := b.with(func(c *Contents) {
		b.dropOverruledDates(i, &c.Scenarios[i], entered)
		c.Scenarios[i].setCell(in.Name, entry)
	})
	what := "reset"
	if entry != "" {
		what = "set"
		var dates datesError
		if err := next.Cell(i, in.Name).Err; err != nil {
			return err
		} else if errors.As(next.Result(i).Err, &dates) && slices.Contains(dateSlots[:], in.slot) {
			return dates
		}
	}
	b.commit(next, Edit{fmt.Sprintf("%s %s in %s", what, in.Label, b.Name(i)), i, in.Name})
	return nil
}

// dropOverruledDates empties the date cell of scenario i that would contradict new values. Two dates give the third.
// The cell that is emptied is the one that a query, a table or goal seek would ignore.
func (s *Sheet) dropOverruledDates(i int, scenario *Scenario, values []Value) {
	asked := s.columns[i].asked
	kept := inherit(nil, values, asked)
	for _, in := range s.inputs {
		if asked[in.slot].Known && !kept[in.slot].Known {
			scenario.setCell(in.Name, "")
		}
	}
}
