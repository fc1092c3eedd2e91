package table

import (
	"strings"
	"testing"
)

func TestDatesThatExcelHalfConverted(t *testing.T) {
	date := func(month, day int) Cell { return Cell{Number: dayNumber(2026, month, day), Type: DateCell} }
	for name, c := range map[string]struct {
		cells   []Cell
		refused bool
	}{
		"swapped":          {[]Cell{date(11, 1), date(12, 1), {Text: "13/01/2026"}}, true},
		"closer unswapped": {[]Cell{date(1, 11), date(1, 12), {Text: "13/01/2026"}}, false},
		"a real 13th":      {[]Cell{date(11, 1), date(11, 13), {Text: "13/01/2026"}}, false},
		"no text":          {[]Cell{date(11, 1), date(12, 1)}, false},
	} {
		s := &Sheet{Name: "S"}
		for _, cell := range c.cells {
			s.Rows = append(s.Rows, []Cell{cell})
		}
		err := s.checkHalfConverted(0, 0)
		if refused := err != nil && strings.Contains(err.Error(), "cell A1: Excel seems to have swapped"); refused != c.refused {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
