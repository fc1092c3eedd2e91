package bookings

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/phrase"
	"farebench/internal/table"
	"farebench/internal/table/delta"
	"farebench/internal/table/source"
)

const shownFiles = 5

var (
	// markers start the names that Spark, Delta Lake and macOS give to their own files and folders.
	markers = []string{".", "~$", "_SUCCESS", "_committed", "_started", "_metadata", "_common_metadata", "_delta_log", "__MACOSX"}
	// unreadEndings are those of files that may hold data, but are copies or in a format that is not read.
	unreadEndings = []string{".bak", ".tmp", ".json", ".db"}
)

// searchFolder finds the files with bookings in a folder and those in it. Its notices count every other file that may
// hold data. A file that cannot be read is among the files, so that reading it stops with the cause.
func searchFolder(folder string, o Options) (files []file, notices []string, err error) {
	var byName, byContent []string
	err = fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(folder, filepath.FromSlash(name))
		if err != nil {
			return source.ReadError(path, err)
		}
		isMarker := slices.ContainsFunc(markers, func(start string) bool { return strings.HasPrefix(entry.Name(), start) })
		isAside := strings.ContainsAny(entry.Name()[:1], "_~") || slices.Contains(unreadEndings, strings.ToLower(filepath.Ext(name)))
		switch {
		case name != "." && (isMarker || isAside):
			if !isMarker {
				byName = append(byName, name)
			}
			if entry.IsDir() {
				return fs.SkipDir
			}
		case entry.IsDir():
			return delta.CheckFolder(path)
		case !source.IsOtherKind(name):
			if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || table.HoldsOtherData(lookForHeader(path, o)) {
				byContent = append(byContent, name)
			} else {
				files = append(files, file{path: path, size: info.Size()})
			}
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	if len(files) == 0 {
		return nil, nil, fmt.Errorf("the folder %s holds no table with a price and bookings. Give one of its files by name to see what it lacks.", folder)
	}
	if len(byContent) > 0 {
		notices = append(notices, fmt.Sprintf("%s: ignored %s with no price and bookings: %s.",
			folder, numfmt.Count(len(byContent), "file"), phrase.Some(byContent, shownFiles)))
	}
	if len(byName) > 0 {
		notices = append(notices, fmt.Sprintf("%s: ignored %s by name: %s. A name that starts with _ or ~, or ends in %s, is read only when you give it.",
			folder, numfmt.Count(len(byName), "file"), phrase.Some(byName, shownFiles), phrase.List(unreadEndings, "or")))
	}
	return files, notices, nil
}

// dropReplaced leaves out the files of a Delta table that are not in its current version.
func dropReplaced(files []file) (current []file, notices []string, err error) {
	var logs delta.Logs
	var replaced []string
	for _, f := range files {
		switch isCurrent, err := logs.IsCurrent(f.path); {
		case err != nil:
			return nil, nil, err
		case isCurrent:
			current = append(current, f)
		default:
			replaced = append(replaced, f.path)
		}
	}
	if len(replaced) == 0 {
		return current, nil, nil
	}
	if len(current) == 0 {
		return nil, nil, fmt.Errorf("the Delta log has removed %s from its table, and no other file is left. Give a table that has rows.",
			phrase.Some(replaced, shownFiles))
	}
	return current, []string{fmt.Sprintf("Left out %s that the Delta log does not list in the table's current version: %s.",
		numfmt.Count(len(replaced), "file"), phrase.Some(replaced, shownFiles))}, nil
}
