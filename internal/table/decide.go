package table

import (
	"fmt"
	"slices"
)

func (s *stream) undecided() bool {
	return slices.ContainsFunc(s.states, func(state fieldState) bool { return state.open() })
}

// decide settles the formats that their own columns leave open: by the file's other columns, by what makes sense,
// or by convention.
func (s *stream) decide() error {
	for field := range s.states {
		state, kind := &s.states[field], s.fields[field].Kind
		if !state.open() {
			continue
		}
		format, reason := s.byNeighbours(field)
		if format < 0 && kind == Date {
			format, reason = s.bySense()
		}
		if format < 0 {
			format, reason = state.byConvention(kind, s.delimiter)
		}
		if format < 0 {
			return ambiguous("%s: %s", s.Place(state.doubt.row, field), state.ambiguity(kind.family()))
		}
		state.possible = 1 << format
		if reason != "" {
			s.notice("%s: column %s was %s", s.Name(), quote(s.Header(field)), state.decision(kind.family(), format, reason))
		}
	}
	return nil
}

// byNeighbours gives the format that the cells of like columns prove, if they agree, and else -1.
func (s *stream) byNeighbours(field int) (format int, reason string) {
	format = -1
	for other, state := range s.states {
		proven := state.possible.single() && slices.ContainsFunc(state.against[:], func(w witness) bool { return w.row > 0 })
		if !proven || s.fields[other].Kind.family() != s.fields[field].Kind.family() || !s.states[field].possible.has(state.possible.first()) {
			continue
		}
		if format >= 0 && format != state.possible.first() {
			return -1, ""
		}
		format, reason = state.possible.first(), fmt.Sprintf("column %s is written so", quote(s.Header(other)))
	}
	return format, reason
}

// bySense gives the order of day and month under which Check rejects far fewer rows, and else -1.
func (s *stream) bySense() (format int, reason string) {
	if s.Check == nil {
		return -1, ""
	}
	var rejected [2]int
	for order := range rejected {
		for _, b := range s.held {
			trial := Block{columns: slices.Clone(b.columns), base: b.base, rows: b.rows}
			for field, c := range b.columns {
				if c == nil || c.spec.Kind == Label {
					continue
				}
				format := s.states[field].possible.first()
				if c.spec.Kind == Date && s.states[field].open() {
					format = order
				}
				trial.columns[field] = c.supposing(format)
			}
			if trial.Len() > 0 {
				s.Check(&trial)
			}
			rejected[order] += len(trial.faults)
		}
	}
	for order, count := range rejected {
		if other := rejected[1-order]; other > 4*count+1 {
			return order, "the other order makes nonsense of the rows"
		}
	}
	return -1, ""
}

// noticeAssumptions tells of the readings that nothing in the file could confirm.
func (s *stream) noticeAssumptions() {
	var legacy, serial bool
	for field, state := range s.states {
		if w := state.legacy; w.row > 0 && !legacy && s.fields[field].Kind == Label {
			text, _ := clean(w.text)
			s.notices = append(s.notices, legacyNotice(s.Place(w.row, field), text))
			legacy = true
		}
		if state.dash.row > 0 && (len(s.units) == 0 || state.dash.row > s.units[len(s.units)-1].row+1) {
			s.notice("%s: a dash in this column was read as 0.", s.Place(state.dash.row, field))
		}
		w := state.sample
		number, bare := bareNumber(w.text)
		if fitting, _ := w.reading.fits(1); bare && number < 1e7 && fitting != 0 && !serial &&
			s.fields[field].Kind == Date && s.delimiter != 0 && s.options.Dates != serials1904 {
			s.notice("%s: %s was read as the Excel date %s. If its workbook counted from 1904, use --dates 1904.",
				s.Place(w.row, field), quote(w.text), dateFormats.show(w.reading[0]))
			serial = true
		}
	}
}

func legacyNotice(place, text string) string {
	return fmt.Sprintf("%s: the text is not UTF-8, and was read as Windows-1252, which gives %s. If that is wrong, use --encoding.",
		place, quote(text))
}
