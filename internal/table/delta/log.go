package delta

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/parquet-go/parquet-go"

	"farebench/internal/table/source"
)

// An action is a line of a commit, or a row of a checkpoint.
type action struct {
	Add     *dataFile `json:"add"    parquet:"add,optional"`
	Remove  *dataFile `json:"remove" parquet:"-"` // a checkpoint adds no file that it removes
	Sidecar *struct {
		Path string `parquet:"path,optional"`
	} `json:"-" parquet:"sidecar,optional"` // a further file of a checkpoint
}

type dataFile struct {
	Path            string            `json:"path"            parquet:"path,optional"`
	PartitionValues map[string]string `json:"partitionValues" parquet:"-"`
	DeletionVector  *deletionVector   `json:"deletionVector"  parquet:"deletionVector,optional"`
}

// A deletionVector marks some rows of a file as deleted.
type deletionVector struct {
	Cardinality int64 `json:"cardinality" parquet:"cardinality,optional"`
}

// logName matches 00000000000000000012.json, and the checkpoints …12.checkpoint.parquet and …12.checkpoint.PART.PARTS.parquet.
var logName = regexp.MustCompile(`^([0-9]{20})\.(?:json|(checkpoint)(?:\.[0-9]{10}\.([0-9]{10}))?\.parquet)$`)

// logFiles lists the files that give the current version: the latest whole checkpoint, if any, and each commit after it.
func logFiles(root string) (names []string, err error) {
	entries, err := os.ReadDir(filepath.Join(root, logFolder)) // sorted by name, and so by version
	if err != nil {
		return nil, source.ReadError(root, err)
	}
	commits, parts := map[int]string{}, map[string][]string{}
	next, latest := 0, 0
	for _, entry := range entries {
		found := logName.FindStringSubmatch(entry.Name())
		if found == nil {
			continue
		}
		version, _ := strconv.Atoi(found[1])
		if latest = max(latest, version); found[2] == "" {
			commits[version] = entry.Name()
			continue
		}
		key := found[1] + found[3]
		parts[key] = append(parts[key], entry.Name())
		if count, _ := strconv.Atoi(found[3]); len(parts[key]) == max(count, 1) {
			names, next = parts[key], version+1
		}
	}
	for ; next <= latest; next++ {
		if commits[next] == "" {
			return nil, fmt.Errorf("%s: the Delta log lacks version %d, so its current files are not known. %s", root, next, remedy)
		}
		names = append(names, commits[next])
	}
	return names, nil
}

// readLog gives the current files of a table, by their paths within it.
func readLog(root string) (map[string]bool, error) {
	names, err := logFiles(root)
	if err != nil {
		return nil, err
	}
	files := map[string]*dataFile{}
	for _, name := range names {
		logFile := filepath.Join(root, logFolder, name)
		actions, err := readActions(logFile)
		if err != nil {
			return nil, source.ReadError(logFile, err)
		}
		for _, a := range actions { // before any is added, since a commit may remove a file and add it again
			if a.Remove != nil {
				delete(files, a.Remove.name())
			}
		}
		for _, a := range actions {
			if a.Sidecar != nil {
				return nil, fmt.Errorf("%s is a Delta table with a version 2 checkpoint, which is not read. %s", root, remedy)
			}
			if a.Add != nil {
				files[a.Add.name()] = a.Add
			}
		}
	}
	current := map[string]bool{}
	for name, f := range files {
		switch current[name] = true; {
		case f.DeletionVector != nil && f.DeletionVector.Cardinality > 0:
			return nil, fmt.Errorf("%s is a Delta table with deletion vectors, which mark single rows as deleted and are not read. %s", root, remedy)
		case strings.Count(name, "=") < len(f.PartitionValues):
			return nil, fmt.Errorf("%s is a Delta table whose partition columns are only in its log, and not in the names of its folders. %s", root, remedy)
		}
	}
	return current, nil
}

func (f *dataFile) name() string {
	if plain, err := url.PathUnescape(f.Path); err == nil {
		return path.Clean(plain)
	}
	return f.Path
}

func readActions(name string) (actions []action, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the Parquet library panics on some damaged files
			err = fmt.Errorf("%v", cause)
		}
	}()
	if filepath.Ext(name) == ".parquet" {
		return parquet.ReadFile[action](name)
	}
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read from
	for decoder := json.NewDecoder(file); ; {
		var a action
		if err := decoder.Decode(&a); errors.Is(err, io.EOF) {
			return actions, nil
		} else if err != nil {
			return nil, err
		}
		actions = append(actions, a)
	}
}
