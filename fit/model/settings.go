package model

import (
	"cmp"
	"strings"
	"time"
)

// Settings are the choices that a model was fitted with. The zero value is the default fit.
type Settings struct {
	// By names the columns that split the data into segments: "market", "weekday", any factor, or "none" alone.
	// Left empty, it is market and weekday, and a market's weekdays share their curves.
	By          []string    `json:"by,omitempty"`
	Endogeneity Endogeneity `json:"endogeneity,omitempty"`
	// Instrument names a column that serves as the instrument in place of the bidprice. It is no input of the model.
	Instrument string       `json:"instrument,omitempty"`
	Strength   StrengthMode `json:"strength,omitempty"`
	Smoothing  Smoothing    `json:"smoothing,omitempty"`
	Gamma      float64      `json:"gamma,omitempty"` // γ of Eq. 14, for BIC; 0 stands for 1
	// DoubleMonotone lets price sensitivity only fall towards departure.
	DoubleMonotone bool `json:"double_monotone,omitempty"`
	// PriceKnots is the number of prices, up to 5, at which the slope may change. At 0 the data decide
	// whether demand bends, unless Exponential is set.
	PriceKnots  int  `json:"price_knots,omitempty"`
	Exponential bool `json:"exponential,omitempty"`
	// Turbulence adds the nine functions of Eq. 9.
	Turbulence bool `json:"turbulence,omitempty"`

	// AsOf is the last selling date that the fit may see; zero is the last in the data.
	AsOf time.Time `json:"as_of,omitzero"`
	// HistoryDays is how far the fit looks back from AsOf; 0 is all the way.
	HistoryDays int  `json:"history_days,omitempty"`
	View        View `json:"view,omitempty"`
}

// InstrumentName is the column that serves as the instrument.
func (s *Settings) InstrumentName() string { return cmp.Or(s.Instrument, "bidprice") }

// IsInstrument reports whether a further column is the one that Instrument names.
func (s *Settings) IsInstrument(column string) bool {
	return s.Instrument != "" && strings.EqualFold(column, s.Instrument)
}

// A StrengthMode says whether a fit allows for flight strength.
type StrengthMode string

// The strength modes. The empty one is StrengthAuto.
const (
	StrengthAuto StrengthMode = "auto" // estimate it wherever rows belong to flights
	StrengthOff  StrengthMode = "off"
)

// Endogeneity says how to allow for prices that followed demand.
type Endogeneity string

// The endogeneity modes. The empty one is Structural.
const (
	Structural Endogeneity = "structural" // β is free, and stays out of the slope
	Paper      Endogeneity = "paper"      // Eq. 8 as printed: β is at most zero, and joins the slope
	OneStage   Endogeneity = "off"
)

// Smoothing names the criterion that sets how smooth each effect is.
type Smoothing string

// The smoothing criteria. The empty one is REML.
const (
	REML Smoothing = "reml"
	BIC  Smoothing = "bic"
)

// A View says which rows of a history count (the paper's Fig. 6).
type View string

// The data views. The empty one is SellingDates.
const (
	SellingDates   View = "selling"   // every row sold in the window, on flights departed or not
	DepartureDates View = "departure" // whole flights that departed in the window
)
