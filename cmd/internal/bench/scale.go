//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"farebench/fit/model"
)

const studySegments = 112

func (b *bench) scale() error {
	const fewSegments = studySegments / 10
	study, err := b.market("od8", 1, studySegments)
	if err != nil {
		return err
	}
	whole, err := b.fitAll(studySegments, study.model(), study.bookings())
	if err != nil {
		return err
	}
	b.under("11 million rows, one file: time", whole.seconds, 25, "s")
	b.under("11 million rows, one file: memory", whole.megabytes, 1500, "MB")

	few, err := b.market("od8", 1, fewSegments)
	if err != nil {
		return err
	}
	tenth, err := b.typical("fit", few.bookings(), "-o", few.model())
	if err != nil {
		return err
	}
	growth := 10 * (whole.seconds / studySegments) / (tenth.seconds / fewSegments)
	b.report("ten times the rows", fmt.Sprintf("%.1f times the time", growth), "at most 12 times", growth <= 12)
	return b.manyFiles(study)
}

// manyFiles checks that memory follows the largest file: four times the files must not need much more.
func (b *bench) manyFiles(study market) error {
	files, err := splitByMarket(study.bookings(), b.path("by-market"))
	if err != nil {
		return err
	}
	quarter, err := b.fitAll(studySegments/4, b.path("quarter.model"), files[:len(files)/4]...)
	if err != nil {
		return err
	}
	all, err := b.fitAll(studySegments, b.path("all.model"), b.path("by-market"))
	if err != nil {
		return err
	}
	b.report("a file for each market: memory",
		fmt.Sprintf("%.0f MB for %d files, %.0f MB for %d", all.megabytes, len(files), quarter.megabytes, len(files)/4),
		"at most 1.5 times", all.megabytes <= 1.5*quarter.megabytes)
	b.note("a file for each market: time", fmt.Sprintf("%.4g s", all.seconds))
	return os.RemoveAll(b.path("by-market"))
}

// fitAll times a fit, which counts only if it fitted every segment.
func (b *bench) fitAll(segments int, path string, args ...string) (usage, error) {
	u, err := b.run(b.workbench, append([]string{"fit", "-o", path}, args...)...)
	if err != nil {
		return u, err
	}
	listing := b.path("segments.csv")
	if _, err := b.runInto(listing, b.workbench, "inspect", path, "--table", "segments", "--format", "csv"); err != nil {
		return u, err
	}
	fitted, err := countFilled(listing, "profit_margin")
	if err == nil && fitted != segments {
		err = fmt.Errorf("%d of %d segments were fitted:\n%s", fitted, segments, u.stderr)
	}
	return u, err
}

func (b *bench) queries() error {
	const million = 1_000_000
	study, err := b.market("od8", 1, studySegments)
	if err != nil {
		return err
	}
	if _, err := model.Open(study.model()); err != nil {
		if _, err := b.fitAll(studySegments, study.model(), study.bookings()); err != nil {
			return err
		}
	}
	if err := repeatRows(study.file("queries.csv"), b.path("million.csv"), million); err != nil {
		return err
	}
	u, err := b.typical("price", study.model(), "--queries", b.path("million.csv"), "--format", "csv")
	if err != nil {
		return err
	}
	priced, err := countFilled(b.path("stdout"), "optimal_price")
	if err != nil {
		return err
	}
	b.under("CSV to CSV, over 112 segments", u.seconds, 5, "s")
	b.report("rows with a price", fmt.Sprint(priced), "all", priced == million)
	b.note("peak memory", fmt.Sprintf("%.0f MB", u.megabytes))
	return nil
}

// splitByMarket copies a file whose rows start with their market, in runs, to one file for each.
func splitByMarket(source, folder string) (paths []string, err error) {
	if err := os.Mkdir(folder, 0o777); err != nil {
		return nil, err
	}
	var (
		current []byte
		out     *csvFile
	)
	err = eachRow(source, func(header, row []byte) (err error) {
		if name, _, _ := bytes.Cut(row, []byte(",")); !bytes.Equal(name, current) {
			if out != nil {
				if err := out.close(); err != nil {
					return err
				}
			}
			current, paths = bytes.Clone(name), append(paths, filepath.Join(folder, string(name)+".csv"))
			if out, err = createCSV(paths[len(paths)-1], header); err != nil {
				return err
			}
		}
		out.add(row)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return paths, out.close()
}

// repeatRows copies a file's rows over and over, up to a count.
func repeatRows(source, path string, count int) error {
	var out *csvFile
	for count > 0 {
		err := eachRow(source, func(header, row []byte) (err error) {
			if out == nil {
				out, err = createCSV(path, header)
			}
			if err == nil && count > 0 {
				out.add(row)
				count--
			}
			return err
		})
		if err != nil {
			return err
		}
	}
	return out.close()
}
