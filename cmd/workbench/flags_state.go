package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"farebench/fit/bookings"
	"farebench/internal/workspace"
)

// stateFlags are the flags of every command that opens FILEs as scenarios.
type stateFlags struct {
	*fitFlags
	set pairs
	// queries names a table that shares --column and --sheet with the FILEs.
	queries string
	// forFlights and asDecided are those of workspace.Options.
	forFlights, asDecided bool
}

// addStateFlags adds --set, and the flags for bookings and ladders.
func addStateFlags(cmd *cobra.Command) *stateFlags {
	f := new(stateFlags)
	cmd.Flags().Var(&f.set, "set", "set an input of the baseline, as bidprice=60 or alpha1=8%; repeatable")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("set", completeInputs))
	f.fitFlags = addFitFlags(cmd)
	f.reading.elsewhere = func(role string) bool { return f.queries != "" || isLadderRole(role) }
	return f
}

// forFiles gives the options to open FILEs with.
func (f *fitFlags) forFiles() (workspace.Options, error) {
	options, err := f.options()
	o := workspace.Options{Fit: options, Ladder: f.reading.ladderOptions(), Today: f.today}
	for _, p := range f.reading.columns {
		if isScheduleRole(p.name) {
			o.ScheduleColumns = append(o.ScheduleColumns, bookings.Column{Role: p.name, Header: p.value})
		}
	}
	return o, err
}

// open opens the files, applies --set, and prints the notices.
func (f *stateFlags) open(paths []string) (*workspace.State, error) {
	o, err := f.forFiles()
	if err != nil {
		return nil, err
	}
	o.Queries, o.ForFlights, o.AsDecided = f.queries, f.forFlights, f.asDecided
	files, err := workspace.Sort(paths, o)
	if err != nil {
		return nil, err
	}
	if schedules := files.Of(workspace.Schedule); len(schedules) > 0 && !f.takesFlights() {
		return nil, fmt.Errorf("%s is a schedule of flights. To price its rows, use workbench departures, or: workbench price MODEL --queries %[1]s", schedules[0])
	}
	if !files.Fits() {
		f.noticeUnusedSettings()
	}
	progress := newProgressLine(f.cmd)
	state, err := files.Open(f.cmd.Context(), progress.fit)
	if progress.clear(); err != nil {
		return nil, err
	}
	if err := state.LoadLadders(); err != nil {
		return nil, err
	}
	if len(paths) == 0 && len(f.set) == 0 && f.forFlights {
		if err := state.UseSampleScenarios(); err != nil {
			return nil, err
		}
	}
	if len(state.Recent) > 0 && !f.takesFlights() {
		notify(f.cmd, state.Recent[0]+" is not used, since there is a model. To price its rows, name it with --queries.")
	}
	notify(f.cmd, state.Notices...)
	return state, f.apply(state.Book)
}

func (f *stateFlags) takesFlights() bool { return f.cmd.Flags().Lookup("today") != nil }

func (f *stateFlags) noticeUnusedSettings() {
	f.cmd.Flags().Visit(func(flag *pflag.Flag) {
		shapesFit := headingOf(flag) == fittingHeading || slices.Contains([]string{"covariate", "factor", "cases", "country", "series"}, flag.Name)
		if shapesFit && flag.Name != "jobs" {
			notify(f.cmd, "--"+flag.Name+" has no effect, since no bookings are fitted here.")
		}
	})
}

// completeInputs offers the inputs of the model on the command line, then the choices of the one that is named.
func completeInputs(cmd *cobra.Command, paths []string, typed string) (offers []string, _ cobra.ShellCompDirective) {
	models := slices.DeleteFunc(slices.Clone(paths), func(path string) bool { return !workspace.HoldsModel(path) })
	state, err := workspace.Open(cmd.Context(), models, workspace.Options{}, nil)
	if err != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	book := state.Book
	name, _, named := strings.Cut(typed, "=")
	if in, err := book.Input(name); named && err == nil {
		for _, choice := range in.Choices {
			offers = append(offers, name+"="+choice)
		}
		return offers, cobra.ShellCompDirectiveNoFileComp
	}
	for _, in := range book.Inputs() {
		offers = append(offers, cobra.CompletionWithDesc(in.Name+"=", in.Help))
	}
	return offers, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}
