package pricing

// VariableCost is what a sale costs: an amount per seat, and a share of the price (Meyer et al. 2024, Eq. 7).
type VariableCost struct {
	PerSeat float64 // α0
	Share   float64 // α1, below 1
}

// Revenue is what is left of a price after the variable cost.
func (c VariableCost) Revenue(price float64) float64 {
	return (1-c.Share)*price - c.PerSeat
}

// CostMargin is the lowest price whose revenue covers the bidprice (Meyer et al. 2024, Eq. 8).
func (c VariableCost) CostMargin(bidprice float64) float64 {
	return (c.PerSeat + bidprice) / (1 - c.Share)
}
