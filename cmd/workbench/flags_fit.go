package main

import (
	"errors"
	"math"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"farebench/fit"
	"farebench/fit/model"
)

const mostPriceKnots = 5

// fitFlags are the flags of every command that estimates a model.
type fitFlags struct {
	cmd      *cobra.Command
	reading  *readingFlags
	settings model.Settings
	jobs     int
	today    time.Time // of --today, where the command has it
}

// addFitFlags adds the model's settings, --jobs and the reading flags.
func addFitFlags(cmd *cobra.Command) *fitFlags {
	f := &fitFlags{cmd: cmd}
	flags, s := cmd.Flags(), &f.settings
	defer groupNewFlags(cmd, fittingHeading)()
	flags.StringSliceVar(&s.By, "by", nil, "split the data by these `COLUMNS`: market, weekday, any factor, or none (default: by market and weekday, with a market's weekdays sharing their curves)")
	addChoiceFlag(cmd, &s.Endogeneity, "endogeneity", "how to allow for prices that followed demand (default structural)", model.Structural, model.Paper, model.OneStage)
	flags.StringVar(&s.Instrument, "instrument", "", "take this `COLUMN` as the instrument, such as fuel or the arm of a price test (default the bidprice)")
	addChoiceFlag(cmd, &s.Strength, "strength", "whether to allow for flights that are strong or weak throughout (default auto)", model.StrengthAuto, model.StrengthOff)
	addChoiceFlag(cmd, &s.Smoothing, "smoothing", "what sets how smooth each effect is (default reml)", model.REML, model.BIC)
	flags.Float64Var(&s.Gamma, "gamma", 0, "with --smoothing bic, a `FACTOR` above 1 gives smoother effects (default 1)")
	flags.BoolVar(&s.DoubleMonotone, "double-monotone", false, "let price sensitivity only fall towards departure")
	flags.IntVar(&s.PriceKnots, "price-knots", 0, "let the slope change at `N` prices, up to 5; 0 keeps demand exponential (default: the data decide)")
	flags.BoolVar(&s.Turbulence, "turbulence", false, "let demand, sensitivity and the booking curve move with the selling date and with case counts")
	flags.Var((*dateValue)(&s.AsOf), "as-of", "use nothing sold after this date, as 2026-01-15")
	flags.Var((*daysValue)(&s.HistoryDays), "history", "look back only so far, as 730d, 104w or 2y")
	addChoiceFlag(cmd, &s.View, "view", "keep the rows sold in the window, or whole flights that departed in it (default selling)", model.SellingDates, model.DepartureDates)
	flags.IntVar(&f.jobs, "jobs", 0, "use `N` cores (default all)")
	f.reading = addReadingFlags(cmd)
	return f
}

// options are what the flags ask for.
func (f *fitFlags) options() (fit.Options, error) {
	return f.optionsFrom(model.Origin{})
}

// optionsFrom gives the options of an earlier fit, with the flags that were set applied over them.
func (f *fitFlags) optionsFrom(earlier model.Origin) (fit.Options, error) {
	given, s := f.cmd.Flags().Changed, earlier.Settings
	override(&s.By, f.settings.By, given("by"))
	override(&s.Endogeneity, f.settings.Endogeneity, given("endogeneity"))
	override(&s.Instrument, f.settings.Instrument, given("instrument") || s.Endogeneity == model.OneStage)
	override(&s.Strength, f.settings.Strength, given("strength"))
	override(&s.Smoothing, f.settings.Smoothing, given("smoothing"))
	override(&s.Gamma, f.settings.Gamma, given("gamma") || s.Smoothing != model.BIC)
	override(&s.DoubleMonotone, f.settings.DoubleMonotone, given("double-monotone"))
	override(&s.PriceKnots, f.settings.PriceKnots, given("price-knots"))
	override(&s.Exponential, f.settings.PriceKnots == 0, given("price-knots"))
	override(&s.Turbulence, f.settings.Turbulence, given("turbulence"))
	override(&s.HistoryDays, f.settings.HistoryDays, given("history"))
	override(&s.View, f.settings.View, given("view"))
	s.AsOf = f.settings.AsOf // an earlier fit's date would leave out the new bookings
	switch {
	case given("gamma") && s.Smoothing != model.BIC:
		return fit.Options{}, usageErrorf("--gamma applies to BIC only. Add --smoothing bic, or leave it out.")
	case given("gamma") && (!(s.Gamma > 0) || math.IsInf(s.Gamma, 0)):
		return fit.Options{}, usageErrorf("--gamma %v is not a number above zero. Try 1.4.", s.Gamma)
	case s.PriceKnots < 0 || s.PriceKnots > mostPriceKnots:
		return fit.Options{}, usageErrorf("--price-knots takes 0 to %d.", mostPriceKnots)
	case f.jobs < 0:
		return fit.Options{}, usageErrorf("--jobs takes a number of cores, or 0 for all.")
	}
	if f.jobs < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(f.jobs) // this limits reading and pricing too; 0 changes nothing
	}
	reading, err := f.reading.optionsFrom(earlier.Reading)
	reading.CaseCounts = s.Turbulence
	return fit.Options{Settings: s, Reading: reading, Jobs: f.jobs}, err
}

func override[T any](value *T, with T, when bool) {
	if when {
		*value = with
	}
}

// A dateValue is a flag that takes an ISO date.
type dateValue time.Time

func (d *dateValue) Type() string { return "DATE" }

func (d *dateValue) String() string {
	if time.Time(*d).IsZero() {
		return ""
	}
	return time.Time(*d).Format(time.DateOnly)
}

func (d *dateValue) Set(text string) error {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return errors.New("write a date as year-month-day, such as 2026-01-15")
	}
	*d = dateValue(date)
	return nil
}

// A daysValue is a flag that takes a length of time in days, weeks or years.
type daysValue int

func (d *daysValue) Type() string   { return "LENGTH" }
func (d *daysValue) String() string { return strconv.Itoa(int(*d)) }

func (d *daysValue) Set(text string) error {
	const century = 36525
	digits := strings.TrimRight(strings.ToLower(text), "abcdefghijklmnopqrstuvwxyz ")
	count, err := strconv.ParseFloat(digits, 64)
	days := math.NaN()
	switch strings.TrimSuffix(strings.TrimSpace(strings.TrimPrefix(strings.ToLower(text), digits)), "s") {
	case "", "d", "day":
		days = count
	case "w", "week":
		days = count * 7
	case "y", "year":
		days = count * 365
	}
	if err != nil || !(days >= 0 && days <= century) {
		return errors.New("write a length in days, weeks or years, such as 730d, 104w or 2y")
	}
	*d = daysValue(math.Ceil(days))
	return nil
}
