package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"farebench/internal/numfmt"
	"farebench/xlsx"
)

func newExportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export [FILE...] [--set NAME=VALUE]... -o BOOK.xlsx",
		Short: "Write scenarios as an Excel workbook with live formulas",
		Long: `Write scenarios as an Excel workbook that goes on working without Farebench.

A FILE is a model, bookings to fit on the spot, a fare ladder, saved scenarios or an
exported workbook. With no model and no bookings, the sample serves.

In Excel, the bidprice, the costs, the adjustments, the own price and the fares can be
changed, and the prices follow. The workbook opens here again with those edits.`,
		Example: `  workbench export --set market=AAA-BBB --set bidprice=60 -o tight.xlsx
  workbench export demo/sample.model demo/ladder.csv --set market=AAA-CCC -o leisure.xlsx
  workbench price leisure.xlsx`,
	}
	state, out := addStateFlags(cmd), addOutputFlag(cmd, "write the `BOOK.xlsx`")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if err := checkDestination(*out, paths); err != nil {
			return err
		}
		if !strings.EqualFold(filepath.Ext(*out), ".xlsx") {
			return wrongCallf("-o %s: Excel opens a workbook only when its name ends in .xlsx. For CSV, use: workbench price --format csv", *out)
		}
		opened, err := state.open(paths)
		if err != nil {
			return err
		}
		book := opened.Book
		var unpriced []string
		for i := range book.Len() {
			if err := book.Result(i).Err; err != nil {
				unpriced = append(unpriced, fmt.Sprintf("%s has no price: %v", book.Name(i), err))
			}
		}
		if len(unpriced) == book.Len() {
			return fmt.Errorf("there is nothing to export. %s", unpriced[0])
		}
		if err := xlsx.Export(*out, book.Sheet, book.Baseline()); err != nil {
			return err
		}
		notify(cmd, append(unpriced, fmt.Sprintf("Wrote %s to %s.", numfmt.Count(book.Len(), "scenario"), *out))...)
		return nil
	}
	return cmd
}
