package scenario

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"farebench/internal/numfmt"
)

// mostSteps is the most values on one axis of a data table.
const mostSteps = 400

// An Axis is one input of a data table, and the values that it takes.
type Axis struct {
	Input string `json:"input"`
	// Values is a list, "1, 20, 100", or a range, "0 to 200" or "0 to 200 by 25". Times step by hours and dates by
	// days. Left empty, it is a range that suits the scenario's segment.
	Values string `json:"values,omitempty"`
	// Steps is the most values for a range that names no step; 0 stands for 21. The step chosen is a round one.
	Steps int `json:"steps,omitempty"`
}

var rangePattern = regexp.MustCompile(`(?i)^(.+?)(?:\s+to\s+|\s*\.\.\s*)(.+?)(?:\s+(?:by|step)\s+(.+))?$`)

// values lists the values of an axis for a result.
func (a Axis) values(in *Input, r *Result) ([]Value, error) {
	text, steps := strings.TrimSpace(a.Values), min(max(cmp.Or(a.Steps, 21), 2), mostSteps)
	parts := rangePattern.FindStringSubmatch(text)
	switch {
	case text == "" && in.Unit == Label:
		return in.parseAll(in.Choices[:min(len(in.Choices), mostSteps)])
	case text == "":
		from, to := in.usualRange(r)
		step := in.roundStep(to-from, steps)
		if in.Unit != Date {
			from = math.Ceil(from/step-1e-9) * step
		}
		return in.stepped(from, max(from, to), step)
	case parts == nil || in.Unit == Label:
		return in.parseAll(splitList(text))
	}
	ends, err := in.parseAll(parts[1:3])
	if err != nil {
		return nil, err
	}
	from, to := ends[0].Number, ends[1].Number
	if parts[3] == "" {
		values, err := in.stepped(from, to, in.roundStep(math.Abs(to-from), steps))
		if err == nil && values[len(values)-1] != ends[1] && len(values) < steps {
			values = append(values, ends[1])
		}
		return values, err
	}
	step, err := in.parseStep(parts[3])
	if err != nil {
		return nil, err
	}
	return in.stepped(from, to, step)
}

// splitList prefers the separators that cannot be part of a number.
func splitList(text string) []string {
	for _, separator := range []string{";", ", "} {
		if strings.Contains(text, separator) {
			return strings.Split(text, separator)
		}
	}
	return strings.Split(text, ",")
}

func (in *Input) parseAll(texts []string) ([]Value, error) {
	if len(texts) > mostSteps {
		return nil, fmt.Errorf("%s has more than %d values. List fewer.", in.Label, mostSteps)
	}
	values := make([]Value, len(texts))
	for i, text := range texts {
		v, err := in.Parse(in.withPercent(text))
		if err != nil {
			return nil, err
		}
		if values[i] = v; !v.Known {
			return nil, fmt.Errorf("%q cannot be used on an axis. Enter a value of %s.", text, in.Label)
		}
	}
	return values, nil
}

func (in *Input) parseStep(text string) (step float64, err error) {
	if in.Unit == Date || in.Unit == Clock && !strings.Contains(text, ":") {
		step, err = parseNumber(text)
	} else {
		step, err = in.parseNumber(in.withPercent(text))
	}
	if err == nil && step == 0 {
		return 0, fmt.Errorf("a step of %s is too small. Enter a larger one.", text)
	}
	return math.Abs(step), err
}

// roundStep is the smallest round step that crosses a span in no more than so many values.
func (in *Input) roundStep(span float64, steps int) float64 {
	least := span / float64(steps-1) * (1 - 1e-9)
	var round []float64
	switch in.Unit {
	case Clock:
		round = []float64{0.25, 0.5, 1, 2, 3, 4, 6, 12}
	case Date:
		return 7 * max(math.Ceil(least/7), 1) // the same weekday, or the weekly pattern would hide the season
	case Count:
		round = []float64{1, 2, 5}
	}
	if at := slices.IndexFunc(round, func(step float64) bool { return step >= least }); at >= 0 {
		return round[at]
	}
	return numfmt.StepAtLeast(least)
}

func (in *Input) stepped(from, to, step float64) ([]Value, error) {
	count := math.Floor(math.Abs(to-from)/step+1e-9) + 1
	if count > mostSteps {
		return nil, fmt.Errorf("%s would have more than %d values. Take a larger step.", in.Label, mostSteps)
	}
	values := make([]Value, int(count))
	for k := range values {
		x := from + math.Copysign(step, to-from)*float64(k)
		if math.Abs(x) < 1e-9*step {
			x = 0
		}
		values[k] = Number(in.snap(min(max(numfmt.Tidy(x), in.Min), in.Max)))
	}
	return slices.Compact(values), nil
}

// usualRange is the default range of an axis in a result's segment. It does not move as the input itself is nudged.
func (in *Input) usualRange(r *Result) (from, to float64) {
	segment, price := r.Forecast.Segment, r.Forecast.Demand.ReferencePrice()
	switch in.slot {
	case departureSlot, sellingSlot:
		return in.Of(r).Number - 182, in.Of(r).Number + 182
	case hourSlot:
		if segment.FirstHour == segment.LastHour {
			return 6, 22
		}
		return segment.FirstHour, segment.LastHour
	case daysSlot:
		return 0, float64(segment.Horizon)
	case bidpriceSlot:
		return 0, 20 * numfmt.Step(price/12)
	case seatsSlot:
		return 5, 100
	case strengthSlot:
		return 0.5, 2
	case alpha0Slot:
		return 0, 20 * numfmt.Step(max(price/50, segment.Alpha0/10))
	case alpha1Slot:
		return 0, 0.2
	case sensitivitySlot, demandSlot:
		return -0.5, 0.5
	case ownPriceSlot:
		if math.IsInf(segment.HighestPrice, 1) {
			return price / 2, 4 * price
		}
		return segment.LowestPrice, segment.HighestPrice
	}
	return in.from, in.to
}
