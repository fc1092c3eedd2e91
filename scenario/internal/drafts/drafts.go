// Package drafts keeps unsaved work on disk, so that it outlives a crash. Each draft has a file lock, which the system
// frees when its process ends in any way. A draft is abandoned exactly when its lock can be taken.
package drafts

import (
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"farebench/internal/statefolder"
	"farebench/scenario/internal/stored"
)

const lockExtension = ".lock"

// A Draft is one file of unsaved work, and its lock.
type Draft struct {
	Changed time.Time // set in an abandoned draft

	stem string
	lock *flock.Flock
}

func newDraft(stem string) *Draft { return &Draft{stem: stem, lock: flock.New(stem + lockExtension)} }

// Path is the draft's file.
func (d *Draft) Path() string { return d.stem + stored.Extension }

// Work gives the bytes to keep in the file at path. It is called in the background.
type Work func(path string) ([]byte, error)

func (d *Draft) write(work Work) error {
	if work == nil {
		d.Discard()
		return nil
	}
	// The lock comes first, so that no one ever sees a live draft without it.
	if err := d.lock.Lock(); err != nil {
		return err
	}
	data, err := work(d.Path())
	if err != nil {
		return err
	}
	return stored.Write(d.Path(), data)
}

// claim takes the lock of an abandoned draft.
func (d *Draft) claim() bool {
	if locked, _ := d.lock.TryLock(); !locked { // a lock that cannot be tried counts as held
		return false
	}
	info, err := os.Stat(d.Path())
	if err != nil {
		d.Discard() // its workbench has just closed
		return false
	}
	d.Changed = info.ModTime()
	return true
}

// Release gives up the lock and leaves the file.
func (d *Draft) Release() {
	_ = d.lock.Unlock() // the end of the process frees it anyway
}

// Discard deletes a draft whose lock is held.
func (d *Draft) Discard() {
	if d.lock.Locked() {
		_ = os.Remove(d.Path())
		d.Release()
		_ = os.Remove(d.stem + lockExtension)
	}
}

// A Keeper writes one workbench's draft in the background. Its methods are for one goroutine.
type Keeper struct {
	folder     string
	own        *Draft
	claimed    []*Draft
	wake, done chan struct{}
	closed     bool

	mu      sync.Mutex
	pending Work
	err     error
}

// Start keeps drafts in a folder. With none given, that is $FAREBENCH_STATE or else farebench in the user's cache folder.
func Start(folder string) (*Keeper, error) {
	if folder == "" {
		var err error
		if folder, err = statefolder.Path(); err != nil {
			return nil, unprotected(err)
		}
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return nil, unprotected(err)
	}
	k := &Keeper{folder: folder, own: newDraft(filepath.Join(folder, rand.Text()[:12])), wake: make(chan struct{}, 1), done: make(chan struct{})}
	go k.writeDrafts()
	return k, nil
}

func unprotected(err error) error {
	return fmt.Errorf("unsaved work cannot be kept safe from a crash, so save often: %w", err)
}

// Keep replaces the draft, and returns at once. Nil work deletes it.
func (k *Keeper) Keep(work Work) {
	if k.closed {
		return
	}
	k.mu.Lock()
	k.pending = work
	k.mu.Unlock()
	select {
	case k.wake <- struct{}{}:
	default: // a write is already pending, and will use the latest work
	}
}

// TakeError returns why a draft could not be written, once for each run of failures.
func (k *Keeper) TakeError() error {
	k.mu.Lock()
	defer k.mu.Unlock()
	err := k.err
	k.err = nil
	return err
}

func (k *Keeper) writeDrafts() {
	defer close(k.done)
	failing := false
	for range k.wake {
		k.mu.Lock()
		work := k.pending
		k.mu.Unlock()
		err := k.own.write(work)
		if err != nil && !failing {
			k.mu.Lock()
			k.err = unprotected(err)
			k.mu.Unlock()
		}
		failing = err != nil
	}
}

// Abandoned claims the drafts of workbenches that ended without closing. They stay locked until this keeper stops.
func (k *Keeper) Abandoned() (found []*Draft) {
	entries, _ := os.ReadDir(k.folder) // a folder that cannot be read has nothing to offer
	for _, entry := range entries {
		stem, isDraft := strings.CutSuffix(filepath.Join(k.folder, entry.Name()), stored.Extension)
		if !isDraft || stem == k.own.stem {
			continue
		}
		if d := newDraft(stem); d.claim() {
			found = append(found, d)
		}
	}
	k.claimed = append(k.claimed, found...)
	return found
}

// Close stops the keeper and deletes its draft, unless Leave came first.
func (k *Keeper) Close() {
	if k.stop() {
		k.own.Discard()
	}
}

// Leave stops the keeper once the last work is on disk, and reports whether that left a draft.
func (k *Keeper) Leave() bool {
	k.stop()
	k.own.Release()
	_, err := os.Stat(k.own.Path())
	return err == nil
}

// stop waits for the writer, and reports whether this was the first call.
func (k *Keeper) stop() bool {
	first := !k.closed
	if k.closed = true; first {
		close(k.wake)
	}
	<-k.done
	for _, d := range k.claimed {
		d.Release()
	}
	return first
}
