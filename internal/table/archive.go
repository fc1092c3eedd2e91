package table

import (
	"cmp"
	"errors"
	"fmt"

	"farebench/internal/numfmt"
	"farebench/internal/phrase"
	"farebench/internal/table/source"
	"farebench/internal/table/tableerr"
)

// HoldsOtherData reports whether an error from opening a file means that it may be skipped, among the files of a
// folder or an archive. A file that is damaged, or that has data and no header, may be a part of the table.
func HoldsOtherData(err error) bool {
	return errors.Is(err, ErrEmpty) || errors.Is(err, ErrNoHeader) && !errors.Is(err, ErrHeaderless)
}

// readersOfArchive gives the tables in a zip archive, and names its other files in a notice.
func readersOfArchive(in *source.Input, fields []Field, o Options) (readers []*Reader, err error) {
	var used, passed []string
	var firstRefusal error
	var held int64
	for i, name := range in.Members() {
		var found []*Reader
		member, err := in.Member(i, o.Encoding)
		if err == nil {
			found, err = readersOf(member, fields, o)
			held += member.BytesHeld()
		}
		if err == nil && len(found) == 1 && errors.Is(found[0].mismatch, ErrNoHeader) {
			err = found[0].mismatch
		}
		switch {
		case HoldsOtherData(err):
			passed, firstRefusal = append(passed, name), cmp.Or(firstRefusal, err)
		case err != nil:
			return nil, err
		case held > source.MaxBookBytes:
			return nil, fmt.Errorf("%s holds more than %d GB of workbooks or Parquet files. Unpack it, and give the folder.", in.Name, source.MaxBookBytes>>30)
		default:
			readers, used = append(readers, found...), append(used, name)
		}
	}
	switch {
	case len(readers) == 0:
		return nil, firstRefusal
	case len(readers) > 1 && !o.allSheets:
		return nil, tableerr.Ambiguous("%s", severalFiles(in.Name, used))
	case len(passed) > 0:
		readers[0].notice("%s: ignored %s without the required columns: %s.", in.Name, numfmt.Count(len(passed), "file"), phrase.Some(passed, 5))
	}
	return readers, nil
}

func severalFiles(archive string, names []string) string {
	return fmt.Sprintf("%s is a zip archive of several files: %s. Unpack it, and give one of them.", archive, phrase.Some(names, 5))
}
