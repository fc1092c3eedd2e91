package workspace

import "farebench/scenario"

// DecidedFlights are the flights that saved decisions were made on, as of that day. Path is the scenarios' file, and
// may be empty. With no decisions there are none.
func (o Options) DecidedFlights(saved *scenario.File, path string) FlightSource {
	s := FlightSource{Asked: true, today: saved.Decisions.Today, options: o}
	s.addDecided(saved, path)
	return s
}
