package scenario

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// A Recovery keeps a draft of one workbench's unsaved work on disk, for the next start to offer back if this one never
// closes. Each draft has a lock that the system frees when its process ends, however it ends, so a draft whose lock
// can be taken is abandoned, and no other is.
type Recovery struct {
	folder string
	own    *Draft
	wake   chan struct{}
	done   chan struct{}

	// These belong to the goroutine that calls the methods.
	kept    *Sheet
	offered []*Draft
	closed  bool

	mu      sync.Mutex
	pending *unsaved // nil when there is nothing to lose
	err     error
}

type unsaved struct {
	sheet *Sheet
	home  home
}

// A Draft is work that a workbench left unsaved. Open its File to take it back, then Keep the book, then Discard it.
type Draft struct {
	File *File
	Time time.Time // of the last change
	// Path is the scenario file that the work was on. It is empty when the work was never saved.
	Path string

	stem string
	lock *flock.Flock
}

const lockExtension = ".lock"

// StartRecovery begins to keep drafts in a folder. With none given, that is $FAREBENCH_STATE or else farebench in the
// user's cache folder.
func StartRecovery(folder string) (*Recovery, error) {
	if folder = cmp.Or(folder, os.Getenv("FAREBENCH_STATE")); folder == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			return nil, noRecovery(err)
		}
		folder = filepath.Join(cache, "farebench")
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, noRecovery(err)
	}
	r := &Recovery{folder: folder, own: newDraft(filepath.Join(folder, rand.Text()[:12])), wake: make(chan struct{}, 1), done: make(chan struct{})}
	go r.writeDrafts()
	return r, nil
}

func noRecovery(err error) error {
	return fmt.Errorf("unsaved work cannot be kept safe from a crash, so save often: %w", err)
}

func newDraft(stem string) *Draft { return &Draft{stem: stem, lock: flock.New(stem + lockExtension)} }

// Keep notes the book's present state. Call it after every key: it returns at once, and writes in the background.
// A book with nothing unsaved has no draft. It returns why an earlier draft could not be written, once.
func (r *Recovery) Keep(b *Book) error {
	var work *unsaved
	var sheet *Sheet
	if b.Unsaved() {
		work, sheet = &unsaved{b.Sheet, b.home}, b.Sheet
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if sheet != r.kept && !r.closed {
		r.kept, r.pending = sheet, work
		select {
		case r.wake <- struct{}{}:
		default: // the writer is already due, and takes the latest
		}
	}
	err := r.err
	r.err = nil
	return err
}

func (r *Recovery) writeDrafts() {
	defer close(r.done)
	failing := false
	for range r.wake {
		r.mu.Lock()
		work := r.pending
		r.mu.Unlock()
		err := r.own.write(work)
		if err != nil && !failing {
			r.mu.Lock()
			r.err = noRecovery(err)
			r.mu.Unlock()
		}
		failing = err != nil
	}
}

func (d *Draft) write(work *unsaved) error {
	if work == nil {
		d.Discard()
		return nil
	}
	// The lock comes first, so that no one ever sees a live draft without it.
	if err := d.lock.Lock(); err != nil {
		return err
	}
	f := &File{Contents: work.sheet.contents, Model: work.sheet.link(d.stem), home: work.home, recovered: true}
	_, err := f.write(d.stem + Extension)
	return err
}

// Abandoned lists the drafts of workbenches that ended without closing, the latest first. They are this workbench's
// until it closes, so that two starting at once do not both offer them. A draft that is not discarded is offered again
// at the next start.
func (r *Recovery) Abandoned() []*Draft {
	entries, _ := os.ReadDir(r.folder) // a folder that cannot be read has nothing to offer
	var drafts []*Draft
	for _, entry := range entries {
		stem, isDraft := strings.CutSuffix(filepath.Join(r.folder, entry.Name()), Extension)
		if !isDraft || stem == r.own.stem {
			continue
		}
		if d := newDraft(stem); d.claim() {
			drafts = append(drafts, d)
		}
	}
	slices.SortFunc(drafts, func(a, b *Draft) int { return b.Time.Compare(a.Time) })
	r.offered = append(r.offered, drafts...)
	return drafts
}

func (d *Draft) claim() bool {
	if locked, _ := d.lock.TryLock(); !locked { // a lock that cannot be tried counts as held
		return false
	}
	info, err := os.Stat(d.stem + Extension)
	if err != nil {
		d.Discard() // its workbench has just closed
		return false
	}
	if d.File, err = Read(d.stem + Extension); err != nil {
		_ = d.lock.Unlock() // it may be a newer Farebench's, so it stays
		return false
	}
	d.Time, d.Path = info.ModTime(), d.File.home.path
	return true
}

// Discard deletes the draft. At worst one that cannot be deleted is offered again, so it reports no error.
func (d *Draft) Discard() {
	if d.lock.Locked() {
		_ = os.Remove(d.stem + Extension)
		_ = d.lock.Unlock()
		_ = os.Remove(d.stem + lockExtension)
	}
}

// Close ends a run that the analyst ended: the work is saved or given up, so the draft goes.
func (r *Recovery) Close() {
	if r.stop() {
		r.own.Discard()
	}
}

// Leave ends a run that was cut off, by a hang-up or a crash. It waits until the last state kept is on disk, and leaves
// it for the next start. It reports whether there is a draft.
func (r *Recovery) Leave() bool {
	r.stop()
	_ = r.own.lock.Unlock() // the end of the process frees it anyway
	_, err := os.Stat(r.own.stem + Extension)
	return err == nil
}

// stop waits for the writer, and reports whether this was the first call.
func (r *Recovery) stop() bool {
	r.mu.Lock()
	first := !r.closed
	if r.closed = true; first {
		close(r.wake)
	}
	r.mu.Unlock()
	<-r.done
	for _, d := range r.offered {
		_ = d.lock.Unlock() // the end of the process frees it anyway
	}
	return first
}
