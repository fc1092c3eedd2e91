package scenario

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"regexp"
	"strconv"
	"strings"

	"farebench/pricing"
)

// formatVersion is the version of the file that docs/scenarios.md describes.
const formatVersion = 1

// A File is saved scenarios, and the way to the model that they were made with.
type File struct {
	Contents
	Model ModelLink

	path      string // that the model's path is relative to, and that messages name
	home      home   // where a book opened from it saves to
	recovered bool
}

// The stored types spell the file out, so that renaming a Go field cannot change it.
type (
	storedFile struct {
		Version   int              `json:"farebench_scenarios"`
		Checksum  string           `json:"checksum,omitempty"`
		Model     ModelLink        `json:"model"`
		Baseline  string           `json:"baseline"`
		Scenarios []storedScenario `json:"scenarios"`
		Table     TableSpec        `json:"table,omitzero"`
		Ladders   []storedLadder   `json:"ladders,omitempty"`
		Home      *storedHome      `json:"unsaved_work_on,omitempty"`
	}
	storedScenario struct {
		Name    string            `json:"name"`
		Note    string            `json:"note,omitempty"`
		Cells   map[string]string `json:"inputs,omitempty"`
		Ladders []storedLadder    `json:"ladders,omitempty"`
	}
	storedLadder struct {
		Market string       `json:"market,omitempty"`
		Fares  []storedFare `json:"fares,omitempty"`
	}
	storedFare struct {
		Class   string   `json:"class"`
		Fare    float64  `json:"fare"`
		Revenue *float64 `json:"revenue,omitempty"`
	}
	storedHome struct {
		Path   string `json:"path"`
		Digest string `json:"digest"`
	}
)

var (
	byteOrderMark = []byte("\ufeff")
	markPattern   = regexp.MustCompile(`^\s*\{\s*"farebench_scenarios"\s*:\s*(\d*)`)
	sealPattern   = regexp.MustCompile(`"checksum":"[^"]*",`)
)

// IsFile reports whether a file that starts with these bytes holds saved scenarios. It needs the first 64.
func IsFile(start []byte) bool { return markPattern.Match(bytes.TrimPrefix(start, byteOrderMark)) }

// Encode gives the bytes of a scenario file, to be kept in the file at path. The model's path is relative to that,
// where it can be.
func (s *Sheet) Encode(path string) ([]byte, error) { return s.file(path).encode() }

func (s *Sheet) file(path string) *File {
	return &File{Contents: s.contents, Model: s.link(path), path: path}
}

func (f *File) encode() ([]byte, error) {
	contents := f.clone()
	if err := contents.tidy(); err != nil {
		return nil, err
	}
	stored := storedFile{
		Version: formatVersion, Model: f.Model, Baseline: contents.Scenarios[f.Baseline].Name,
		Table: f.Table, Ladders: storeLadders(contents.Ladders),
	}
	for _, s := range contents.Scenarios {
		stored.Scenarios = append(stored.Scenarios, storedScenario{s.Name, s.Note, s.Cells, storeLadders(s.Ladders)})
	}
	if f.recovered {
		stored.Home = &storedHome{f.home.path, f.home.digest}
	}
	unsealed, err := marshal(stored)
	if err != nil {
		return nil, err
	}
	stored.Checksum = checksum(unsealed)
	return marshal(stored)
}

func marshal(stored storedFile) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(stored)
	return text.Bytes(), err
}

// checksum covers valid JSON but for its layout and the checksum itself, so other line ends do no harm.
func checksum(data []byte) string {
	var compact bytes.Buffer
	_ = json.Compact(&compact, data) // both callers have valid JSON
	return fmt.Sprintf("crc32:%08x", crc32.ChecksumIEEE(sealPattern.ReplaceAll(compact.Bytes(), nil)))
}

// Read reads a scenario file. A book opened from it saves back to it.
func Read(path string) (*File, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be read: %w. Check the name and the folder.", path, errors.Unwrap(err))
	}
	f, err := Decode(path, data)
	if err == nil && !f.recovered {
		f.home = home{absolute(path), digest(data)}
	}
	return f, err
}

