package markets

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"farebench/fit/monitor"
	"farebench/scenario"
	"farebench/tui/internal/view"
)

// A row is one segment.
type row struct {
	name string
	priced
	stale bool           // priced is of an earlier scenario
	shift *monitor.Shift // nil without recent bookings
	rank  int            // of the shift, from 0 for the most alarming
}

// priced is a segment under a scenario. Its result is nil until the background work reaches it.
type priced struct {
	entry    int
	result   *scenario.Result
	warnings string
	words    string // what the filter searches besides the name, in lower case
}

// A pricer prices every segment in the background, those on screen first. Each is read from the model's file when it
// is first priced, which for thousands takes seconds.
type pricer struct {
	sheet    *scenario.Sheet
	selected int
	visible  atomic.Pointer[[]int]
	cancel   func()
}

// postEvery paces the redrawing while segments off the screen are priced.
const postEvery = 100 * time.Millisecond

func (p *pricer) run(ctx context.Context, deliver func([]priced)) {
	done := make([]bool, len(p.sheet.Source().Model.Entries()))
	var batch []priced
	var served *[]int
	price := func(entry int) {
		if !done[entry] {
			done[entry], batch = true, append(batch, p.price(entry))
		}
	}
	posted := time.Now()
	for entry := 0; entry < len(done) && ctx.Err() == nil; entry++ {
		due := entry == len(done)-1 || time.Since(posted) > postEvery
		if visible := p.visible.Load(); visible != served {
			before := len(batch)
			for _, entry := range *visible {
				price(entry)
			}
			served, due = visible, due || len(batch) > before
		}
		if price(entry); due && len(batch) > 0 {
			deliver(batch)
			batch, posted = nil, time.Now()
		}
	}
}

func (p *pricer) price(entry int) priced {
	r := p.sheet.AtSegment(p.selected, entry)
	warnings := r.Value(scenario.Warnings).Text
	return priced{entry, r, warnings, strings.ToLower(warnings + " " + string(view.VerdictOn(r).Grade))}
}

// refresh follows the session: another model gives new rows, and any other change new prices.
func (v *View) refresh() {
	s := v.session
	if m := s.Book.Source().Model; m != v.model {
		v.model, v.rows, v.order, v.onScreen = m, make([]row, len(m.Entries())), nil, nil
		for i, entry := range m.Entries() {
			v.rows[i].name, v.rows[i].entry = entry.Key.String(), i
		}
		v.arrange(false)
		if r := s.Result(); r.Err == nil {
			here, _ := m.Find(r.Forecast.Flight) // a flight that was priced has a segment
			v.cursor.At = max(slices.Index(v.order, here), 0)
		}
	}
	v.followRecent()
	if v.pricer != nil && v.pricer.sheet == s.Book.Sheet && v.pricer.selected == s.Selected {
		return
	}
	if v.pricer != nil {
		v.pricer.cancel()
	}
	for i := range v.rows {
		v.rows[i].stale = true
	}
	p := &pricer{sheet: s.Book.Sheet, selected: s.Selected}
	v.pricer, v.waiting = p, len(v.rows)
	p.visible.Store(new(slices.Clone(v.onScreen)))
	p.cancel = s.Go(func(ctx context.Context, post func(func())) {
		p.run(ctx, func(batch []priced) { post(func() { v.take(batch) }) })
	})
}

func (v *View) take(batch []priced) {
	for _, p := range batch {
		v.rows[p.entry].priced, v.rows[p.entry].stale = p, false
	}
	v.waiting -= len(batch)
	v.arrange(v.cursor.At > 0)
}

// arrange filters and sorts. The cursor stays on its segment if asked to, and else goes to the top.
func (v *View) arrange(keep bool) {
	was := -1
	if r := v.current(); keep && r != nil {
		was = r.entry
	}
	words := v.filter.Words()
	v.order = v.order[:0]
	for i := range v.rows {
		if v.rows[i].matches(words) {
			v.order = append(v.order, i)
		}
	}
	key := v.columns().Key(v.sorting.By)
	v.sorting.Sort(v.order, len(v.rows), func(i int) float64 { return key(&v.rows[i]) })
	v.cursor.At = max(slices.Index(v.order, was), 0)
}

func (r *row) matches(words []string) bool {
	if len(words) == 0 {
		return true
	}
	name := strings.ToLower(r.name)
	return !slices.ContainsFunc(words, func(word string) bool {
		return !strings.Contains(name, word) && !strings.Contains(r.words, word) && !strings.Contains(r.alarm(), word)
	})
}

func (r *row) alarm() string {
	if r.shift == nil {
		return ""
	}
	return r.shift.Alarm()
}

func (v *View) current() *row {
	if v.cursor.At >= len(v.order) {
		return nil
	}
	return &v.rows[v.order[v.cursor.At]]
}
