package scenario

// Reprice prices the result of a query again, at another bidprice and with its flight's strength multiplied.
// Do not call it on a scenario's own Result, which is shared.
func (r *Result) Reprice(bidprice, strength float64) {
	if r.Err != nil {
		return
	}
	r.Bidprice, r.bidpriceFromSeats, r.gap = bidprice, false, 0
	r.asked[bidpriceSlot], r.inputs[bidpriceSlot] = Number(bidprice), Number(bidprice)
	if strength != 1 {
		r.Demand = r.Demand.Adjusted(1, strength)
		r.inputs[strengthSlot] = Number(r.inputs[strengthSlot].Number * strength)
		r.asked[strengthSlot] = r.inputs[strengthSlot]
	}
	r.Err = r.optimise()
}
