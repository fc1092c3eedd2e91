package values

import "strings"

// ByConvention chooses the customary format for a column that several formats fit, such as day first for dates with dots.
// It gives -1 if there is no clear custom, and an empty reason if the choice needs no notice.
func (e *Evidence) ByConvention(kind Kind, delimiter byte) (format int, reason string) {
	pointed := strings.Contains(e.Ambiguous.Text, ".")
	switch {
	case kind == Time:
		return e.timeByConvention()
	case kind == Date && pointed:
		return DayFirst, "dates with dots put the day first"
	case kind == Date:
	case delimiter == ',' && pointed && !e.hundreds:
		return decimalPoint, ""
	case delimiter == ',':
		return decimalPoint, "commas separate the columns"
	case delimiter == ';' && pointed == e.hundreds: // 1.299 beside 649, or 45,500 beside others like it
		return decimalComma, "semicolons separate the columns"
	case kind == Money:
		return e.BySize()
	}
	return -1, ""
}

// BySize takes the mark in 1.299 or 1,299 for one of thousands when whole amounts such as 649 stand beside it.
func (e *Evidence) BySize() (format int, reason string) {
	point, comma := e.Ambiguous.Values[decimalPoint], e.Ambiguous.Values[decimalComma]
	if !e.hundreds || !(min(point, comma) < 10) {
		return -1, ""
	}
	if format = decimalPoint; comma > point {
		format = decimalComma
	}
	return format, "other amounts are in the hundreds"
}

func (e *Evidence) timeByConvention() (format int, reason string) {
	onGrid := e.Possible &^ e.offGrid
	switch {
	case e.Possible.Has(dayFraction):
		return dayFraction, "every value is below 1"
	case e.Possible.Has(hhmm):
		return decimalHours, "no value is above 24"
	case onGrid == 1<<hDotMM || onGrid.Has(decimalHours) && (onGrid.Single() || !e.padded): // 7.50 may be either
		return onGrid.First(), "all times then fall on a multiple of five minutes"
	}
	return -1, ""
}
