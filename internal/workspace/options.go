package workspace

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"
	"time"

	"farebench/fit"
	"farebench/fit/bookings"
	"farebench/internal/table"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx"
)

// Options say how to read and fit whatever the files turn out to be. One --sheet and one list of --column serve all
// the files, and each file takes the part that concerns it.
type Options struct {
	Fit    fit.Options
	Ladder xlsx.LadderOptions
	// Queries is a further table, which the caller reads, and which shares --sheet and --column with the files.
	Queries string
	Custom  Custom

	// Today is the day on which to see the open flights. A fit then uses only the days before it. Left zero, it is the
	// last selling date of the flights' file.
	Today time.Time
	// ForFlights leaves that last selling date out of a fit too.
	ForFlights bool
	// AsDecided takes today from saved decisions, whichever file gives the flights.
	AsDecided bool
	// ScheduleColumns are the entries of --column for roles that bookings do not have.
	ScheduleColumns []bookings.Column

	sheetFound  bool              // some file has the sheet, so the others need not
	otherTables bool              // bookings or queries are named too, so --column may be meant for them
	picked      map[string]choice // by path: the roles that the user picked on screen
	fitted      bookings.Options  // how the model's own bookings were read
}

// Custom lets a Go program that embeds the screen identify and open files its own way. Either function may be nil.
type Custom struct {
	Identify func(path string) (Kind, error)
	Open     func(ctx context.Context, paths []string, progress func(fit.Progress)) (*scenario.Book, []string, error)
}

// Sheet is the sheet to read in a file: the one asked for, unless it belongs to another file.
func (o Options) Sheet(paths ...string) string {
	sheet := cmp.Or(o.Fit.Reading.Sheet, o.Ladder.Sheet)
	if o.sheetFound && !anyHasSheet(paths, sheet) {
		return ""
	}
	return sheet
}

func anyHasSheet(paths []string, sheet string) bool {
	return sheet != "" && slices.ContainsFunc(paths, func(path string) bool { return table.HasSheet(path, sheet) })
}

// fitOptions are for fitting some files of bookings.
func (o Options) fitOptions(paths ...string) fit.Options {
	o.Fit.Reading.Sheet, o.Fit.Reading.Columns = o.Sheet(paths...), o.withPickedColumns(paths)
	return o.Fit
}

// ReadLadders reads a file of fare ladders. A role that --column gives for both ladders and bookings, such as market,
// is left to the bookings or the queries when there are any. But the class goes to whichever has such a header.
func (o Options) ReadLadders(path string) (*xlsx.LadderReading, error) {
	options := o.Ladder
	options.Sheet, options.Columns = o.Sheet(path), maps.Clone(options.Columns)
	if o.otherTables {
		for _, c := range o.Fit.Reading.Columns {
			role := strings.ToLower(c.Role)
			if role != "class" || !hasColumn(path, bookings.Options{Encoding: options.Encoding, Sheet: options.Sheet}, table.Field{Role: c.Header}) {
				delete(options.Columns, role)
			}
		}
	}
	return xlsx.ReadLadders(path, options)
}

// Inherit completes the options for new bookings from the way that a model's own were read. How cells are written, and
// which rows may be skipped, is not inherited.
func Inherit(asked, fitted bookings.Options) bookings.Options {
	asked.CaseCounts, asked.Cases = fitted.CaseCounts, cmp.Or(asked.Cases, fitted.Cases)
	if asked.Covariates == nil {
		asked.Covariates = fitted.Covariates
	}
	if asked.Factors == nil {
		asked.Factors = fitted.Factors
	}
	asked.Ladders = overlay(fitted.Ladders, asked.Ladders, func(l pricing.MarketLadder) string { return l.Market })
	asked.Columns = overlay(fitted.Columns, asked.Columns, func(c bookings.Column) string { return c.Role })
	asked.Countries = overlay(fitted.Countries, asked.Countries, func(c bookings.Country) string { return c.Place })
	asked.Series = overlay(fitted.Series, asked.Series, func(s bookings.Series) string { return s.Name })
	return asked
}

// overlay joins two lists. A later entry replaces the earlier one of its name.
func overlay[T any](earlier, later []T, name func(T) string) []T {
	kept := slices.DeleteFunc(slices.Clone(earlier), func(e T) bool {
		return slices.ContainsFunc(later, func(l T) bool { return strings.EqualFold(name(e), name(l)) })
	})
	return append(kept, later...)
}

// reading is for bookings that may be compared with a model. They inherit its --column, unless they are readable only
// without it.
func (o Options) reading(fitted bookings.Options, paths ...string) bookings.Options {
	asked := o.fitOptions(paths...).Reading
	inherited := Inherit(asked, fitted)
	inherited.CaseCounts = inherited.CaseCounts || asked.CaseCounts
	if len(fitted.Columns) > 0 && isRegular(paths[0]) && !bookings.Recognise(paths[0], inherited) && bookings.Recognise(paths[0], asked) {
		inherited.Columns = asked.Columns
	}
	return inherited
}
