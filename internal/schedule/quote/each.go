package quote

import (
	"context"
	"fmt"
	"slices"

	"farebench/internal/table"
	"farebench/scenario"
)

// Each prices a file's rows from scenario i, in order, and hands each result to visit. The result holds only for that
// call. A row with no price is handed over as an error that names it.
func Each(ctx context.Context, sheet *scenario.Sheet, i int, file File, visit func(*scenario.Result, error)) (notices []string, err error) {
	reader, err := file.open(sheet)
	if err != nil {
		return nil, err
	}
	defer reader.Close() //nolint:errcheck // only read from
	c, outcome := &worker{sheet: sheet, query: sheet.NewQuery(i)}, newOutcome(sheet)
	err = reader.Read(ctx, func(b *table.Block) error {
		reader.copyBlock(b, &c.run)
		for k, row := range c.rows {
			if err := c.ask(k, outcome); err != nil {
				visit(nil, fmt.Errorf("%s, row %d: %w", reader.Name(), row, err))
			} else {
				visit(&c.result, nil)
			}
		}
		return nil
	})
	return slices.Concat(reader.Notices(), reader.notices, outcome.notices), err
}
