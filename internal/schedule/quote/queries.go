package quote

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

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
	scenarios := []int{sheet.Baseline()}
	columns := []output.Column{{Name: "row"}}
	if o.AllScenarios {
		scenarios, columns = scenarios[:0], append(columns, output.Column{Name: "scenario"})
		for i := range sheet.Len() {
			scenarios = append(scenarios, i)
		}
	}
	l := newLayout(sheet, func(input string) bool {
		return reader.gives(input) || slices.ContainsFunc(scenarios, func(i int) bool { return sheet.Cell(i, input).Entry != "" })
	}, o.AllResults)
	results := l.columns("")[1:]
	w, outcome := output.NewWriter(o.Out, o.Format, slices.Concat(columns, keptColumns(file.Keep, slices.Concat(columns, results)), results)...), newOutcome(sheet)
	w.FitWidth(output.TerminalWidth(o.Out))
	outcome.notice(l.notices()...)

	// The reader takes an idle worker, gives it rows, and queues it in busy. So the output keeps the order of the rows.
	workers := runtime.GOMAXPROCS(0) + 2
	idle, busy := make(chan *worker, workers), make(chan *worker, workers)
	for range workers {
		idle <- &worker{
			sheet: sheet, file: reader.Name(), queries: reader.newQueries(sheet, o.AllScenarios),
			maker: l.newRowMaker(), batch: w.NewBatch(), done: make(chan *Outcome, 1),
		}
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
	if sheet.Len() > 1 && !o.AllScenarios {
		outcome.notice(fmt.Sprintf("Only the baseline scenario, %s, was priced. To price each row under every scenario, add --all-scenarios.", sheet.Name(sheet.Baseline())))
	}
	if outcome.priced+outcome.failed == 0 {
		outcome.notice(reader.Name() + " has no rows under its header.")
	}
	return outcome, w.Close()
}

// keptColumns heads the user's own columns. A header that the table has already gets a prefix.
func keptColumns(headers []string, taken []output.Column) (columns []output.Column) {
	for _, name := range headers {
		for slices.ContainsFunc(slices.Concat(taken, columns), func(c output.Column) bool { return strings.EqualFold(c.Name, name) }) {
			name = "file_" + name
		}
		columns = append(columns, output.Column{Name: name})
	}
	return columns
}

// A worker prices one run of queries at a time.
type worker struct {
	run
	sheet   *scenario.Sheet
	file    string
	queries []namedQuery
	query   *scenario.Query // the one in hand
	result  scenario.Result
	maker   *rowMaker
	cells   []output.Cell
	batch   *output.Batch
	done    chan *Outcome
}

// A namedQuery asks about one scenario. It has no name when the table has no column for that.
type namedQuery struct {
	*scenario.Query
	name string
}

func (r *queryReader) newQueries(sheet *scenario.Sheet, allScenarios bool) (queries []namedQuery) {
	if !allScenarios {
		return []namedQuery{{Query: sheet.NewQuery(sheet.Baseline())}}
	}
	for i := range sheet.Len() {
		q := sheet.NewFlightQuery(i)
		// A flight query starts with no seats left, strength or own price. The scenario's serve for rows that give none.
		for _, in := range r.inputs {
			from := i
			if sheet.Cell(i, in.Name).Formula {
				from = sheet.Baseline()
			}
			if cell := sheet.Cell(from, in.Name); !cell.Typical && slices.Contains([]string{scenario.SeatsLeft, scenario.Strength, scenario.OwnPrice}, in.Name) {
				_ = q.Set(in, cell.Value) // the sheet has accepted it
			}
		}
		queries = append(queries, namedQuery{q, sheet.Name(i)})
	}
	return queries
}

func (c *worker) price() {
	outcome := newOutcome(c.sheet)
	priced := func(f *scenario.Field) scenario.Value { return f.Of(&c.result) }
	for i, row := range c.rows {
		for _, q := range c.queries {
			c.query = q.Query
			if err := c.ask(i, outcome); err != nil {
				outcome.fail(func() string { return fmt.Sprintf("%s, row %d", c.file, row) }, err)
				c.print(i, q.name, c.unpriced(i, err))
			} else {
				outcome.count(&c.result)
				c.print(i, q.name, priced)
			}
		}
	}
	c.done <- outcome
}

func (c *worker) print(i int, scenarioName string, value func(*scenario.Field) scenario.Value) {
	cells := c.maker.row(output.Count(c.rows[i]), value)
	if scenarioName != "" || len(c.kept) > 0 {
		if c.cells = append(c.cells[:0], cells[0]); scenarioName != "" {
			c.cells = append(c.cells, output.Text(scenarioName))
		}
		for _, column := range c.kept {
			c.cells = append(c.cells, keptCell(column[i]))
		}
		c.cells = append(c.cells, cells[1:]...)
		cells = c.cells
	}
	c.batch.Row(cells...)
}

// keptCell keeps text as it is, leading zeros included. A negative number must be a number, or CSV would guard its sign.
func keptCell(text string) output.Cell {
	if x, err := strconv.ParseFloat(text, 64); err == nil && x < 0 && !math.IsInf(x, 0) {
		return output.Number(x)
	}
	return output.Text(text)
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
