package model

import (
	"bytes"
	"compress/flate"
	"encoding/json"
	"errors"
	"hash/crc32"
	"io"
	"sync"

	"farebench/fit/internal/equation"
)

// packed is one JSON member of the model file, deflated as it is on disk. The zero value is an empty member.
type packed struct {
	deflated           func() (io.Reader, error)
	deflatedSize, size uint64
	crc                uint32
}

// largestMember keeps a damaged size from exhausting memory.
const largestMember = 1 << 30

type segmentFile struct {
	*Segment
	Equation *equation.Equation `json:"equation"`
}

type member interface {
	segmentFile | *segmentFile | *Report | *manifest
}

// A deflater is about a megabyte, far more than a segment.
var deflaters = sync.Pool{New: func() any {
	w, _ := flate.NewWriter(nil, flate.BestSpeed) // fails only on a bad level
	return w
}}

func pack[T member](value T) (packed, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return packed{}, err
	}
	var deflated bytes.Buffer
	w := deflaters.Get().(*flate.Writer)
	defer deflaters.Put(w)
	w.Reset(&deflated)
	_, err = w.Write(text)
	err = errors.Join(err, w.Close())
	open := func() (io.Reader, error) { return bytes.NewReader(deflated.Bytes()), nil }
	return packed{open, uint64(deflated.Len()), uint64(len(text)), crc32.ChecksumIEEE(text)}, err
}

func unpack[T member](p packed, into T) error {
	if p.size == 0 || p.size > largestMember {
		return errors.New("missing, or too large")
	}
	deflated, err := p.deflated()
	if err != nil {
		return err
	}
	text := make([]byte, p.size)
	if _, err := io.ReadFull(flate.NewReader(deflated), text); err != nil {
		return err
	}
	if crc32.ChecksumIEEE(text) != p.crc {
		return errors.New("wrong checksum")
	}
	return json.Unmarshal(text, into)
}

func (m *Model) decodeSegment(index int) (*Segment, error) {
	if err := m.failure(index); err != nil {
		return nil, err
	}
	file := segmentFile{Segment: new(Segment)}
	if err := unpack(m.parts[index].segment, &file); err != nil || file.Equation == nil || !file.Equation.Valid() {
		return nil, damaged(m.name)
	}
	s := file.Segment
	s.Key, s.typicalDeparture, s.equation = m.entries[index].Key, m.entries[index].TypicalDeparture, file.Equation
	if s.Verdict.Grade == "" {
		s.Verdict, s.Notices = notJudged, append(s.Notices, refitNotice)
	}
	m.applyTable(s, m.entries[index].FromTable)
	for _, v := range s.equation.Variables {
		input := 0
		switch v.Kind {
		case equation.Covariate:
			input = m.Inputs.covariate(v.Name)
		case equation.Factor:
			input = m.Inputs.factor(v.Name)
		}
		if input < 0 {
			return nil, damaged(m.name)
		}
		s.inputs = append(s.inputs, input)
	}
	return s, nil
}
