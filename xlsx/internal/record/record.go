// Package record is the hidden sheet that stores what a workbook held when it was exported. Comparing the other sheets
// with it shows what was edited.
package record

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// formatVersion is the version of the workbook that docs/workbook.md describes.
const formatVersion = 2

// The sheets that import reads.
const (
	SheetName       = "Farebench record"
	ScenariosSheet  = "Scenarios"
	DeparturesSheet = "Departures"
)

// The labels by which import finds rows on the Scenarios sheet. They are part of the file format.
const (
	NoteLabel     = "Note"
	NumberLabel   = "Exported as number"
	BaselineLabel = "Baseline's name"
	// These rows' formulas point at a scenario's block of the Ladder sheet. Format 1 lacks the last.
	ClassLabel   = "Ladder: first class"
	FareLabel    = "Ladder 1: fare"
	RevenueLabel = "Ladder 1: net revenue"
	AdvanceLabel = "Ladder 1: advance purchase"
)

// A Record is what a workbook held when it was exported.
type Record struct {
	File    []byte   `json:"scenario_file"`
	Labels  []string `json:"labels"` // column A of the Scenarios sheet
	Inputs  []Input  `json:"inputs"`
	Columns []Column `json:"columns"`
	// FollowedFare is the Shape of a Ladder cell that shows the baseline's.
	FollowedFare string `json:"followed_fare,omitempty"`
	// Marks has, for each sheet, a Mark of every cell.
	Marks map[string][]uint32 `json:"marks"`
	// Departures has a RowMark for each row of that sheet, which is too long to read cell by cell.
	Departures *RowMarks `json:"departures,omitempty"`
	// Workings are the hidden sheets, which import does not read.
	Workings []string `json:"workings,omitempty"`
}

// An Input is a row of the Scenarios sheet that can be typed into.
type Input struct {
	Name    string   `json:"name"`
	Label   string   `json:"label"`
	Unit    string   `json:"unit"`
	Min     float64  `json:"min"`
	Max     float64  `json:"max"`
	Choices []string `json:"choices,omitempty"`
	// Optional inputs have no typical value, so an empty cell means none.
	Optional bool `json:"optional,omitempty"`
}

var unitNames = map[scenario.Unit]string{
	scenario.Money: "money", scenario.Share: "share", scenario.Adjustment: "adjustment", scenario.Quantity: "quantity",
	scenario.Count: "count", scenario.Date: "date", scenario.Clock: "clock", scenario.Label: "label",
}

// NewInput keeps enough of an input to check an entry without the model.
func NewInput(in *scenario.Input, label string) Input {
	optional := in.Name == scenario.OwnPrice || in.Name == scenario.SeatsLeft
	return Input{in.Name, label, unitNames[in.Unit], in.Min, in.Max, in.Choices, optional}
}

// Declared is the input again, for reading and writing its entries.
func (in Input) Declared() *scenario.Input {
	declared := &scenario.Input{Field: scenario.Field{Name: in.Name, Label: in.Label}, Min: in.Min, Max: in.Max, Choices: in.Choices}
	for unit, name := range unitNames {
		if name == in.Unit {
			declared.Unit = unit
		}
	}
	return declared
}

// A Column is one scenario as it was written.
type Column struct {
	Cells  []Content `json:"cells"` // in the order of Inputs
	Market string    `json:"market,omitempty"`
	Fares  []Fare    `json:"fares,omitempty"`
	// FollowsFares is set when its block of the Ladder sheet pointed at the baseline's.
	FollowsFares bool `json:"follows_fares,omitempty"`
}

// A Fare is one class of a scenario's ladder.
type Fare struct {
	Class           string  `json:"class"`
	Price           float64 `json:"fare"`
	Revenue         float64 `json:"revenue,omitempty"`
	HasRevenue      bool    `json:"has_revenue,omitempty"`
	AdvancePurchase int     `json:"advance_purchase,omitempty"`
}

// Sheet writes the record as compressed text with a checksum, which a spreadsheet program will not reformat.
func (r *Record) Sheet() (*sheet.Sheet, error) {
	const charactersPerCell = 8000
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(packer).Encode(r), packer.Close()); err != nil {
		return nil, err
	}
	s := &sheet.Sheet{Name: SheetName, Hidden: true}
	s.Append(sheet.Text("Format"), sheet.Number(formatVersion))
	s.Append(sheet.Text("Farebench needs this sheet to open the workbook again. Leave it as it is."))
	for piece := range slices.Chunk([]byte(base64.StdEncoding.EncodeToString(packed.Bytes())), charactersPerCell) {
		s.Append(sheet.Text(string(piece)))
	}
	return s, nil
}

// Read reads the rows of the hidden sheet. Its error messages are written to follow the name of the file.
func Read(rows [][]string) (*Record, error) {
	const mostUnpacked = 256 << 20
	damaged := fmt.Errorf("cannot be opened: its hidden sheet %q was altered or deleted. Use an earlier copy, or export it again.", SheetName)
	if len(rows) < 3 || len(rows[0]) < 2 {
		return nil, damaged
	}
	if version, _ := strconv.Atoi(rows[0][1]); version > formatVersion {
		return nil, fmt.Errorf("is a workbook of format %d, from a newer Farebench; this one reads up to format %d. Upgrade Farebench to open it.", version, formatVersion)
	}
	text := strings.Join(slices.Concat(rows[2:]...), "")
	unpacker, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(text)))
	if err != nil {
		return nil, damaged
	}
	r := new(Record)
	data, err := io.ReadAll(io.LimitReader(unpacker, mostUnpacked))
	if err != nil || json.Unmarshal(data, r) != nil || slices.ContainsFunc(r.Columns, func(c Column) bool { return len(c.Cells) != len(r.Inputs) }) {
		return nil, damaged
	}
	return r, nil
}
