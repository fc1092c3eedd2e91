package bookings

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"farebench/fit/bookings/internal/forms"
	"farebench/internal/table"
)

// A shape is what a table's headers say of its form. Its cells can overrule them.
type shape struct {
	count  forms.Meaning // Sales or Held, or Unknown with no such column
	chosen bool          // --column gave the count its role, so the cells do not overrule it
	curves bool          // each row has a departure date and a selling day

	priced, ticket, class, available, cabin bool // the columns that it has
}

// findShape omits the columns that the form has no use for.
func (c *fieldRoles) findShape(r *table.Reader, o Options) {
	departs, sells, counts := r.Has(c.departure), r.Has(c.sold), r.Has(daysToDeparture)
	s := shape{curves: departs && sells || (departs || sells) && counts}
	c.count = newBookings
	switch {
	case r.Has(held) && (!r.Has(newBookings) || o.names(held) && !o.names(newBookings)):
		r.Omit(newBookings)
		c.count, s.count = held, forms.Held
	case r.Has(newBookings):
		s.count = forms.Sales
		if !r.Has(capacity) || r.Has(seatsLeft) || r.Has(class) {
			r.Omit(held) // beside new bookings it serves only to give the seats left
		}
	}
	s.chosen, s.ticket = o.names(c.count), s.curves && r.Has(ticket)
	r.Omit(ticket) // the numbers themselves are of no use
	if !s.curves || hasKey(o.Factors, roleNames[class]) || r.Has(class) && hasKey(o.Factors, r.Header(class)) {
		r.Omit(class)
		r.Omit(available)
	}
	if !s.curves {
		r.Omit(cabin)
	}
	s.priced, s.class, s.available, s.cabin = r.Has(price), r.Has(class), r.Has(available), r.Has(cabin)
	c.shape = s
	for field := len(o.fields()) - 1; field >= roleCount; field-- {
		if !r.Has(field) {
			c.lacks = r.Missing(field)
		}
	}
}

const secondFile = "second file beside it, with the prices on offer for each flight and selling day"

func ticketsAlone(name, market string) error {
	return fmt.Errorf("%s is a list of tickets sold, which does not show the prices on the days without a sale. Name a %s%s.",
		name, secondFile, inMarkets([]string{market}))
}

// A bookingsTable is a table whose header could be that of bookings, in one of their forms.
type bookingsTable struct {
	*table.Reader
	fieldRoles
	market   string   // the name of its sheet, if that is its market
	unchosen error    // see openedFile
	chosen   []Column // the choices of --column that it follows
}

func (f openedFile) assignRoles(r *table.Reader) (t bookingsTable, err error) {
	if err := r.Mismatch(); err != nil {
		return t, cmp.Or(f.unchosen, err)
	}
	t.Reader, t.unchosen, t.chosen = r, f.unchosen, f.options.Columns
	if t.fieldRoles, err = assignRoles(r, f.options); err != nil {
		return t, err
	}
	if f.unchosen != nil && !t.isTicketsOrOffers() {
		return t, f.unchosen
	}
	if !t.shape.curves {
		return t, t.checkAlone()
	}
	return t, nil
}

// hasPrices is true of classes too, whose fares a ladder may give.
func (t bookingsTable) hasPrices() bool { return t.shape.priced || t.shape.class }

// hasSales is true of seats left too.
func (t bookingsTable) hasSales() bool {
	return t.shape.count != forms.Unknown || t.shape.curves && (t.Has(seatsLeft) || t.shape.available)
}

// checkAlone refuses a table that is only half of a pair of tickets and offers, or not even that.
func (t bookingsTable) checkAlone() error {
	var err error
	switch {
	case !t.hasPrices():
		err = t.Missing(price)
	case !t.hasSales():
		err = t.Missing(newBookings)
	default:
		return t.lacks
	}
	if t.shape.ticket {
		return ticketsAlone(t.Name(), "")
	}
	if t.shape.curves && t.Has(t.sold) {
		return fmt.Errorf("%w\nIf it lists tickets sold, name a %s. If it lists those prices, name the tickets.", err, secondFile)
	}
	return err
}

// isTicketsOrOffers is false for a table of queries, which seldom has a selling date beside a price.
func (t bookingsTable) isTicketsOrOffers() bool {
	return t.shape.ticket || t.shape.curves && t.Has(t.sold) && (t.hasPrices() || t.hasSales())
}

// A provenance is what messages need to say about the table that some rows came from.
type provenance struct {
	name     string // of the file and sheet
	workbook string // the file, if several of its sheets were read
	bySheet  bool   // the sheet's name is the market
	shape    shape
	counts   string // the header of the bookings, or else of the seats
	revenues string
	unknown  []string // the headers of unused columns that could be counts, in quotes
	summary  FileSummary
	chosen   []Column

	revenueIsTotal bool
	// These are errors only in some forms.
	incomplete, noPrices, lacks, unchosen error
	firstGap                              string
	gaps                                  int
}

func (t bookingsTable) provenance() *provenance {
	p := &provenance{
		name: t.Name(), bySheet: t.market != "", shape: t.shape, unknown: t.unusedCounts(),
		incomplete: cmp.Or(t.unchosen, t.checkAlone()), unchosen: t.unchosen, chosen: t.chosen, noPrices: t.Missing(price), lacks: t.lacks,
	}
	if at := slices.IndexFunc([]int{t.count, seatsLeft, available}, t.Has); at >= 0 {
		p.counts = t.Header([]int{t.count, seatsLeft, available}[at])
	}
	if t.Has(revenue) {
		p.revenues = t.Header(revenue)
	}
	return p
}

func (t bookingsTable) unusedCounts() (quoted []string) {
	names, rows := t.FirstRows()
	for _, header := range t.Unused() {
		at := slices.Index(names, header)
		if at < 0 || len(rows) == 0 || at >= len(rows[0]) {
			continue
		}
		if _, err := table.ParseNumber(rows[0][at]); err == nil {
			quoted = append(quoted, strconv.Quote(header))
		}
	}
	return quoted
}

// noteGap counts an empty cell that would make a bad row of plain bookings.
func (p *provenance) noteGap(r *table.Reader, row, field int, problem string) {
	if p.gaps++; p.gaps == 1 {
		p.firstGap = r.Place(row, field) + ": " + problem
	}
}
