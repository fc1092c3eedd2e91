package scenario

import (
	"slices"
	"time"

	"farebench/scenario/internal/drafts"
)

// A Recovery keeps a draft of one workbench's unsaved work on disk, for the next start to offer back if this one never
// closes. Its methods are for one goroutine.
type Recovery struct {
	keeper *drafts.Keeper
	kept   *Sheet
}

// A Draft is work that a workbench left unsaved. Open its File to take it back, then Keep the book, then Discard it.
type Draft struct {
	File *File
	Time time.Time // of the last change
	// Path is the scenario file that the work was on. It is empty when the work was never saved.
	Path string

	draft *drafts.Draft
}

// StartRecovery begins to keep drafts in a folder. With none given, that is $FAREBENCH_STATE or else farebench in the
// user's cache folder.
func StartRecovery(folder string) (*Recovery, error) {
	keeper, err := drafts.Start(folder)
	if err != nil {
		return nil, err
	}
	return &Recovery{keeper: keeper}, nil
}

// Keep notes the book's present state. Call it after every key: it returns at once, and writes in the background.
// A book with nothing unsaved has no draft. It returns why an earlier draft could not be written, once.
func (r *Recovery) Keep(b *Book) error {
	earlier := r.keeper.TakeError() // before the new write starts, which may fail at once
	var work drafts.Work
	var sheet *Sheet
	if home := b.home; b.Unsaved() {
		sheet = b.Sheet
		work = func(path string) ([]byte, error) { return sheet.encode(path, &home) }
	}
	if sheet != r.kept {
		r.kept = sheet
		r.keeper.Keep(work)
	}
	return earlier
}

// Abandoned lists the drafts of workbenches that ended without closing, the latest first. They are this workbench's
// until it closes, so that two starting at once do not both offer them. A draft that is not discarded is offered again
// at the next start.
func (r *Recovery) Abandoned() []*Draft {
	var found []*Draft
	for _, d := range r.keeper.Abandoned() {
		if file, err := Read(d.Path()); err == nil {
			found = append(found, &Draft{File: file, Time: d.Changed, Path: file.home.Path, draft: d})
		} else {
			d.Release() // it may be a newer Farebench's, so it stays
		}
	}
	slices.SortFunc(found, func(a, b *Draft) int { return b.Time.Compare(a.Time) })
	return found
}

// Discard deletes the draft. At worst one that cannot be deleted is offered again, so it reports no error.
func (d *Draft) Discard() { d.draft.Discard() }

// Close ends a run that the analyst ended: the work is saved or given up, so the draft is deleted.
func (r *Recovery) Close() { r.keeper.Close() }

// Leave ends a run that was cut off, by a hang-up or a crash. It waits until the last state kept is on disk, and leaves
// it for the next start. It reports whether there is a draft.
func (r *Recovery) Leave() bool { return r.keeper.Leave() }
