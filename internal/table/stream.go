package table

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/xuri/excelize/v2"

	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
	"farebench/internal/table/source/text"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

// maxHeldRows is the number of rows held back while a format is undecided. After that, decide is tried.
const maxHeldRows = 250_000

// Read passes the table's rows to use, block by block and in order, while later blocks are parsed on other cores.
// No row is passed on before the formats of its cells are settled, or after a bad row that is not to be skipped.
// A table with a header and no rows is not an error.
func (r *Reader) Read(ctx context.Context, use func(*Block) error) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	ahead := min(runtime.GOMAXPROCS(0), 8)
	s := &stream{Reader: r, use: use, rows: r.layout.Row + 1, spare: make(chan *Block, 2*ahead+2)}
	s.unitsLeft = maxUnitRows
	parsed := make(chan chan *Block, ahead)
	go s.feed(ctx, parsed)
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case next, more := <-parsed:
			if err := ctx.Err(); err != nil {
				return err
			}
			if !more {
				return s.finish()
			}
			if err := s.take(<-next); err != nil {
				return err
			}
		}
	}
}

// A stream is the state of one Read.
type stream struct {
	*Reader
	use    func(*Block) error
	spare  chan *Block
	rows   int      // of the file, so far
	held   []*Block // waiting for a format
	perDay float64  // units of the days to departure in a day; 0 until a value shows it
	report
}

// feed starts the parsing of each block, and queues where it will arrive.
func (s *stream) feed(ctx context.Context, parsed chan<- chan *Block) {
	defer close(parsed)
	for {
		b := s.newBlock()
		var err error
		if b.chunk, err = s.layout.source.Next(b.chunk, s.indexes); errors.Is(err, io.EOF) {
			return
		}
		b.done = s.layout.source.BytesDone()
		arrival := make(chan *Block, 1)
		select {
		case parsed <- arrival:
		case <-ctx.Done():
			return
		}
		if err != nil {
			b.span, b.err = -1, err
			arrival <- b
			return
		}
		go func() {
			b.parse(&s.plan)
			arrival <- b
		}()
	}
}

func (s *stream) newBlock() *Block {
	select {
	case b := <-s.spare:
		return b
	default:
	}
	b := &Block{columns: make([]*values.Column, len(s.fields))}
	for field := range s.fields {
		if s.Has(field) {
			b.columns[field] = values.NewColumn(s.fields[field].Spec(), s.options.formats(), s.layout.epoch)
			b.columns[field].Divisor = s.divisors[field]
		}
	}
	return b
}

func (s *stream) take(b *Block) error {
	switch {
	case b.err != nil && b.span < 0 && !errors.Is(b.err, text.ErrLongLine):
		return b.err
	case b.err != nil:
		return fmt.Errorf("%s: %w", s.Place(s.rows+max(b.span, 0)+1, -1), b.err)
	case s.rows+b.span > source.MaxRows:
		return fmt.Errorf("%s has more than %d million rows, the limit. Split it by market.", s.Name(), source.MaxRows/1_000_000)
	}
	b.base, s.rows = s.rows, s.rows+b.span
	for field, c := range b.columns {
		if c == nil {
			continue
		}
		if err := s.mergeEvidence(field, c, b.base); err != nil {
			return err
		}
	}
	s.held = append(s.held, b)
	if s.undecided() && !s.decideAfterWaiting(b) {
		b.chunk = nil // a held block needs only its values
		return nil
	}
	return s.release()
}

// decideAfterWaiting tries to decide after every maxHeldRows rows. If that fails, a later cell may still settle it.
func (s *stream) decideAfterWaiting(latest *Block) bool {
	waited := s.rows - s.held[0].base
	return waited/maxHeldRows > (waited-latest.span)/maxHeldRows && s.decide() == nil
}

