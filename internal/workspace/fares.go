package workspace

import (
	"slices"

	"farebench/fit/bookings"
	"farebench/internal/filepattern"
)

// TakeFares is for a command that takes only bookings. If they name their classes and have no prices, it reads the
// ladders among the files into the options, and returns the other files. Otherwise it changes nothing.
func (o Options) TakeFares(paths []string) (rest []string, with Options, err error) {
	all := filepattern.Expand(paths)
	if len(all) < 2 || !bookings.NeedsLadder(all, o.fitOptions(all...).Reading) {
		return paths, o, nil
	}
	o.sheetFound, o.otherTables = o.sheetFound || anyHasSheet(all, o.Sheet()), true
	var ladders []string
	for _, path := range all {
		if kind, _ := Identify(path, o); kind == Ladder { // the reader of bookings says what is wrong with any other
			ladders = append(ladders, path)
		} else {
			rest = append(rest, path)
		}
	}
	if o, err = o.withFares(rest, ladders); err != nil {
		return nil, o, err
	}
	o.Fit = o.fitOptions(rest...)
	return rest, o, nil
}

// withFares gives the ladders to the reader of bookings, if it needs them. A later file's ladder comes first.
func (o Options) withFares(bookingFiles, ladderFiles []string) (Options, error) {
	if len(bookingFiles) == 0 || len(ladderFiles) == 0 || !bookings.NeedsLadder(bookingFiles, o.reading(o.fitted, bookingFiles...)) {
		return o, nil
	}
	for _, path := range ladderFiles {
		reading, err := o.ReadLadders(path)
		if err != nil {
			return o, err
		}
		o.Fit.Reading.Ladders = slices.Concat(reading.Ladders, o.Fit.Reading.Ladders)
	}
	return o, nil
}
