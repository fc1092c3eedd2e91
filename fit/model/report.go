package model

import "time"

// A Report is the evidence behind one segment: the paper's Table 2 and Fig. 1, 2 and 7 to 9, and checks of the fit.
type Report struct {
	// FirstStage explains the price (Eq. 4). It is nil when the fit had no instrument, or was told not to use it.
	FirstStage *Stage `json:"first_stage,omitempty"`
	// Demand is the stage that prices come from (Eq. 5).
	Demand Stage `json:"demand"`
	// Uncorrected is Demand without ξ or flight strength. It is nil when Demand itself has no ξ.
	Uncorrected *Stage `json:"uncorrected,omitempty"`
	// InstrumentF is the instrument's F statistic in the first stage. Below WeakInstrument, the fit has one stage.
	InstrumentF float64 `json:"instrument_f,omitempty"`
	// Correction is the share of ξ's coefficient that Demand keeps: near 0 when the data show no shock for it to correct.
	Correction float64 `json:"correction,omitempty"`
	// Strength is nil unless the fit found flight strength.
	Strength *StrengthSize `json:"strength,omitempty"`
	// OneStageSlope is Demand's Slope with neither ξ nor strength, and is zero when Demand has neither.
	// InstrumentSlope is that with ξ and no strength, and is zero when Demand has no ξ.
	OneStageSlope   Coefficient `json:"one_stage_slope,omitzero"`
	InstrumentSlope Coefficient `json:"instrument_slope,omitzero"`
	// Elasticity is the mean over the bookings, at the prices paid. Above −1, a higher price would bring more revenue.
	Elasticity float64 `json:"elasticity,omitempty"`
	// These say whether the bidprice, and the price, rise after a flight has sold more than expected.
	BidpriceFollowsSales bool `json:"bidprice_follows_sales,omitempty"`
	PriceFollowsSales    bool `json:"price_follows_sales,omitempty"`
	// AdvancePurchase holds the days to departure, rising, after which prices step up.
	AdvancePurchase []float64 `json:"advance_purchase,omitempty"`

	// Bent says that demand is not exponential in the price.
	Bent bool `json:"bent,omitempty"`
	// Curves show demand by price in up to three parts of the horizon, the nearest to departure first.
	Curves  []DemandCurve `json:"curves,omitempty"`
	Data    Data          `json:"data"`
	Effects []Effect      `json:"effects,omitempty"`
	Checks  []Check       `json:"checks,omitempty"`
	// Turbulence holds the three factors of Eq. 10, each with its Finding: demand, price sensitivity, booking curve.
	Turbulence []Effect `json:"turbulence,omitempty"`
}

// A StrengthSize says how far flights differ from flights like them, as standard deviations of a factor with mean 1.
type StrengthSize struct {
	Lasting   float64 `json:"lasting"`
	Wandering float64 `json:"wandering"`
	Memory    float64 `json:"memory"` // the days in which the wandering part fades by a factor of e
}

// A DemandCurve is the bookings per flight and selling day at each of some prices, with the bookings that were observed.
type DemandCurve struct {
	Label    string    `json:"label,omitempty"`
	Prices   []float64 `json:"prices"`
	Bookings Band      `json:"bookings"`
	// Observed is adjusted for all else in the model, so it lies on the curve where the curve's shape is right.
	ObservedPrices []float64 `json:"observed_prices"`
	Observed       []float64 `json:"observed"`
}

// WeakInstrument is the F statistic below which the instrument says too little about the price to correct anything.
const WeakInstrument = 10

// A Stage is one column of the paper's Table 2.
type Stage struct {
	Coefficients     []Coefficient `json:"coefficients"`
	Smooths          []Smooth      `json:"smooths,omitempty"`
	DegreesOfFreedom float64       `json:"degrees_of_freedom"`
	Dispersion       float64       `json:"dispersion"` // in the first stage, σ² of Eq. 17
	AIC              float64       `json:"aic"`
	BIC              float64       `json:"bic"`
	// Slope is the price slope averaged over the bookings; −1 over it is a typical profit margin.
	// The first stage has none.
	Slope Coefficient `json:"slope,omitzero"`
}

// A Coefficient is an estimate. Stages give the same name to the same thing.
type Coefficient struct {
	Name          string  `json:"name"`
	Estimate      float64 `json:"estimate"`
	StandardError float64 `json:"standard_error"`
}

// A Smooth says how much a smooth term bends: 0 degrees of freedom is no effect, and 1 about a line.
type Smooth struct {
	Name             string  `json:"name"`
	DegreesOfFreedom float64 `json:"degrees_of_freedom"`
}

// Data describes the rows that a segment was fitted on.
type Data struct {
	// The dates are zero when the data have none.
	FirstDeparture time.Time `json:"first_departure,omitzero"`
	LastDeparture  time.Time `json:"last_departure,omitzero"`
	FirstSale      time.Time `json:"first_sale,omitzero"`
	LastSale       time.Time `json:"last_sale,omitzero"`
	Ranges         []Range   `json:"ranges"`
	// Intervals says that the rows come from snapshots, and mostly cover several days each.
	Intervals bool `json:"intervals,omitempty"`
	// WeeklySpread is the standard deviation, beyond chance, of log(bookings / fitted) over whole selling weeks.
	WeeklySpread float64 `json:"weekly_spread,omitempty"`
}

// A Range is the span of one numeric column.
type Range struct {
	Name string  `json:"name"`
	Axis Axis    `json:"axis"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// An Axis says how to write a value.
type Axis string

// The axes.
const (
	NumberAxis Axis = "number"
	PriceAxis  Axis = "price"
	DaysAxis   Axis = "days"   // days to departure
	HourAxis   Axis = "hour"   // 7.5 is 07:30
	SeasonAxis Axis = "season" // days since 1 January; past 365 it is the next year
	DateAxis   Axis = "date"   // days since 1 January 1970
	LevelAxis  Axis = "level"  // an index into Levels
)

// An Effect is one chart: how something depends on one variable, with 95% bands.
type Effect struct {
	Title   string    `json:"title"`
	Measure Measure   `json:"measure"`
	XName   string    `json:"x_name"`
	Axis    Axis      `json:"axis"`
	X       []float64 `json:"x"`
	Levels  []string  `json:"levels,omitempty"`
	// Bands has one entry, or one for each slice through an effect of two variables.
	Bands []Band `json:"bands"`
	// Finding is what the effect shows, in a sentence computed from the estimates. Most effects have none.
	Finding string `json:"finding,omitempty"`
}

// A Measure says what an effect's values are.
type Measure string

// The measures.
const (
	PriceFactor       Measure = "price_factor"       // multiplies the usual price; 1 is no effect
	DemandFactor      Measure = "demand_factor"      // multiplies demand; 1 is no effect
	PriceSlope        Measure = "slope"              // of log demand, per unit of price
	SensitivityFactor Measure = "sensitivity_factor" // multiplies the slope; 1 is no effect
)

// A Band is a curve over an effect's X, with its 95% limits.
type Band struct {
	Label string    `json:"label,omitempty"`
	Value []float64 `json:"value"`
	Low   []float64 `json:"low"`
	High  []float64 `json:"high"`
}

// A Check compares observed with fitted bookings per flight and selling day, in bins of one variable.
type Check struct {
	XName    string    `json:"x_name"`
	Axis     Axis      `json:"axis"`
	X        []float64 `json:"x"`
	Observed []float64 `json:"observed"`
	Fitted   []float64 `json:"fitted"`
}
