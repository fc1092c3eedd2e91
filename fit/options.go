// Package fit estimates the demand model of Meyer, Kauermann, Alder and Cleophas (2024) from bookings.
package fit

import (
	"errors"
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/fit/internal/segments"
	"farebench/fit/model"
)

// Options control a fit. The zero value is the default fit.
type Options struct {
	Settings model.Settings
	// Reading says how Files reads its files. Factors that Settings.By names are read without being listed here.
	Reading bookings.Options
	// Earlier is a model to update: its segments that the new data do not cover are kept.
	Earlier *model.Model
	// Jobs is the number of cores to use, or 0 for all. The model does not depend on it.
	Jobs int
	// Progress, when set, is called as the work goes on, from one goroutine at a time.
	Progress func(Progress)
}

func (o *Options) check() error {
	switch {
	case o.Jobs < 0:
		return errors.New("--jobs cannot be negative. Leave it out to use every core.")
	case o.Earlier != nil && !slices.EqualFunc(o.Settings.By, o.Earlier.Origin.Settings.By, strings.EqualFold):
		return errors.New("--update cannot change how the data are split. Leave out --by, or fit a new model.")
	}
	return segments.Check(o.Settings)
}
