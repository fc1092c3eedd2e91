package main

import (
	"fmt"
	"strings"
	"unicode"

	"farebench/scenario"
)

// apply sets the baseline's inputs, which the other scenarios follow. Formulas make one more scenario.
func (f *stateFlags) apply(book *scenario.Book) error {
	base, wanted := book.Baseline(), map[string]scenario.Value{}
	for _, p := range f.set {
		if isFormula(p.value) {
			continue
		}
		in, err := book.Input(p.name)
		if err == nil {
			wanted[in.Name], err = in.Parse(p.value)
		}
		if err == nil {
			err = book.Set(base, in.Name, wanted[in.Name])
		}
		if err != nil {
			return usageErrorf("--set %s=%s: %w", p.name, p.value, err)
		}
		if strings.HasPrefix(p.value, "+") && in.Unit != scenario.Adjustment && in.Unit != scenario.Label {
			notify(f.cmd, fmt.Sprintf("--set %s=%s sets it to %s. To add that much, in a scenario beside the baseline, write --set %[1]s==base%[2]s",
				p.name, p.value, in.Format(wanted[in.Name])))
		}
		var own []string
		for i := range book.Len() {
			if cell := book.Cell(i, in.Name); i != base && cell.Entry != "" && !cell.Formula {
				own = append(own, book.Name(i))
			}
		}
		if len(own) > 0 {
			notify(f.cmd, fmt.Sprintf("--set %s changes the baseline. These keep their own: %s.", p.name, strings.Join(own, ", ")))
		}
	}
	// On the sheet a third date overrules one of the other two, but here the user sees no sheet.
	for _, date := range []string{scenario.DaysToDeparture, scenario.BookingDate} {
		if got := book.Cell(base, date).Value; wanted[date].Known && got.Known && got != wanted[date] {
			return usageErrorf("--set: departure_date, booking_date and days_to_departure do not agree. Give only two of them.")
		}
	}
	return f.addFormulas(book)
}

// isFormula reports whether a value of --set works on the baseline's, as =base+10 does. Its = may be left out.
func isFormula(value string) bool {
	rest, found := strings.CutPrefix(strings.ToLower(value), "base")
	return strings.HasPrefix(value, "=") || found && strings.IndexAny(rest, "+-*/") == 0 && !strings.ContainsFunc(rest, unicode.IsLetter)
}

func (f *stateFlags) addFormulas(book *scenario.Book) error {
	var names []string
	for _, p := range f.set {
		if !isFormula(p.value) {
			continue
		}
		if names == nil {
			book.Add()
		}
		entry := "=" + strings.TrimPrefix(p.value, "=")
		if err := book.Enter(book.Len()-1, p.name, entry); err != nil {
			return usageErrorf("--set %s=%s: %w", p.name, p.value, err)
		}
		names = append(names, p.name+entry)
	}
	if names != nil {
		_ = book.Rename(book.Len()-1, strings.Join(names, ", ")) // if that name is taken, the scenario keeps its default name
	}
	return nil
}

// fixed names the inputs that --set gives to the baseline.
func (f *stateFlags) fixed(sheet *scenario.Sheet) (names []string) {
	for _, p := range f.set {
		if in, err := sheet.Input(p.name); err == nil && !isFormula(p.value) {
			names = append(names, in.Name)
		}
	}
	return names
}
