package headers

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

var (
	// A call is a header that SQL wrote, such as round(avg(b.bidprice), 2) or CAST(price AS double).
	call = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^([a-z_0-9]+) ?\(\s*(?:distinct )?(?:[^().,]+\.)*([^(),]+?|.+?\))(?: as [^()]+(?:\([0-9, ]+\))?|\s*,[^()]*)?\s*\)[ _a-z0-9€$£]*$`)
	})
	// A summary is a header that a pivot table or Access wrote, such as "Min of price" or SumOfbookings.
	summary = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?i)^(sum|avg|min|max|first|last) ?of ?(.+)$`) })
)

// keepsMeaning reports whether the result of a function still plays the role of its argument.
// The sum of prices is not a price, and the count or the average of bookings is not the bookings.
func (f *Field) keepsMeaning(function string) bool {
	switch strings.ToLower(function) {
	case "sum":
		return slices.Contains(f.fillers, "sum") || f.Role == "exposure" || f.Role == "booked"
	case "avg", "average", "mean", "median":
		return f.Role != "bookings"
	case "min", "max", "first", "last", "any", "any_value", "arbitrary", "attr", "round", "trunc", "cast", "coalesce", "nvl",
		"isnull", "ifnull", "zeroifnull", "trim", "upper", "date", "to_date", "to_char":
		return true
	}
	return false
}

// candidatesByArgument lists the fields that the argument of a function names, as in sum(bookings).
func (m *Matcher) candidatesByArgument(header string) (candidates []candidate) {
	parts := call().FindStringSubmatch(header)
	if parts == nil {
		parts = summary().FindStringSubmatch(header)
	}
	if parts == nil {
		return nil
	}
	for _, c := range m.candidatesFor(parts[2], "") {
		if m.Fields[c.field].keepsMeaning(parts[1]) {
			candidates = append(candidates, candidate{c.field, c.rank | 1}) // as for a name with a unit
		}
	}
	return candidates
}