// Decode reads the bytes of a scenario file that were kept in the file at path, which may be of another kind.
func Decode(path string, data []byte) (*File, error) {
	stored, err := unmarshal(bytes.TrimPrefix(data, byteOrderMark))
	if err != nil {
		return nil, fmt.Errorf("%s %w", path, err)
	}
	f := &File{Contents: Contents{Table: stored.Table, Ladders: loadLadders(stored.Ladders)}, Model: stored.Model, path: path}
	for _, s := range stored.Scenarios {
		f.Scenarios = append(f.Scenarios, Scenario{s.Name, s.Note, s.Cells, loadLadders(s.Ladders)})
	}
	if stored.Baseline != "" {
		f.Baseline = nameIndex(f.Scenarios, stored.Baseline)
	}
	if stored.Home != nil {
		f.home, f.recovered = home{stored.Home.Path, stored.Home.Digest}, true
	}
	if err := f.tidy(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return f, nil
}

// unmarshal's errors read on from the name of the file.
func unmarshal(data []byte) (stored storedFile, err error) {
	mark := markPattern.FindSubmatch(data)
	if mark == nil {
		return stored, errors.New("is not a Farebench scenario file. Save one from the workbench.")
	}
	if version, _ := strconv.Atoi(string(mark[1])); version > formatVersion {
		return stored, fmt.Errorf("holds scenarios of format %d, from a newer Farebench; this one reads up to format %d. Upgrade Farebench to open it.", version, formatVersion)
	}
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	line := func(offset int64) int { return 1 + bytes.Count(data[:offset], []byte("\n")) }
	switch err = json.Unmarshal(data, &stored); {
	case errors.As(err, &syntax) && syntax.Offset >= int64(len(data)):
		return stored, errors.New("is damaged: it was cut short. Copy it again, or open an earlier version.")
	case errors.As(err, &syntax):
		return stored, fmt.Errorf("is damaged at line %d: it was altered after it was saved. Mend that line, or open an earlier version.", line(syntax.Offset))
	case errors.As(err, &mistyped):
		return stored, fmt.Errorf("is damaged at line %d: a %s is out of place. Inputs go in quotation marks, and fares do not.", line(mistyped.Offset), mistyped.Value)
	case err != nil || stored.Checksum != "" && stored.Checksum != checksum(data):
		return stored, errors.New(`was altered after it was saved. Open an earlier version or, if the change was meant, delete its "checksum" line.`)
	}
	// With no checksum, a misspelt key would otherwise drop what it holds without a word.
	strict := json.NewDecoder(bytes.NewReader(data))
	strict.DisallowUnknownFields()
	if err = strict.Decode(new(storedFile)); err != nil && stored.Checksum == "" {
		return stored, fmt.Errorf("was altered after it was saved, and has an %s. Mend its spelling.", strings.TrimPrefix(err.Error(), "json: "))
	}
	return stored, nil
}

func storeLadders(ladders pricing.Ladders) (stored []storedLadder) {
	for _, l := range ladders {
		ladder := storedLadder{Market: l.Market}
		for _, f := range l.Ladder {
			fare := storedFare{Class: f.Class, Fare: f.Price}
			if f.HasRevenue {
				fare.Revenue = &f.Revenue
			}
			ladder.Fares = append(ladder.Fares, fare)
		}
		stored = append(stored, ladder)
	}
	return stored
}

func loadLadders(stored []storedLadder) (ladders pricing.Ladders) {
	for _, l := range stored {
		ladder := pricing.MarketLadder{Market: l.Market}
		for _, f := range l.Fares {
			fare := pricing.Fare{Class: f.Class, Price: f.Fare}
			if f.Revenue != nil {
				fare.Revenue, fare.HasRevenue = *f.Revenue, true
			}
			ladder.Ladder = append(ladder.Ladder, fare)
		}
		ladders = append(ladders, ladder)
	}
	return ladders
}
