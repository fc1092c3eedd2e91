package stored

import "time"

// Decisions are those of one day about open flights.
type Decisions struct {
	Today time.Time  `json:"today"`
	Files []string   `json:"flight_files,omitempty"`
	List  []Decision `json:"flights"`
}

// A Decision is what to do with one flight.
type Decision struct {
	Market   string  `json:"market,omitempty"`
	Flight   string  `json:"flight,omitempty"`
	Date     string  `json:"departure_date"`
	Time     string  `json:"departure_time,omitempty"`
	Action   string  `json:"decision"`
	Scenario string  `json:"scenario,omitempty"`
	Price    float64 `json:"price,omitempty"`
	Class    string  `json:"class,omitempty"`
}
