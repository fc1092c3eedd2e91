package fit

import (
	"fmt"
	"sync"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/numfmt"
)

// Progress says how far a fit has come.
type Progress struct {
	Reading  bool          // a file is being read
	Rows     int           // read so far
	Segments int           // found so far
	More     bool          // files that are yet to be read will add to them
	Fitted   int           // of those found
	Done     float64       // the share of the whole work, from 0 to 1
	Left     time.Duration // an estimate, or 0 when there is none yet
}

// String puts all but the share done into words.
func (p Progress) String() string {
	var text string
	switch rows := numfmt.Count(p.Rows, "row"); {
	case p.Rows == 0 && p.Segments == 0:
		text = "Looking through the files"
	case p.Fitted == 0 && (p.Reading || p.Segments == 0):
		text = "Read " + rows
	case p.More:
		text = fmt.Sprintf("Fitted %s, read %s", numfmt.Count(p.Fitted, "segment"), rows)
	default:
		text = fmt.Sprintf("Fitted %s of %s, read %s", numfmt.Fixed(float64(p.Fitted), 0), numfmt.Count(p.Segments, "segment"), rows)
	}
	if p.Left > 0 {
		text += ", " + max(p.Left.Round(time.Second), time.Second).String() + " left"
	}
	return text
}

// A tracker adds up the work of many goroutines, and reports it from one at a time.
type tracker struct {
	mutex   sync.Mutex
	now     Progress
	started time.Time
	report  func(Progress)
}

func newTracker(report func(Progress)) *tracker {
	return &tracker{started: time.Now(), report: report}
}

func (t *tracker) update(change func(*Progress)) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	change(&t.now)
	t.now.Done = min(t.now.Done, 1)
	if t.now.Done > 0.02 {
		t.now.Left = time.Duration(float64(time.Since(t.started)) * (1 - t.now.Done) / t.now.Done)
	}
	if t.report != nil {
		t.report(t.now)
	}
}

func (t *tracker) found(segments int) {
	t.update(func(p *Progress) { p.Reading, p.Segments = false, p.Segments+segments })
}

func (t *tracker) fitted(segments int, share float64) {
	t.update(func(p *Progress) { p.Fitted, p.Done = p.Fitted+segments, p.Done+share })
}

// reading returns the callback for a read that is the given share of the whole work.
func (t *tracker) reading(share float64) func(bookings.Progress) {
	before := t.now
	return func(read bookings.Progress) {
		t.update(func(p *Progress) {
			p.Reading, p.Rows = true, before.Rows+read.Rows
			if read.Total > 0 {
				p.Done = before.Done + share*float64(read.Bytes)/float64(read.Total)
			}
		})
	}
}
