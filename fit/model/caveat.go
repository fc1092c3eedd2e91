package model

import "fmt"

// A Caveat is a reason to doubt a forecast.
type Caveat struct {
	Kind    CaveatKind
	Subject string // the input that lies outside the data, or the headline of a bad verdict
}

// A CaveatKind sorts caveats.
type CaveatKind int

// The kinds of caveat.
const (
	NoPriceResponse CaveatKind = iota // the slope rests on its bound
	NoUpperLimit                      // the slope's interval reaches its bound, so the price's interval has no real top
	OutsideData                       // an input lies outside the data, and its effect is held at the edge
	UnseenWeekday                     // the data hold no such weekday, and a typical one is used
	UnreliableFit                     // the segment's Verdict is Unreliable; a forecast lists this caveat first
)

// String is the caveat in a few words.
func (c Caveat) String() string {
	switch c.Kind {
	case UnreliableFit:
		return "unreliable fit: see its verdict"
	case NoPriceResponse:
		return "no price response in the data"
	case NoUpperLimit:
		return "price response too uncertain for an upper limit"
	case UnseenWeekday:
		return c.Subject + " not in the data"
	default:
		return c.Subject + " outside the data"
	}
}

// Explain says what the caveat means for the price.
func (c Caveat) Explain() string {
	switch c.Kind {
	case UnreliableFit:
		return c.Subject
	case NoPriceResponse:
		return "Bookings here did not fall as the price rose, so the profit margin means little. Do not price from it."
	case NoUpperLimit:
		return "The data cannot rule out that bookings here ignore the price, so the top of the interval is arbitrary."
	case UnseenWeekday:
		return fmt.Sprintf("The data hold no such %s, so a typical one is used.", c.Subject)
	default:
		return fmt.Sprintf("The data hold no such %s, so its effect is held at the nearest one that they do.", c.Subject)
	}
}
