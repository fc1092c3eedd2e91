// Package fit estimates the demand model of Meyer, Kauermann, Alder and Cleophas (2024) from bookings.
package fit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/fit/internal/equation"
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

func (o *Options) check() error {
	s := &o.Settings
	switch {
	case !slices.Contains([]model.Endogeneity{"", model.Structural, model.Paper, model.OneStage}, s.Endogeneity):
		return fmt.Errorf("--endogeneity %s is not a mode. Choose structural, paper or off.", s.Endogeneity)
	case !slices.Contains([]model.Smoothing{"", model.REML, model.BIC}, s.Smoothing):
		return fmt.Errorf("--smoothing %s is not a criterion. Choose reml or bic.", s.Smoothing)
	case !slices.Contains([]model.View{"", model.SellingDates, model.DepartureDates}, s.View):
		return fmt.Errorf("--view %s is not a data view. Choose selling or departure.", s.View)
	case s.PriceKnots < 0 || s.PriceKnots >= equation.MaxPieces:
		return fmt.Errorf("--price-knots %d is out of range. Choose from 0 to %d.", s.PriceKnots, equation.MaxPieces-1)
	case !(s.Gamma >= 0) || math.IsInf(s.Gamma, 0):
		return errors.New("--gamma must be a number above zero. 1 is plain BIC, and more is smoother.")
	case s.HistoryDays < 0 || o.Jobs < 0:
		return errors.New("--history and --jobs cannot be negative. Leave them out to use all of it.")
	case o.Earlier != nil && !slices.EqualFunc(s.By, o.Earlier.Origin.Settings.By, strings.EqualFold):
		return errors.New("--update cannot change how the data are split. Leave out --by, or fit a new model.")
	}
	return nil
}
