package values

import (
	"fmt"
	"math"

	"farebench/internal/table/celltext"
)

// dateRanges hold the earliest and latest date of a column in each format. A format that some date does not fit has NaN.
type dateRanges struct {
	first            Example
	earliest, latest Candidates
}

func (d *dateRanges) observe(row int, text string, r *Candidates) {
	if fitting, _ := r.Fits(DateFormats.all()); fitting != 0 {
		d.merge(&dateRanges{Example{row, text, *r}, *r, *r}, 0)
	}
}

func (d *dateRanges) merge(later *dateRanges, base int) {
	if later.first.Row == 0 {
		return
	}
	if d.first.Row == 0 {
		d.first.keepFirst(base+later.first.Row, later.first.Text, &later.first.Values)
		d.earliest, d.latest = later.earliest, later.latest
	}
	for format := range DateFormats.names {
		d.earliest[format] = min(d.earliest[format], later.earliest[format])
		d.latest[format] = max(d.latest[format], later.latest[format])
	}
}

func (d *dateRanges) days(format int) float64 { return d.latest[format] - d.earliest[format] }

// SuspectYearFirst detects dates such as 25/03/03 that start with their year. Read with the year last, their days
// become years, so they spread over a far longer time. It gives a row and a message, or row 0 for any other column.
func (e *Evidence) SuspectYearFirst() (row int, problem string) {
	const earliestYear = 2010 // a monthly series, 01/01/24 to 01/12/25, must not be taken for the year 2001
	d := &e.ranges
	if d.first.Row == 0 || !(d.earliest[yearFirst] >= DayNumber(earliestYear, 1, 1)) {
		return 0, ""
	}
	format := DayFirst
	if math.IsNaN(d.days(format)) || d.days(MonthFirst) < d.days(format) {
		format = MonthFirst
	}
	if !(d.days(format) >= 365 && d.days(format) > 2*d.days(yearFirst)) {
		return 0, ""
	}
	f := DateFormats
	return d.first.Row, fmt.Sprintf("%s seems to start with its year, and to be %s. Read %s, the dates would run from %s to %s. "+
		"Give --dates ymd, or --dates %s if they do.", celltext.Quote(d.first.Text), f.Show(d.first.Values[yearFirst]),
		f.phrases[format], f.Show(d.earliest[format]), f.Show(d.latest[format]), f.names[format])
}
