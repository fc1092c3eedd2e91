package design

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"farebench/pricing"
)

// MaxClasses is the most fares that a design can have: one for each letter.
const MaxClasses = 26

// Limits are what the analyst asks of a designed ladder.
type Limits struct {
	Pins    []float64 // fares that it must have. They need no ending, and no gap between each other
	Gap     Gap
	Endings []Ending // with none, fares are whole amounts
	// Fences is a ladder whose advance purchase rules are kept at their price levels. See AdvancePurchase.
	Fences pricing.Ladder
}

// AdvancePurchase is the rule of a designed fare: the shortest among the Fences that cost no more, or that of the
// lowest of them. So a designed fare never undercuts, on any day, a rule that kept the lower fares off sale.
func (l Limits) AdvancePurchase(price float64) int {
	if len(l.Fences) == 0 {
		return 0
	}
	price, days := max(price, l.Fences[len(l.Fences)-1].Price), pricing.MaxAdvancePurchase
	for _, fare := range l.Fences {
		if fare.Price <= price {
			days = min(days, fare.AdvancePurchase)
		}
	}
	return days
}

// A Gap is the least distance between two fares: an amount, or a share of the lower fare.
type Gap struct{ Amount, Share float64 }

func (g Gap) above(price float64) float64 { return price*(1+g.Share) + g.Amount }
func (g Gap) below(price float64) float64 { return (price - g.Amount) / (1 + g.Share) }

// An Ending is the last digits of a fare. Fares that end in 9 are 9 more than a multiple of 10.
type Ending struct{ remainder, period float64 }

var endingShape = regexp.MustCompile(`^([0-9]{0,6})(\.[0-9]{1,3})?$`)

// ParseEnding reads digits such as 9, 99, 00, .99 or 9.90. 0.99 is .99.
func ParseEnding(text string) (Ending, error) {
	parts := endingShape.FindStringSubmatch(strings.TrimSpace(text))
	if parts == nil || parts[0] == "" {
		return Ending{}, fmt.Errorf("%q is not an ending. Give a fare's last digits, such as 9, 99 or .90.", text)
	}
	if parts[1] == "0" && parts[2] != "" {
		parts[1] = ""
	}
	remainder, err := strconv.ParseFloat(parts[0], 64)
	return Ending{remainder, math.Pow10(len(parts[1]))}, err
}

// next is the lowest fare with this ending at or above a price.
func (e Ending) next(price float64) float64 {
	const thousandths = 1000 // endings have no more decimals, and rounding to them keeps 129.90 the number that is typed
	periods := math.Ceil((price-e.remainder)/e.period - 1e-9)
	return math.Round((e.remainder+periods*e.period)*thousandths) / thousandths
}

// mostCandidates keeps the table of pairs of fares small. A wider range is thinned, evenly in ratio.
const mostCandidates = 1000

// candidates lists, rising, the fares among which the best ladder of up to so many classes must lie.
// Every day's margin rises up to its first peak and falls after its last, so only the gaps can push a fare beyond them.
func (l Limits) candidates(days []Day, classes int) ([]float64, error) {
	low, high := math.Inf(1), 0.0
	for i := range days {
		first, last := days[i].peaks()
		low, high = min(low, first), max(high, last)
	}
	if !(high > 0) || math.IsInf(high, 0) {
		return nil, errors.New("these flights have no optimal price to design fares around. Check the costs and the bidprice.")
	}
	endings := l.Endings
	if len(endings) == 0 { // whole amounts, or tenths and hundredths in a currency whose fares are small numbers
		endings = []Ending{{period: min(1, max(math.Pow10(int(math.Floor(math.Log10(high/50)))), 0.001))}}
	}
	for _, fare := range l.Fences {
		if l.Fences.HasAdvancePurchase() {
			high = max(high, fare.Price)
		}
	}
	for _, pin := range l.Pins {
		low, high = min(low, pin), max(high, pin)
	}
	period := slices.MinFunc(endings, func(a, b Ending) int { return cmp.Compare(a.period, b.period) }).period
	for range classes {
		low, high = l.Gap.below(low)-period, l.Gap.above(high)+period
	}
	low = max(low, min(period, 1)/10, high/1e6)

	const leastStep = 0.0005
	var fares []float64
	// Fares that are closer than a ratio are skipped, and the ratio grows until few enough are left.
	for ratio := 1.0; fares == nil || len(fares) > mostCandidates; ratio += max(ratio-1, leastStep) / 4 {
		fares = []float64{}
		for from := low; from <= high && len(fares) <= mostCandidates; {
			fare := math.Inf(1)
			for _, e := range endings {
				fare = min(fare, e.next(from))
			}
			fares, from = append(fares, fare), max(fare*ratio, fare+max(leastStep, fare*1e-6))
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(append(fares, l.Pins...)))), nil
}

// peaks returns the lowest and the highest price at which the day's margin has a peak.
func (d *Day) peaks() (first, last float64) {
	from := d.Cost.CostMargin(d.Bidprice)
	costMargin, knots := from, d.Demand.Knots()
	first = math.Inf(1)
	for piece := range len(knots) + 1 {
		to := math.Inf(1)
		if piece < len(knots) {
			to = knots[piece]
		}
		if to <= from {
			continue
		}
		peak := costMargin - 1/d.Demand.Slope(from)
		if peak < to {
			first = min(first, max(peak, from))
		}
		if peak > from {
			last = min(peak, to)
		}
		from = to
	}
	return first, last
}
