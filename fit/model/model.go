// Package model holds a fitted demand model, forecasts from it, and reads and writes its file.
package model

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"sync"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/sensitivity"
)

// A Model is a set of segments. It decodes each when first asked for it, and is safe for concurrent use.
type Model struct {
	Origin Origin
	Inputs Inputs

	name     string // of the file, for messages
	entries  []Entry
	parts    []*storedPart
	byMarket map[string][]int
	busiest  []int // the segments of the market with the most bookings, which a flight with no market gets
	table    *sensitivity.Table
	listed   map[string]*sensitivity.Market // the table's markets, by name
}

// Origin says where a model came from.
type Origin struct {
	Version  string            `json:"version"` // of Farebench
	Sources  []bookings.Source `json:"sources,omitempty"`
	Reading  bookings.Options  `json:"reading"`
	Settings Settings          `json:"settings"`
	// Simulated marks a model of made-up bookings, from which no real price should be set.
	Simulated bool `json:"simulated,omitempty"`
	// Notices are those from reading and splitting the data, as sentences.
	Notices []string `json:"notices,omitempty"`
}

// An Entry is a segment's line in the model's index.
type Entry struct {
	Key              Key       `json:"key"`
	Rows             int       `json:"rows"`
	Flights          int       `json:"flights"`
	Bookings         float64   `json:"bookings"`
	TypicalDeparture time.Time `json:"typical_departure,omitzero"`
	// Failure is why the segment has no fit, with the remedy. It is empty when it has one.
	Failure string `json:"failure,omitempty"`
	// FromTable marks a segment that a table of sensitivities gives alone. It has no bookings and no Report.
	FromTable bool `json:"from_table,omitempty"`
}

func (e *Entry) outranks(other *Entry) bool {
	if fitted := e.Failure == ""; fitted != (other.Failure == "") {
		return fitted
	}
	return e.Bookings > other.Bookings
}

type storedPart struct {
	segment, report packed
	load            func() (*Segment, error)
}

// index prepares a model whose entries and parts are set.
func (m *Model) index() {
	m.byMarket = make(map[string][]int, len(m.Inputs.Markets))
	sold, busiest := map[string]float64{}, m.entries[0].Key.Market
	for i := range m.entries {
		m.parts[i].load = sync.OnceValues(func() (*Segment, error) { return m.decodeSegment(i) })
		market := m.entries[i].Key.Market
		m.byMarket[market] = append(m.byMarket[market], i)
		if m.entries[i].Failure == "" {
			sold[market] += m.entries[i].Bookings
		}
		if sold[market] > sold[busiest] {
			busiest = market
		}
	}
	for _, market := range m.Inputs.Markets {
		if m.byMarket[market] == nil {
			m.byMarket[market] = m.byMarket[""] // fitted together, with the market as a factor
		}
	}
	m.busiest = m.byMarket[busiest]
}

// Entries lists the segments by market and weekday, those that failed included. Treat it as read-only.
func (m *Model) Entries() []Entry { return m.entries }

// Segment returns the segment at an index of Entries, or why it has no fit.
func (m *Model) Segment(index int) (*Segment, error) {
	return m.parts[index].load()
}

// Report returns the evidence behind the segment at an index of Entries, or why it has no fit.
func (m *Model) Report(index int) (*Report, error) {
	if err := m.failure(index); err != nil {
		return nil, err
	}
	if entry := &m.entries[index]; entry.FromTable {
		return nil, fmt.Errorf("%s comes from a table of sensitivities, and has no fit behind it. To get one, fit its bookings with the table beside them.", entry.Key)
	}
	report := new(Report)
	if err := unpack(m.parts[index].report, report); err != nil {
		return nil, damaged(m.name)
	}
	return report, nil
}

func (m *Model) failure(index int) error {
	if entry := &m.entries[index]; entry.Failure != "" {
		return fmt.Errorf("%s has no fit: %s", entry.Key, entry.Failure)
	}
	return nil
}

// Fingerprint is the same for two models when they give the same prices, wherever their files are.
func (m *Model) Fingerprint() string {
	hash := sha256.New()
	for i, part := range m.parts {
		_, _ = fmt.Fprintln(hash, m.entries[i].Key, part.segment.crc, part.segment.size) // a hash takes any write
	}
	if m.table != nil {
		_ = json.NewEncoder(hash).Encode(m.table.Markets) // they hold only finite numbers
	}
	return hex.EncodeToString(hash.Sum(nil)[:12])
}
