// Package fit estimates the demand model of Meyer, Kauermann, Alder and Cleophas (2024) from bookings.
package fit

import (
	"time"

	"farebench/fit/bookings"
	"farebench/fit/model"
)

// Options steer a fit. The zero value is the default fit.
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

// Progress says how far a fit has come.
type Progress struct {
	Reading  bool          // files are being read, and no segment fitted
	Rows     int           // read so far
	Segments int           // found so far
	Fitted   int           // of those
	Done     float64       // the share of the whole work, from 0 to 1
	Left     time.Duration // an estimate, or 0 when there is none yet
}
