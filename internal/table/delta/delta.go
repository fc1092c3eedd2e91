// Package delta tells which files of a Delta Lake table are current. Such a table keeps the files of its earlier
// versions in its folder, so reading every file would count rows twice.
package delta

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const (
	logFolder = "_delta_log"
	remedy    = "Export the table as plain Parquet or CSV files."
)

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// CheckFolder refuses a Delta table that lacks one of its files, and the tables of Iceberg and Hudi, whose logs are not read.
func CheckFolder(folder string) error {
	metadata, _ := os.ReadDir(filepath.Join(folder, "metadata")) // most folders have none
	isIceberg := slices.ContainsFunc(metadata, func(entry os.DirEntry) bool { return strings.Contains(entry.Name(), ".metadata.json") })
	if !isFolder(filepath.Join(folder, logFolder)) {
		if isIceberg || isFolder(filepath.Join(folder, ".hoodie")) {
			return fmt.Errorf("%s is an Iceberg or Hudi table, whose folder also keeps rows that were replaced. %s", folder, remedy)
		}
		return nil
	}
	current, err := readLog(folder)
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(current)) {
		if _, err := os.Stat(filepath.Join(folder, filepath.FromSlash(name))); err != nil {
			return fmt.Errorf("%s: the Delta log lists the file %q, which is not there. Copy the whole table again.", folder, name)
		}
	}
	return nil
}

// Logs reads each table's log once. The zero value is ready to use.
type Logs struct {
	byRoot map[string]map[string]bool
}

// IsCurrent is false only for a Parquet file in a Delta table that the table's current version does not have.
func (l *Logs) IsCurrent(path string) (bool, error) {
	full, err := filepath.Abs(path)
	if err != nil || !strings.EqualFold(filepath.Ext(path), ".parquet") {
		return true, err
	}
	root := filepath.Dir(full)
	for !isFolder(filepath.Join(root, logFolder)) {
		if root == filepath.Dir(root) {
			return true, nil
		}
		root = filepath.Dir(root)
	}
	if l.byRoot == nil {
		l.byRoot = map[string]map[string]bool{}
	}
	if l.byRoot[root] == nil {
		if l.byRoot[root], err = readLog(root); err != nil {
			return false, err
		}
	}
	name, err := filepath.Rel(root, full)
	return l.byRoot[root][filepath.ToSlash(name)], err
}
