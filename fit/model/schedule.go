package model

import "time"

// A Service is one flight of a usual week.
type Service struct {
	Market  string       `json:"market,omitempty"` // set only in a segment of several markets
	Weekday time.Weekday `json:"weekday"`
	Minute  int          `json:"minute,omitempty"` // after midnight; 0 when the data have no times
}

// A PriceBand spans the prices seen on the selling days up to some days before departure, and after the band before.
type PriceBand struct {
	UpToDays int     `json:"up_to_days"`
	Lowest   float64 `json:"lowest"`
	Highest  float64 `json:"highest"`
}

// PricesSeenAt spans the prices seen at about so many days to departure or, where that is not known, on any day.
func (s *Segment) PricesSeenAt(days int) (lowest, highest float64) {
	for _, band := range s.PriceBands {
		if days <= band.UpToDays {
			return band.Lowest, band.Highest
		}
	}
	return s.LowestPrice, s.HighestPrice
}
