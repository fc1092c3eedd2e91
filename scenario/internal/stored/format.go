// Package stored is the scenario file: its JSON, its checksum and versions, and saving without losing another's work.
package stored

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"regexp"
	"strconv"
	"strings"
	"time"

	"farebench/pricing"
	"farebench/scenario/internal/link"
)

// formatVersion is the version of the file that docs/scenarios.md describes.
const formatVersion = 2

// These types are used for the file only, so that a change to package scenario cannot change the format.
type (
	// A File is the whole JSON document.
	File struct {
		Version   int            `json:"farebench_scenarios"`
		Checksum  string         `json:"checksum,omitempty"`
		Model     link.ModelLink `json:"model"`
		Baseline  string         `json:"baseline"`
		Scenarios []Scenario     `json:"scenarios"`
		Table     Table          `json:"table,omitzero"`
		Ladders   []Ladder       `json:"ladders,omitempty"`
		Decisions Decisions      `json:"decisions,omitzero"`
		// Home is set in a draft only: the file that the unsaved work belongs to.
		Home *Home `json:"unsaved_work_on,omitempty"`
	}
	// A Scenario is one column of the sheet.
	Scenario struct {
		Name  string            `json:"name"`
		Note  string            `json:"note,omitempty"`
		Cells map[string]string `json:"inputs,omitempty"`
		Scope string            `json:"limited_to,omitempty"`
		Model string            `json:"model,omitempty"`
		// Flight holds the market, dates and time that were left to the model, for when the model changes.
		Flight  map[string]string `json:"typical_flight,omitempty"`
		Ladders []Ladder          `json:"ladders,omitempty"`
	}
	// A Table is the current data table.
	Table struct {
		Output string `json:"result"`
		X      Axis   `json:"x"`
		Y      Axis   `json:"y,omitzero"`
	}
	// An Axis is one input of a Table.
	Axis struct {
		Input  string `json:"input"`
		Values string `json:"values,omitempty"`
		Steps  int    `json:"steps,omitempty"`
	}
	// A Ladder is one market's fares, in one season.
	Ladder struct {
		Market string    `json:"market,omitempty"`
		From   time.Time `json:"travel_from,omitzero"`
		Fares  []Fare    `json:"fares,omitempty"`
	}
	// A Fare is one class of a Ladder.
	Fare struct {
		Class           string   `json:"class"`
		Fare            float64  `json:"fare"`
		Revenue         *float64 `json:"revenue,omitempty"`
		AdvancePurchase int      `json:"advance_purchase,omitempty"`
	}
)

var (
	byteOrderMark = []byte("\ufeff")
	markPattern   = regexp.MustCompile(`^\s*\{\s*"farebench_scenarios"\s*:\s*(\d*)`)
	sealPattern   = regexp.MustCompile(`"checksum":"[^"]*",`)
)

// IsFile reports whether a file that starts with these bytes holds saved scenarios. It needs the first 64.
func IsFile(start []byte) bool { return markPattern.Match(bytes.TrimPrefix(start, byteOrderMark)) }

// Marshal gives the file's bytes, with the current version and a checksum.
func Marshal(f File) ([]byte, error) {
	f.Version, f.Checksum = formatVersion, ""
	unsealed, err := marshal(f)
	if err != nil {
		return nil, err
	}
	f.Checksum = checksum(unsealed)
	return marshal(f)
}

func marshal(stored File) ([]byte, error) {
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

// Unmarshal reads and checks a file's bytes. Its errors are written to follow the name of the file.
func Unmarshal(data []byte) (stored File, err error) {
	data = bytes.TrimPrefix(data, byteOrderMark)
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
		return stored, fmt.Errorf("is damaged at line %d: it was altered after it was saved. Correct that line, or open an earlier version.", line(syntax.Offset))
	case errors.As(err, &mistyped):
		return stored, fmt.Errorf("is damaged at line %d: a %s is out of place. Inputs go in quotation marks, and fares do not.", line(mistyped.Offset), mistyped.Value)
	case err != nil || stored.Checksum != "" && stored.Checksum != checksum(data):
		return stored, errors.New(`was altered after it was saved. Open an earlier version or, if the change was meant, delete its "checksum" line.`)
	}
	// With no checksum, a misspelt key would otherwise silently drop what it holds.
	strict := json.NewDecoder(bytes.NewReader(data))
	strict.DisallowUnknownFields()
	if err = strict.Decode(new(File)); err != nil && stored.Checksum == "" {
		return stored, fmt.Errorf("was altered after it was saved, and has an %s. Correct its spelling.", strings.TrimPrefix(err.Error(), "json: "))
	}
	return stored, nil
}

// FromLadders gives ladders as they are stored.
func FromLadders(ladders pricing.Ladders) (stored []Ladder) {
	for _, l := range ladders {
		ladder := Ladder{Market: l.Market, From: l.From}
		for _, f := range l.Ladder {
			fare := Fare{Class: f.Class, Fare: f.Price, AdvancePurchase: f.AdvancePurchase}
			if f.HasRevenue {
				fare.Revenue = &f.Revenue
			}
			ladder.Fares = append(ladder.Fares, fare)
		}
		stored = append(stored, ladder)
	}
	return stored
}

// ToLadders is the reverse of FromLadders.
func ToLadders(stored []Ladder) (ladders pricing.Ladders) {
	for _, l := range stored {
		ladder := pricing.MarketLadder{Market: l.Market, From: l.From}
		for _, f := range l.Fares {
			fare := pricing.Fare{Class: f.Class, Price: f.Fare, AdvancePurchase: f.AdvancePurchase}
			if f.Revenue != nil {
				fare.Revenue, fare.HasRevenue = *f.Revenue, true
			}
			ladder.Ladder = append(ladder.Ladder, fare)
		}
		ladders = append(ladders, ladder)
	}
	return ladders
}
