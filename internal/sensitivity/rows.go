package sensitivity

import (
	"iter"

	"farebench/internal/numfmt"
)

// A Row is a point with its weekday and departure time in words, which are empty for Any.
type Row struct {
	Weekday, Time string
	Point
}

// Rows lists a market's points for showing, each curve's from the most days to departure to the fewest.
func (m *Market) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for _, c := range m.Curves {
			var row Row
			if c.Weekday != Any {
				row.Weekday = c.Weekday.String()[:3]
			}
			if c.Hour != Any {
				row.Time = numfmt.Clock(c.Hour)
			}
			for i := range c.Points {
				if row.Point = c.Points[len(c.Points)-1-i]; !yield(row) {
					return
				}
			}
		}
	}
}
