package stages

import "math"

const (
	// reactionRows is how many of a flight's rows a seller is given to react to its sales.
	reactionRows = 7
	// clearReaction is in standard errors, and leastReaction is a correlation.
	clearReaction, leastReaction = 4, 0.02
)

// FollowsSales reports whether a column rises after a flight has sold more than the fit expected. Without such
// feedback, a day's surprise in bookings is uncorrelated with the column's change from that day on.
func (s *Demand) FollowsSales(column []float64) bool {
	if column == nil || s.Days == nil {
		return false
	}
	var products, squares, surprises, changes float64
	for row := range s.Rows() - 1 {
		later := min(row+reactionRows, s.Rows()-1)
		for s.FlightOf[later] != s.FlightOf[row] {
			later--
		}
		surprise, change := s.Bookings[row]-s.Solver.Fitted[row], column[later]-column[row]
		if s.DaysToDeparture[later] == s.DaysToDeparture[row] || math.IsNaN(change) {
			continue
		}
		products, squares = products+surprise*change, squares+surprise*surprise*change*change
		surprises, changes = surprises+surprise*surprise, changes+change*change
	}
	return products > clearReaction*math.Sqrt(squares) && products > leastReaction*math.Sqrt(surprises*changes)
}
