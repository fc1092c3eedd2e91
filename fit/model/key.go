package model

import (
	"cmp"
	"slices"
	"strings"
	"time"
)

// A Key says which flights a segment prices.
type Key struct {
	Market string `json:"market,omitempty"` // empty when the segment is not one market's
	// Weekdays are the departure weekdays, Monday first; empty when the data have no dates.
	Weekdays []time.Weekday `json:"weekdays,omitempty"`
	Levels   []Level        `json:"levels,omitempty"` // of the other columns that split the data
}

// A Level is one value of a factor.
type Level struct {
	Factor string `json:"factor"`
	Value  string `json:"value"`
}

// String names the segment, as in "AAA-BBB Thu".
func (k Key) String() string {
	var words []string
	if k.Market != "" {
		words = append(words, k.Market)
	}
	if len(k.Weekdays) > 0 && len(k.Weekdays) < 7 {
		days := make([]string, len(k.Weekdays))
		for i, day := range k.Weekdays {
			days[i] = day.String()[:3]
		}
		words = append(words, strings.Join(days, "+"))
	}
	for _, level := range k.Levels {
		words = append(words, level.Value)
	}
	return cmp.Or(strings.Join(words, " "), "all data")
}

func (k Key) compare(other Key) int {
	return cmp.Or(
		cmp.Compare(k.Market, other.Market),
		k.compareLevels(other),
		slices.CompareFunc(k.Weekdays, other.Weekdays, func(a, b time.Weekday) int { return cmp.Compare((a+6)%7, (b+6)%7) }),
	)
}

func (k Key) compareLevels(other Key) int {
	return slices.CompareFunc(k.Levels, other.Levels, func(a, b Level) int { return cmp.Compare(a.Value, b.Value) })
}
