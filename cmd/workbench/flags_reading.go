package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"farebench/fit/bookings"
	"farebench/internal/table"
	"farebench/internal/workspace"
	"farebench/xlsx"
)

// readingFlags are the flags of every command that reads tables.
type readingFlags struct {
	cmd                        *cobra.Command
	columns, countries, series pairs
	asked                      bookings.Options
	carrier, cabin             string // of a fare sheet
	// elsewhere, when set, says which roles of --column may belong to a table other than bookings.
	elsewhere func(role string) bool
}

func addReadingFlags(cmd *cobra.Command) *readingFlags {
	f := &readingFlags{cmd: cmd}
	flags, o := cmd.Flags(), &f.asked
	defer groupNewFlags(cmd, readingHeading)()
	flags.Var(&f.columns, "column", "say which header has a role, as `ROLE=HEADER`, or ROLE= for none; repeatable")
	flags.StringSliceVar(&o.Covariates, "covariate", nil, "let demand and sensitivity depend on the numeric column `NAME`; repeatable, or a,b")
	flags.StringSliceVar(&o.Factors, "factor", nil, "let demand depend on the labels in column `NAME`; repeatable, or a,b")
	flags.StringVar(&o.Cases, "cases", "", "join daily case counts from an Our World in Data `FILE`")
	flags.Var(&f.countries, "country", "say where an airport or a market is, as `PLACE=COUNTRY`; repeatable")
	flags.Var(&f.series, "series", "join a dated series, such as fuel, as the covariate `NAME=FILE`; repeatable")
	flags.StringVar(&o.Sheet, "sheet", "", "read the workbook's sheet `NAME`")
	addChoiceFlag(cmd, &o.Decimal, "decimal", "the decimal mark, where a file is ambiguous", "point", "comma")
	addChoiceFlag(cmd, &o.Dates, "dates", "day, month or year first, or serial numbers from 1904", "dmy", "mdy", "ymd", "1904")
	addChoiceFlag(cmd, &o.Times, "times", "how plain numbers give times of day", "hours", "hhmm", "h.mm", "fraction")
	flags.StringVar(&o.Encoding, "encoding", "", "the text encoding's `NAME`, such as windows-1251")
	flags.BoolVar(&o.SkipBadRows, "skip-bad-rows", false, "leave out rows with a bad cell, and count them")
	flags.StringVar(&f.carrier, "carrier", "", "read only the fares of the carrier `CODE` from a fare sheet")
	flags.StringVar(&f.cabin, "cabin", "", "read only the fares of the cabin `NAME` from a fare sheet")
	return f
}

// optionsFrom gives the reading options of a model's own bookings, with the flags that were set applied over them.
func (f *readingFlags) optionsFrom(earlier bookings.Options) (bookings.Options, error) {
	o := f.asked
	if f.cmd.Flags().Changed("cases") {
		earlier.Cases = "" // so that an empty --cases drops it
	}
	for _, p := range f.countries {
		o.Countries = append(o.Countries, bookings.Country{Place: p.name, Country: p.value})
	}
	for _, p := range f.series {
		o.Series = append(o.Series, bookings.Series{Name: p.name, Path: p.value})
	}
	for _, p := range f.columns {
		with := o
		with.Columns = append(slices.Clip(o.Columns), bookings.Column{Role: p.name, Header: p.value})
		override(&o, with, with.Check() == nil || f.elsewhere == nil || !f.elsewhere(p.name))
	}
	o = workspace.Inherit(o, earlier)
	if err := o.Check(); err != nil {
		return o, usageError{err}
	}
	return o, nil
}

// files are the inputs that flags name.
func (f *readingFlags) files() []string {
	files := []string{f.asked.Cases}
	for _, p := range f.series {
		files = append(files, p.value)
	}
	return files
}

// tableOptions are for a table that is neither bookings nor a ladder.
func (f *readingFlags) tableOptions() table.Options {
	a := f.asked
	o := table.Options{Decimal: a.Decimal, Dates: a.Dates, Times: a.Times, Encoding: a.Encoding, Sheet: a.Sheet, SkipBadRows: a.SkipBadRows}
	for _, p := range f.columns {
		o.Columns = append(o.Columns, table.Column{Role: p.name, Header: p.value})
	}
	return o
}

// The roles that only a ladder has, and those that it shares with bookings.
var (
	ladderRoles = []string{"class", "fare", "advance_purchase", "trip", "cabin", "carrier", "travel_from", "travel_to"}
	sharedRoles = []string{"market", "origin", "destination", "revenue", "currency"}
)

func (f *readingFlags) ladderOptions() xlsx.LadderOptions {
	o := xlsx.LadderOptions{
		Sheet: f.asked.Sheet, Decimal: f.asked.Decimal, Dates: f.asked.Dates, Encoding: f.asked.Encoding,
		Carrier: f.carrier, Cabin: f.cabin, Columns: map[string]string{},
	}
	for _, p := range f.columns {
		if role := strings.ToLower(p.name); isLadderRole(role) || slices.Contains(sharedRoles, role) {
			o.Columns[role] = p.value
		}
	}
	return o
}

func isLadderRole(role string) bool { return slices.Contains(ladderRoles, strings.ToLower(role)) }
