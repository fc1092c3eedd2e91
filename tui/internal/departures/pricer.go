package departures

import (
	"context"
	"runtime"
	"slices"
	"strings"
	"time"

	"farebench/internal/calendar"
	"farebench/internal/schedule"
	"farebench/internal/workspace"
	"farebench/scenario"
	"farebench/tui/internal/view"
)

// A pricer reads the session's flights and prices them, both in the background. The last results stay on screen until
// the next ones are ready.
type pricer struct {
	source    *workspace.FlightSource
	timetable bool // with no source, take the model's own flights
	flights   *schedule.Flights
	words     []string // what the filter searches, for each flight
	err       error

	sheet  *scenario.Sheet // the last one that work was started for
	cancel func()          // nil when no work is running
	done   float64
	slow   bool // the work has run long enough to show its progress
	priced *priced
}

// priced holds the results, and values derived from them that are too slow to compute for each frame.
type priced struct {
	*schedule.Results
	ranks   [][]int // each flight's place in the worklist, by scenario
	notices []string

	markets, names []string // the distinct values among the flights, sorted
	topPrice       float64
	classWidth     int      // of the longest class, with a space after it
	unreliable     int      // flights, in the baseline
	sharedWarnings []string // those of every flight that is on sale, in the baseline
}

const progressEvery = 100 * time.Millisecond

// current reports whether the results are those of the scenarios as they are now.
func (p *pricer) current() bool { return p.priced != nil && p.cancel == nil }

func (p *pricer) stop() {
	if p.cancel != nil {
		p.cancel()
	}
	p.cancel, p.done = nil, 0
}

func (p *pricer) follow(s *view.Session) {
	otherModel := p.sheet != nil && p.sheet.Source().Model != s.Book.Source().Model
	if p.source != s.Flights || otherModel { // a model decides which columns of the flights are read
		p.stop()
		*p = pricer{source: s.Flights, timetable: p.timetable && s.Flights == nil}
	}
	switch {
	case p.source == nil && !p.timetable, p.err != nil:
	case p.flights == nil && p.cancel == nil:
		p.read(s)
	case p.flights != nil && p.sheet != s.Book.Sheet:
		p.price(s)
	}
}

func (p *pricer) read(s *view.Session) {
	sheet, source := s.Book.Sheet, p.source
	p.sheet = sheet
	p.cancel = s.Go(func(ctx context.Context, post func(func())) {
		var flights *schedule.Flights
		var err error
		if source != nil {
			flights, err = source.Read(ctx, sheet, nil)
		} else {
			flights, err = schedule.Timetable(sheet.Source().Model, schedule.Period{})
		}
		var words []string
		if err == nil {
			for _, f := range flights.List {
				words = append(words, wordsOf(f))
			}
		}
		post(func() {
			p.stop()
			if p.err = err; err == nil {
				p.flights, p.words = flights, words
				p.price(s)
			}
		})
	})
}

// wordsOf lists the words by which the filter finds a flight, in lower case and each after a space.
func wordsOf(f *schedule.Flight) string {
	places := strings.NewReplacer("-", " ", "/", " ").Replace(f.Market)
	date := calendar.Date(f.Departure).Format("Monday 2 January 2006-01-02")
	return strings.ToLower(strings.Join([]string{"", f.Market, places, f.Name(), date}, " "))
}

func (p *pricer) price(s *view.Session) {
	p.stop()
	sheet, flights, options := s.Book.Sheet, p.flights, schedule.Options{}
	if p.sheet = sheet; p.priced != nil {
		options.Earlier = p.priced.Results
	}
	p.cancel = s.Go(func(ctx context.Context, post func(func())) {
		posted := time.Now()
		options.Progress = func(done float64) {
			runtime.Gosched() // pricing takes every core, and a key would wait for Go's 10 ms time slice
			if time.Since(posted) > progressEvery {
				post(func() { p.done, p.slow = done, true })
				posted = time.Now()
			}
		}
		results, err := schedule.Price(ctx, sheet, flights, options)
		if err != nil {
			return // it was cancelled
		}
		ready := prepare(results)
		post(func() {
			p.stop()
			p.priced, p.slow = ready, false
		})
	})
}

func prepare(r *schedule.Results) *priced {
	p := &priced{Results: r, notices: slices.Concat(r.Notices(), r.FitNotices())}
	index, onSale := map[*schedule.Flight]int{}, 0
	for k, d := range r.Departures(r.Sheet.Baseline()) {
		index[d.Flight], p.markets, p.names = k, append(p.markets, d.Market), append(p.names, d.Name())
		if d.Unreliable {
			p.unreliable++
		}
		if d.Err == nil && !d.SoldOut() {
			if onSale++; onSale == 1 {
				p.sharedWarnings = slices.Clone(d.Warnings)
			}
			p.sharedWarnings = slices.DeleteFunc(p.sharedWarnings, func(w string) bool { return !slices.Contains(d.Warnings, w) })
		}
	}
	slices.Sort(p.markets)
	slices.Sort(p.names)
	p.markets, p.names = slices.Compact(p.markets), slices.Compact(p.names)
	for i := range r.Sheet.Len() {
		ranks := make([]int, len(index))
		for rank, d := range r.Worklist(i) {
			ranks[index[d.Flight]] = rank
			for _, amount := range [...]float64{d.Price, d.Advised, d.Gain} {
				if amount > p.topPrice {
					p.topPrice = amount
				}
			}
			if d.AdvisedClass != "" && d.Advised > 0 {
				p.classWidth = max(p.classWidth, min(len(d.AdvisedClass), 6)+1)
			}
		}
		p.ranks = append(p.ranks, ranks)
	}
	return p
}
