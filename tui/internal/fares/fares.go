// Package fares is the page that reviews the selected scenario's ladder over many selling days, and designs a better one.
package fares

import (
	"context"
	"fmt"
	"slices"

	"farebench/internal/marketname"
	"farebench/internal/schedule"
	"farebench/internal/schedule/ladders"
	"farebench/internal/workspace"
	"farebench/scenario"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
)

// A Page covers the view behind it. It keeps the analyst's limits from one opening to the next.
type Page struct {
	session *view.Session
	// askToSave asks for the name of a workbook, and calls write with it.
	askToSave func(write func(path string) error)

	request      ladders.Request
	classes      int    // of the last design, for the next
	gap, endings string // as typed
	market       string // that the pins are for
	year         bool   // judge on a typical year, even when there are open flights
	flights      flights
	study        *ladders.Study // of one market and season; nil until the first has ended
	failure      error
	cancel       func() // of the study that is running, or nil
	cursor       list.Cursor
}

// flights are the open flights, which are read once.
type flights struct {
	source *workspace.FlightSource
	read   *schedule.Flights // nil when there are none
}

const usualClasses = 5

// New makes the page, closed.
func New(s *view.Session, askToSave func(write func(path string) error)) *Page {
	return &Page{session: s, askToSave: askToSave, classes: usualClasses}
}

// Open shows the review of the selected scenario's ladder.
func (p *Page) Open() {
	r := p.session.Result()
	if p.session.Failed(r.Err) {
		return
	}
	if market := r.Forecast.Flight.Market; market != p.market {
		p.market, p.request.Pins = market, nil
	}
	p.study, p.request.Classes, p.cursor = nil, 0, list.Cursor{}
	if len(r.Ladder) == 0 {
		p.request.Classes = p.classes
	}
	p.session.Open(p)
	p.start()
}

func (p *Page) close() {
	p.stop()
	p.session.Close(p)
}

func (p *Page) stop() {
	if p.cancel != nil {
		p.cancel()
	}
	p.cancel = nil
}

// start works out the study in the background. The last one stays on screen until then.
func (p *Page) start() {
	p.stop()
	s := p.session
	j := job{sheet: s.Book.Sheet, scenario: s.Selected, request: p.request, year: p.year, flights: p.flights}
	if j.flights.source != s.Flights {
		j.flights = flights{}
		j.unread = s.Flights
	}
	p.cancel = s.Go(func(ctx context.Context, post func(func())) {
		study, err := j.run(ctx)
		post(func() {
			p.stop()
			p.study, p.failure, p.flights = study, err, j.flights
		})
	})
}

// A job is all that a study needs, apart from the screen.
type job struct {
	sheet    *scenario.Sheet
	scenario int
	request  ladders.Request
	year     bool
	flights  flights
	unread   *workspace.FlightSource
}

func (j *job) run(ctx context.Context) (*ladders.Study, error) {
	r := j.sheet.Result(j.scenario)
	if j.unread != nil {
		read, err := j.unread.Read(ctx, j.sheet, nil)
		if err != nil && j.unread.Asked && !j.year {
			return nil, fmt.Errorf("%w Press t to judge on a typical year.", err)
		}
		j.flights = flights{j.unread, read}
	}
	inMarket := func(f *schedule.Flight) bool {
		return f.Market == "" || marketname.Same(f.Market, r.Forecast.Flight.Market)
	}
	var basis *ladders.Basis
	if open := j.flights.read; !j.year && open != nil && slices.ContainsFunc(open.List, inMarket) {
		if open = open.Where(inMarket); j.flights.source.Asked || !ladders.AreFew(open) {
			basis = ladders.OpenFlights(j.sheet, j.scenario, open)
		}
	}
	if basis == nil {
		year, err := ladders.Year(r.Model(), r.Forecast.Flight.Market)
		if err != nil {
			return nil, err
		}
		basis = ladders.TypicalYear(j.sheet, j.scenario, year)
	}
	study, err := ladders.Run(ctx, basis, j.request)
	if err == nil { // of several seasons, that of the scenario's own flight is shown
		at := max(slices.IndexFunc(study.Markets, func(m *ladders.Market) bool { return m.From.Equal(r.Season()) }), 0)
		study.Markets = study.Markets[at : at+1]
	}
	return study, err
}

// shown is the market on screen, or nil.
func (p *Page) shown() *ladders.Market {
	if p.study == nil {
		return nil
	}
	return p.study.Markets[0]
}
