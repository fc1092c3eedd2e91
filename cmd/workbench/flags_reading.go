package main

import (
	"strings"

	"github.com/spf13/cobra"

	"farebench/fit/bookings"
)

// readingFlags are the flags of every command that reads bookings.
type readingFlags struct {
	cmd     *cobra.Command
	columns []string
	asked   bookings.Options
}

func addReadingFlags(cmd *cobra.Command) *readingFlags {
	f := &readingFlags{cmd: cmd}
	flags := cmd.Flags()
	flags.StringArrayVar(&f.columns, "column", nil, "say which header plays a role, as `ROLE=HEADER`; repeatable")
	flags.StringArrayVar(&f.asked.Covariates, "covariate", nil, "let demand and sensitivity depend on the numeric column `NAME`; repeatable")
	flags.StringArrayVar(&f.asked.Factors, "factor", nil, "let demand depend on the labels in column `NAME`; repeatable")
	return f
}

// optionsFrom takes what the flags leave unsaid from the way that a model's own bookings were read.
func (f *readingFlags) optionsFrom(earlier bookings.Options) (bookings.Options, error) {
	given, o := f.cmd.Flags().Changed, earlier
	override(&o.Columns, nil, given("column"))
	for _, pair := range f.columns {
		role, header, _ := strings.Cut(pair, "=")
		if role == "" || header == "" {
			return o, wrongCallf("--column %q is not ROLE=HEADER. Write it as --column price=Tarif.", pair)
		}
		o.Columns = append(o.Columns, bookings.Column{Role: strings.TrimSpace(role), Header: header})
	}
	override(&o.Covariates, f.asked.Covariates, given("covariate"))
	override(&o.Factors, f.asked.Factors, given("factor"))
	return o, nil
}
