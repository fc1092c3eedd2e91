package source

import (
	"strings"
	"testing"

	"farebench/internal/table/values"
)

func TestDatesThatExcelHalfConverted(t *testing.T) {
	date := func(month, day int) values.Cell {
		return values.Cell{Number: values.DayNumber(2026, month, day), Type: values.DateCell}
	}
	for name, c := range map[string]struct {
		cells   []values.Cell
		refused bool
	}{
		"swapped":          {[]values.Cell{date(11, 1), date(12, 1), {Text: "13/01/2026"}}, true},
		"closer unswapped": {[]values.Cell{date(1, 11), date(1, 12), {Text: "13/01/2026"}}, false},
		"a real 13th":      {[]values.Cell{date(11, 1), date(11, 13), {Text: "13/01/2026"}}, false},
		"no text":          {[]values.Cell{date(11, 1), date(12, 1)}, false},
	} {
		s := &Sheet{Name: "S"}
		for _, cell := range c.cells {
			s.Rows = append(s.Rows, []values.Cell{cell})
		}
		err := s.CheckSwappedDates(0, 0)
		if refused := err != nil && strings.Contains(err.Error(), "cell A1: Excel seems to have swapped"); refused != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
