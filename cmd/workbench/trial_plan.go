package main

import (
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"farebench/cmd/workbench/internal/trialdata"
	"farebench/internal/atomicfile"
	"farebench/internal/output"
	"farebench/pricing/trial"
	"farebench/xlsx"
)

const checkerboardKey = "x is influenced: priced the new way. o is control: priced as usual."

func newTrialPlanCommand() *cobra.Command {
	var (
		start    time.Time
		weeks    int
		opposite []string
		oneWay   bool
	)
	cmd := &cobra.Command{
		Use:   "plan ROUTE...",
		Short: "Lay out the checkerboard of influenced and control departures",
		Long: `Plan lays out a trial in whole ISO weeks. Name each route once, as AAA-BBB; BBB-AAA is its inbound
direction. The table shows the checkerboard. CSV and JSON list one row per market and departure date.
Save the plan with -o, as CSV or a workbook: trial evaluate reads either.`,
		Example: `  workbench trial plan AAA-BBB AAA-CCC --start 2026-06-01 --weeks 4 -o plan.xlsx

  # Table 3 of Meyer et al. (2024)
  workbench trial plan OD1 OD2 OD3 OD4 --opposite OD3 --start 2016-05-30 --weeks 4`,
		Args: needFiles(1, "the routes to try, such as AAA-BBB"),
	}
	flags := cmd.Flags()
	flags.Var((*dateValue)(&start), "start", "the Monday of the first departures, as 2026-06-01 (required)")
	flags.IntVar(&weeks, "weeks", 4, "run for `N` weeks of departures; an even number uses them all")
	flags.StringSliceVar(&opposite, "opposite", nil, "swap influenced and control days on these `ROUTES`")
	flags.BoolVar(&oneWay, "one-way", false, "plan each name as it stands, with no inbound direction")
	format, path := addFormatFlag(cmd), addOutputFlag(cmd, "also save the plan as `FILE`: a workbook if it ends in .xlsx, else CSV")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if start.IsZero() {
			return usageErrorf("give the Monday of the first departures with --start, such as --start 2026-06-01.")
		}
		routes, err := routesOf(args, opposite, oneWay)
		if err != nil {
			return err
		}
		plan, err := trial.Checkerboard(routes, start, weeks)
		if err != nil {
			return usageErrorf("%v", err)
		}
		if weeks%2 == 1 {
			notify(cmd, "The last week has no second week to be compared with, so evaluate will leave it out. Give an even number of weeks.")
		}
		if err := savePlan(*path, plan); err != nil {
			return err
		}
		if *format != output.Table {
			return printColumns(cmd.OutOrStdout(), *format, trialdata.List(plan))
		}
		if err := printColumns(cmd.OutOrStdout(), *format, trialdata.Checkerboard(plan)); err != nil {
			return err
		}
		return printSummary(cmd, *format, checkerboardKey)
	}
	return cmd
}

// routesOf also splits names at commas. It skips a name that is the inbound direction of an earlier route.
func routesOf(args, opposite []string, oneWay bool) (routes []trial.Route, err error) {
	find := func(name string) int {
		return slices.IndexFunc(routes, func(r trial.Route) bool {
			return strings.EqualFold(r.Name, name) || r.Inbound != "" && strings.EqualFold(r.Inbound, name)
		})
	}
	for name := range strings.SplitSeq(strings.Join(args, ","), ",") {
		if name = strings.TrimSpace(name); name == "" || find(name) >= 0 {
			continue
		}
		route := trial.NewRoute(name)
		if oneWay {
			route.Outbound, route.Inbound = name, ""
		}
		routes = append(routes, route)
	}
	for _, name := range opposite {
		i := find(strings.TrimSpace(name))
		if i < 0 {
			return nil, usageErrorf("--opposite %q is not one of the routes. Name it among them too.", name)
		}
		routes[i].Opposite = true
	}
	return routes, nil
}

func savePlan(path string, plan trial.Plan) error {
	if path == "" {
		return nil
	}
	if err := checkReportDestination(path, nil); err != nil {
		return err
	}
	if isWorkbookName(path) {
		return xlsx.SaveTables(path,
			xlsx.Table{Name: "Checkerboard", Title: "Field trial", Columns: trialdata.Checkerboard(plan), Highlight: "x",
				Notes: []string{checkerboardKey, "This sheet is a picture of the plan. Make any change on the Departures sheet."}},
			xlsx.Table{Name: "Departures", Title: "Field trial, day by day", Columns: trialdata.List(plan), Highlight: "influenced",
				Notes: []string{"This is the sheet that is read to evaluate the trial. Delete a row to leave its day out."}})
	}
	return atomicfile.Write(path, func(w io.Writer) error { return printColumns(w, output.CSV, trialdata.List(plan)) })
}

func isWorkbookName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

// printColumns prints the text columns of a workbook's table.
func printColumns(out io.Writer, format output.Format, columns []xlsx.Column) error {
	headers, cells := make([]output.Column, len(columns)), make([]output.Cell, len(columns))
	for i, c := range columns {
		headers[i].Name = c.Header
	}
	w := output.NewWriter(out, format, headers...)
	for row := range columns[0].Text {
		for i, c := range columns {
			cells[i] = output.Text(c.Text[row])
		}
		w.Row(cells...)
	}
	return w.Close()
}
