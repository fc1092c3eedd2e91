package segments

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/model"
)

// MostPriceKnots is the most that can be asked for.
const MostPriceKnots = 5

// Check refuses settings that no fit can follow.
func Check(s model.Settings) error {
	switch {
	case !slices.Contains([]model.Endogeneity{"", model.Structural, model.Paper, model.OneStage}, s.Endogeneity):
		return fmt.Errorf("--endogeneity %s is not a mode. Choose structural, paper or off.", s.Endogeneity)
	case !slices.Contains([]model.Smoothing{"", model.REML, model.BIC}, s.Smoothing):
		return fmt.Errorf("--smoothing %s is not a criterion. Choose reml or bic.", s.Smoothing)
	case !slices.Contains([]model.View{"", model.SellingDates, model.DepartureDates}, s.View):
		return fmt.Errorf("--view %s is not a data view. Choose selling or departure.", s.View)
	case !slices.Contains([]model.StrengthMode{"", model.StrengthAuto, model.StrengthOff}, s.Strength):
		return fmt.Errorf("--strength %s is not a mode. Choose auto or off.", s.Strength)
	case s.Instrument != "" && s.Endogeneity == model.OneStage:
		return errors.New("--instrument needs a first stage, and --endogeneity off has none. Leave out one of the two.")
	case slices.ContainsFunc(s.By, s.IsInstrument):
		return errors.New("--instrument cannot be a column of --by, since it must vary within a segment. Leave it out of --by.")
	case s.Exponential && s.PriceKnots > 0:
		return errors.New("exponential demand has no price knots. Leave out one of the two settings.")
	case s.PriceKnots < 0 || s.PriceKnots > MostPriceKnots:
		return fmt.Errorf("--price-knots %d is out of range. Choose from 0 to %d.", s.PriceKnots, MostPriceKnots)
	case !(s.Gamma >= 0) || math.IsInf(s.Gamma, 0):
		return errors.New("--gamma must be a number above zero. 1 is plain BIC, and more is smoother.")
	case s.HistoryDays < 0:
		return errors.New("--history cannot be negative. Leave it out to use all the history.")
	}
	_, err := newPlan(s.By)
	return err
}

// plan is Settings.By, understood.
type plan struct {
	market, weekday, poolThin bool
	share                     bool // a market's weekdays are fitted together, and listed apart
	factors                   []string
}

func newPlan(by []string) (p plan, err error) {
	if len(by) == 0 {
		return plan{market: true, weekday: true, poolThin: true}, nil
	}
	for _, name := range by {
		switch strings.ToLower(name) {
		case "market":
			p.market = true
		case "weekday", "departure_weekday":
			p.weekday = true
		case "none":
			if len(by) > 1 {
				return p, errors.New("--by none cannot be given with other columns. Give it alone, for one model of all the data.")
			}
		default:
			p.factors = append(p.factors, name)
		}
	}
	return p, nil
}

// Columns returns the further columns that checked settings split by, or take as the instrument.
func Columns(settings model.Settings) []string {
	p, _ := newPlan(settings.By)
	if settings.Instrument != "" {
		return append(p.factors, settings.Instrument)
	}
	return p.factors
}

// ByMarket reports whether checked settings keep markets apart.
func ByMarket(settings model.Settings) bool {
	p, _ := newPlan(settings.By)
	return p.market
}
