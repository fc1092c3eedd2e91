package ladders

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/schedule/ladders/design"
	"farebench/internal/table"
	"farebench/pricing"
)

// A Request says what to design. The zero value asks for a review alone.
type Request struct {
	Classes int
	Pins    []string // classes of the present ladder, or amounts
	Gap     design.Gap
	Endings []design.Ending
	// NoAdvancePurchase designs fares with no rule, in place of those of the present ladder.
	NoAdvancePurchase bool
}

// ParseGap reads an amount such as 20, or a share of the lower fare such as 10%. Empty text gives a gap of zero.
func ParseGap(text string) (design.Gap, error) {
	if text = strings.TrimSpace(text); text == "" {
		return design.Gap{}, nil
	}
	number, isShare := strings.CutSuffix(text, "%")
	x, err := table.ParseNumber(number)
	switch {
	case err != nil || x < 0 || isShare && x > 100:
		return design.Gap{}, fmt.Errorf("%q is not a gap. Give an amount such as 20, or a share of the lower fare up to 100%%.", text)
	case isShare:
		return design.Gap{Share: x / 100}, nil
	}
	return design.Gap{Amount: x}, nil
}

// ParseEndings reads endings such as 9, 99 and .90.
func ParseEndings(texts []string) (endings []design.Ending, err error) {
	for _, text := range texts {
		ending, err := design.ParseEnding(text)
		if err != nil {
			return nil, err
		}
		endings = append(endings, ending)
	}
	return endings, nil
}

func (r Request) limits(present pricing.Ladder) (design.Limits, error) {
	pins, err := PinnedFares(r.Pins, present)
	if r.NoAdvancePurchase {
		present = nil
	}
	return design.Limits{Pins: pins, Gap: r.Gap, Endings: r.Endings, Fences: present}, err
}

// PinnedFares reads pins, each a class of the present ladder or an amount.
func PinnedFares(pins []string, present pricing.Ladder) (prices []float64, err error) {
	for _, pin := range pins {
		price, err := table.ParseNumber(pin)
		if at := slices.IndexFunc(present, func(f pricing.Fare) bool { return strings.EqualFold(f.Class, strings.TrimSpace(pin)) }); at >= 0 {
			price = present[at].Price
		} else if err != nil || price <= 0 {
			return nil, fmt.Errorf("%q is neither a class of the ladder nor a fare, so it cannot be pinned. Give a class, or an amount above zero.", pin)
		}
		prices = append(prices, price)
	}
	return prices, nil
}

// usualClasses are economy booking classes in a common order, and then the other letters.
const usualClasses = "YBMHQVWSTLKGNEUOXARPIZDCJF"

// named gives designed fares the names of the nearest present classes, in the same order. A fare that is left over gets
// the next usual letter that is free.
func named(designed, present pricing.Ladder) pricing.Ladder {
	designed = slices.Clone(designed)
	// worth[i][j] is the best matching of the designed fares from i on with the present ones from j on.
	worth := make([][]float64, len(designed)+1)
	for i := range worth {
		worth[i] = make([]float64, len(present)+1)
	}
	match := func(i, j int) float64 {
		const anyMatch, sameFare = 100, 10_000 // a pinned fare keeps its name, whatever that costs the others
		if designed[i].Price == present[j].Price {
			return worth[i+1][j+1] + sameFare
		}
		return worth[i+1][j+1] + anyMatch - math.Abs(math.Log(designed[i].Price/present[j].Price))
	}
	for i := range slices.Backward(designed) {
		for j := range slices.Backward(present) {
			worth[i][j] = max(match(i, j), worth[i+1][j], worth[i][j+1])
		}
	}
	for i, j := 0, 0; i < len(designed) && j < len(present); {
		switch worth[i][j] {
		case match(i, j):
			designed[i].Class, i, j = present[j].Class, i+1, j+1
		case worth[i+1][j]:
			i++
		default:
			j++
		}
	}
	letters := strings.Split(usualClasses, "")
	isFree := func(letter string) bool {
		return !slices.ContainsFunc(designed, func(f pricing.Fare) bool { return strings.EqualFold(f.Class, letter) })
	}
	next := 0
	for i := range designed {
		if designed[i].Class == "" {
			onward := slices.Concat(letters[next:], letters[:next])
			designed[i].Class = onward[slices.IndexFunc(onward, isFree)]
		}
		next = slices.Index(letters, designed[i].Class) + 1
	}
	return designed
}
