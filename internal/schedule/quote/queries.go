package quote

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"farebench/internal/output"
	"farebench/internal/table"
	"farebench/scenario"
)

// Queries prints a row for each of a file's, in order. What a row leaves out comes from the sheet's baseline.
// It holds only a few thousand rows at a time, and prices them on every core.
func Queries(ctx context.Context, sheet *scenario.Sheet, file File, o Options) (*Outcome, error) {
	reader, err := file.open(sheet)
	if err != nil {
		return nil, err
	}
	defer reader.Close() //nolint:errcheck // only read from
	l := newLayout(sheet, func(input string) bool {
		return reader.gives(input) || sheet.Cell(sheet.Baseline(), input).Entry != ""
	}, o.AllResults)
	w, outcome := o.newWriter(l, "row"), newOutcome(sheet)
	outcome.notice(l.notices()...)

	// Workers go round: from idle to the reader, which gives them rows, then to busy in the order of those rows.
	workers := runtime.GOMAXPROCS(0) + 2
	idle, busy := make(chan *worker, workers), make(chan *worker, workers)
	for range workers {
		idle <- newWorker(sheet, reader.Name(), l, w.NewBatch())
	}
	printing, stop := context.WithCancel(ctx)
	defer stop()
	var printer errgroup.Group
	printer.Go(func() error {
		defer stop()
		for c := range busy {
			outcome.add(<-c.done)
			if err := w.WriteBatch(c.batch); err != nil {
				return err
			}
			idle <- c
		}
		return nil
	})
	err = reader.Read(printing, func(b *table.Block) error {
		select {
		case c := <-idle:
			reader.copyBlock(b, &c.run)
			go c.price()
			busy <- c
			return nil
		case <-printing.Done():
			return printing.Err()
		}
	})
	close(busy)
	if err = cmp.Or(printer.Wait(), err); err != nil {
		return nil, err
	}
	outcome.notices = slices.Concat(reader.Notices(), reader.notices, outcome.notices)
	if sheet.Len() > 1 {
		outcome.notice(fmt.Sprintf("The queries start from the baseline scenario, %s.", sheet.Name(sheet.Baseline())))
	}
	if outcome.priced+outcome.failed == 0 {
		outcome.notice(reader.Name() + " has no rows under its header.")
	}
	return outcome, w.Close()
}

// A worker prices one run of queries at a time.
type worker struct {
	run
	sheet  *scenario.Sheet
	file   string
	query  *scenario.Query
	result scenario.Result
	maker  *rowMaker
	batch  *output.Batch
	done   chan *Outcome
}

func newWorker(sheet *scenario.Sheet, file string, l layout, batch *output.Batch) *worker {
	return &worker{
		sheet: sheet, file: file, query: sheet.NewQuery(sheet.Baseline()),
		maker: l.newRowMaker(), batch: batch, done: make(chan *Outcome, 1),
	}
}

func (c *worker) price() {
	outcome := newOutcome(c.sheet)
	priced := func(f *scenario.Field) scenario.Value { return f.Of(&c.result) }
	for i, row := range c.rows {
		err := c.ask(i, outcome)
		if err == nil {
			outcome.count(&c.result)
			c.batch.Row(c.maker.row(output.Count(row), priced)...)
			continue
		}
		outcome.fail(func() string { return fmt.Sprintf("%s, row %d", c.file, row) }, err)
		c.batch.Row(c.maker.row(output.Count(row), c.unpriced(i, err))...)
	}
	c.done <- outcome
}

func (c *worker) ask(i int, outcome *Outcome) error {
	for n := range c.columns {
		in, v := c.columns[n].input, c.columns[n].value(i)
		if err := c.query.Set(in, v); err != nil {
			return err
		}
		if in.Unit == scenario.Adjustment && v.Number >= 1 {
			outcome.notice("The column " + in.Name + " has values of 100% or more. A plain 5 is 500%: for 5%, write 5% or 0.05.")
		}
	}
	c.sheet.Price(c.query, &c.result)
	return c.result.Err
}

// unpriced gives a row's cells as the file had them, and the reason for its having no price.
func (c *worker) unpriced(i int, reason error) func(*scenario.Field) scenario.Value {
	return func(f *scenario.Field) scenario.Value {
		if f.Name == scenario.Warnings {
			return scenario.Text(reason.Error())
		}
		for n := range c.columns {
			if c.columns[n].input.Name == f.Name {
				return c.columns[n].value(i)
			}
		}
		return scenario.Value{}
	}
}