// mergeEvidence adds a block's evidence on a field, and gives its labels their codes in the whole table.
func (s *stream) mergeEvidence(field int, c *values.Column, base int) error {
	state := &s.states[field]
	state.Merge(&c.Evidence, base)
	if row, problem := state.SuspectYearFirst(); row > 0 {
		return tableerr.Ambiguous("%s: %s", s.Place(row, field), problem)
	}
	switch other := state.Currencies[1]; {
	case celltext.NotWestern(c.NotUTF8.Text):
		return fmt.Errorf("%s: %s", s.Place(base+c.NotUTF8.Row, field), celltext.UnknownEncoding)
	case state.Possible == 0:
		return fmt.Errorf("%s: %s", s.Place(state.LastRuledOut().Row, field), state.DescribeConflict(c.Spec.Kind.Family(), rowName))
	case other.Row > 0:
		return fmt.Errorf("%s: this amount is in %s, but that of row %d is in %s. Convert the column to one currency, "+
			"or give each currency its own file.", s.Place(other.Row, field), other.Text, state.Currencies[0].Row, state.Currencies[0].Text)
	case c.Spec.Kind == Label:
		state.recode(c)
	case s.fields[field].Role == "days_to_departure":
		s.convertToDays(field, c.Values)
	}
	return nil
}

// convertToDays converts days that were stored as a duration, as pandas stores one date less another.
func (s *stream) convertToDays(field int, durations []float64) {
	if s.perDay == 0 {
		unit, known := values.DetectDurationUnit(durations)
		if !known {
			return
		}
		if s.perDay = unit.PerDay; s.perDay > 1 {
			s.notice("%s: column %s holds durations in %s, and was read as days.", s.Name(), celltext.Quote(s.Header(field)), unit.Name)
		}
	}
	if s.perDay > 1 {
		for row := range durations {
			durations[row] /= s.perDay
		}
	}
}

func rowName(row int) string { return fmt.Sprintf("row %d", row) }

// recode gives codes only to the labels of rows that were kept.
func (s *fieldState) recode(c *values.Column) {
	if s.codes == nil {
		s.codes = map[string]int32{}
	}
	local, global := int32(-1), int32(0)
	for row, code := range c.Codes {
		if code != local {
			var known bool
			if global, known = s.codes[c.Labels[code]]; !known {
				global = int32(len(s.levels))
				s.codes[c.Labels[code]], s.levels = global, append(s.levels, c.Labels[code])
			}
			local = code
		}
		c.Codes[row] = global
	}
}

// release passes on the blocks that were held.
func (s *stream) release() error {
	for i, b := range s.held {
		for field, c := range b.columns {
			if c != nil && c.Spec.Kind != Label {
				c.ApplyFormat(s.states[field].Possible.First())
				c.Rescale()
			}
		}
		s.countNonData(b)
		if from := len(b.faults); s.Check != nil && b.Len() > 0 {
			s.Check(b)
			b.dropRejected(from)
			s.noticeSum(b)
		}
		s.countFaults(b.base, b.faults)
		if !s.options.SkipBadRows && s.badRows >= shownFaults {
			return s.badRowsError(false)
		}
		if b.Len() > 0 && (s.options.SkipBadRows || s.badRows == 0) {
			if err := s.use(b); err != nil {
				return err
			}
		}
		select {
		case s.spare <- b:
		default:
		}
		s.held[i] = nil
	}
	s.held = s.held[:0]
	return nil
}

func (s *stream) finish() error {
	if err := s.decide(); err != nil {
		return err
	}
	if err := s.release(); err != nil {
		return err
	}
	if s.badRows > 0 && !s.options.SkipBadRows {
		return s.badRowsError(true)
	}
	s.noticeReport()
	if s.rows == excelize.TotalRows {
		s.notice("%s has exactly as many rows as an Excel sheet can hold, so rows may have been lost. If so, export straight to CSV.", s.Name())
	}
	s.noticeAssumptions()
	return nil
}
