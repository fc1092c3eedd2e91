package table

import (
	"fmt"
	"slices"

	"farebench/internal/table/celltext"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

func (s *stream) undecided() bool {
	return slices.ContainsFunc(s.states, func(state fieldState) bool { return state.Undecided() })
}

// decide chooses a format for each column whose own cells are ambiguous: by the file's other columns, by Check,
// or by convention.
func (s *stream) decide() error {
	for field := range s.states {
		state, kind := &s.states[field], s.fields[field].Kind
		if !state.Undecided() {
			continue
		}
		format, reason := s.byOtherColumns(field)
		if format < 0 && kind == Date {
			format, reason = s.byRowCheck()
		}
		if format < 0 {
			format, reason = state.ByConvention(kind, s.delimiter)
		}
		if format < 0 {
			return tableerr.Ambiguous("%s: %s", s.Place(state.Ambiguous.Row, field), state.DescribeAmbiguity(kind.Family()))
		}
		state.Possible = 1 << format
		if reason != "" {
			s.notice("%s: column %s was %s", s.Name(), celltext.Quote(s.Header(field)), state.DescribeDecision(kind.Family(), format, reason))
		}
	}
	return nil
}

// byOtherColumns gives the format that the cells of columns of the same kind prove, if they agree, and else -1.
func (s *stream) byOtherColumns(field int) (format int, reason string) {
	format = -1
	for other, state := range s.states {
		proven := state.Possible.Single() && slices.ContainsFunc(state.RuledOutBy[:], func(w values.Example) bool { return w.Row > 0 })
		if !proven || s.fields[other].Kind.Family() != s.fields[field].Kind.Family() || !s.states[field].Possible.Has(state.Possible.First()) {
			continue
		}
		if format >= 0 && format != state.Possible.First() {
			return -1, ""
		}
		format, reason = state.Possible.First(), fmt.Sprintf("column %s is written that way", celltext.Quote(s.Header(other)))
	}
	return format, reason
}

// byRowCheck gives the order of day and month under which Check rejects far fewer rows, and else -1.
func (s *stream) byRowCheck() (format int, reason string) {
	if s.Check == nil {
		return -1, ""
	}
	var rejected [2]int
	for order := range rejected {
		for _, b := range s.held {
			trial := Block{columns: slices.Clone(b.columns), base: b.base, rows: b.rows}
			for field, c := range b.columns {
				if c == nil || c.Spec.Kind == Label {
					continue
				}
				format := s.states[field].Possible.First()
				if c.Spec.Kind == Date && s.states[field].Undecided() {
					format = order
				}
				trial.columns[field] = c.WithFormat(format)
			}
			if trial.Len() > 0 {
				s.Check(&trial)
			}
			rejected[order] += len(trial.faults)
		}
	}
	for order, count := range rejected {
		if other := rejected[1-order]; other > 4*count+1 {
			return order, "in the other order, the dates in a row contradict each other"
		}
	}
	return -1, ""
}

// noticeAssumptions reports the interpretations that nothing in the file could confirm.
func (s *stream) noticeAssumptions() {
	var legacy, serial bool
	for field, state := range s.states {
		if w := state.NotUTF8; w.Row > 0 && !legacy && s.fields[field].Kind == Label {
			text, _ := celltext.Clean(w.Text)
			s.notices = append(s.notices, celltext.Windows1252Notice(s.Place(w.Row, field), text))
			legacy = true
		}
		if state.Dash.Row > 0 && (s.units.count == 0 || state.Dash.Row > s.lastUnitRow+1) {
			s.notice("%s: a dash in this column was read as 0.", s.Place(state.Dash.Row, field))
		}
		w := state.FirstText
		number, bare := values.BareNumber(w.Text)
		if fitting, _ := w.Values.Fits(1); bare && number < 1e7 && fitting != 0 && !serial &&
			s.fields[field].Kind == Date && s.delimiter != 0 && s.options.Dates != values.Serials1904 {
			s.notice("%s: %s was read as the Excel date %s. If its workbook counted from 1904, use --dates 1904.",
				s.Place(w.Row, field), celltext.Quote(w.Text), values.DateFormats.Show(w.Values[0]))
			serial = true
		}
	}
}
