package rolepicker

// A role is one line of the list of roles.
type role struct{ name, meaning string }

// roles are in the order of how often they are needed.
var roles = []role{
	{"", "the column is ignored"},
	{"price", "the price on offer, or a class's fare"},
	{"bookings", "that day's new bookings"},
	{"booked", "the bookings held so far"},
	{"seats_left", "the seats not yet sold"},
	{"market", "such as FRA-LHR"},
	{"origin", "the airport of departure"},
	{"destination", "the airport of arrival"},
	{"flight", "the flight number"},
	{"departure_date", "the day on which the flight leaves"},
	{"departure_time", "its time of day"},
	{"booking_date", "the selling day, or a snapshot's date"},
	{"days_to_departure", "0 on the day itself"},
	{"bidprice", "the value of keeping a seat"},
	{"revenue", "net, for one booking"},
	{"capacity", "the seats of the aircraft or cabin"},
	{"class", "the fare class"},
	{"available", "the class's seats, or open and closed"},
	{"cabin", "economy, business and so on"},
	{"exposure", "the share of a day that the row stands for"},
	{"currency", "of the prices"},
}

const unused = "not used"

func (r role) label() string {
	if r.name == "" {
		return unused
	}
	return r.name
}
