package trial

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

const (
	size  = 0.05 // of the two-sided test
	power = 0.8  // the chance of detecting a change that counts as detectable
	// fewestBlocks is the fewest blocks from which their variance is estimated.
	fewestBlocks = 4
	// modest is the change that a trial must be able to rule out before it can say that it found none.
	modest = 0.02
)

// A Change is how much more the influenced departures earned than the controls.
type Change struct {
	Influenced, Control float64 // the totals
	// Share is the change as a share of Control, 0.05 for 5% more. It is NaN unless Control is above zero.
	Share float64
	// Low and High are the ends of its 95% interval, and P is the two-sided p-value for no change.
	// They are NaN when the trial is too small to give them.
	Low, High, P float64

	blocks, fortnights int
	spread             float64 // Share's standard error, times the root of the number of blocks
}

type block struct{ influenced, control float64 }

func (b *block) add(influenced, control float64) {
	b.influenced += influenced
	b.control += control
}

type blocks []block

// change applies Student's t to the blocks' differences. The interval is Fieller's for a ratio of totals: every ratio r
// for which the same test finds influenced − r·control to be zero. So it excludes a change of zero exactly when P < 0.05.
func (bs blocks) change(fortnights int) Change {
	nan := math.NaN()
	c := Change{Share: nan, Low: nan, High: nan, P: nan, blocks: len(bs), fortnights: fortnights, spread: nan}
	for _, b := range bs {
		c.Influenced += b.influenced
		c.Control += b.control
	}
	if !(c.Control > 0) {
		return c
	}
	c.Share = c.Influenced/c.Control - 1
	if len(bs) < fewestBlocks {
		return c
	}
	// In units of the mean control block, the mean difference is Share, and the mean control is one.
	n := float64(len(bs))
	var varDifference, varControl, covariance float64 // of those two means
	for _, b := range bs {
		difference, control := (b.influenced-b.control)*n/c.Control-c.Share, b.control*n/c.Control-1
		varDifference += difference * difference / (n * (n - 1))
		varControl += control * control / (n * (n - 1))
		covariance += difference * control / (n * (n - 1))
	}
	if varDifference == 0 {
		return c // no real sales are this regular, so the variance is unknown, and not zero
	}
	c.P = 2 * student(n).Survival(math.Abs(c.Share)/math.Sqrt(varDifference))
	c.spread = math.Sqrt(n * max(varDifference-2*c.Share*covariance+c.Share*c.Share*varControl, 0))

	t2 := math.Pow(student(n).Quantile(1-size/2), 2)
	square, linear, constant := 1-t2*varControl, c.Share-t2*covariance, c.Share*c.Share-t2*varDifference
	if square > 0 { // otherwise the control total is itself too uncertain to divide by
		root := math.Sqrt(max(linear*linear-square*constant, 0))
		c.Low, c.High = (linear-root)/square, (linear+root)/square
	}
	return c
}

func student(blocks float64) distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: blocks - 1}
}

// detectable is the smallest change that a trial with this one's noise and so many blocks finds four times in five.
func (c Change) detectable(blocks float64) float64 {
	t := student(blocks)
	return (t.Quantile(1-size/2) + t.Quantile(power)) * c.spread / math.Sqrt(blocks)
}

// WeeksToDetect is how long a trial as noisy as this one must run to find a true change of the given share, four times
// in five. It is not ok when that is more than MostWeeks, or this trial is too small to show its noise.
func (c Change) WeeksToDetect(share float64) (weeks int, ok bool) {
	if math.IsNaN(c.spread) {
		return 0, false
	}
	for weeks = 2; weeks <= MostWeeks; weeks += 2 {
		blocks := float64(weeks/2*c.blocks) / float64(c.fortnights)
		if blocks >= fewestBlocks && c.detectable(blocks) <= math.Abs(share) {
			return weeks, true
		}
	}
	return 0, false
}

// Finding is "rose", "fell", "no change found" when the whole interval is within 2%, "too small to tell",
// "no data", or "no percentage" when the control total is not above zero.
func (c Change) Finding() string {
	switch {
	case c.Low > 0:
		return "rose"
	case c.High < 0:
		return "fell"
	case c.Low > -modest && c.High < modest:
		return "no change found"
	case c.blocks == 0:
		return "no data"
	case math.IsNaN(c.Share):
		return "no percentage"
	}
	return "too small to tell"
}

// Explain says in a sentence or two what the trial shows of a measure, such as "margin".
func (c Change) Explain(measure string) string {
	switch {
	case math.IsNaN(c.Share):
		return fmt.Sprintf("The control departures have no %s above zero, so its change cannot be given in percent.", measure)
	case math.IsNaN(c.Low):
		return fmt.Sprintf("This trial is too small to tell whether %s changed: %+.1f%% was seen, but too few days compare to show how much of that is chance. Run it for more weeks.",
			measure, 100*c.Share)
	case c.Low > 0 || c.High < 0:
		return fmt.Sprintf("The %s %s by %.1f%% (95%%: %+.1f%% to %+.1f%%), which is more than chance explains.",
			measure, c.Finding(), 100*math.Abs(c.Share), 100*c.Low, 100*c.High)
	case c.Low > -modest && c.High < modest:
		return fmt.Sprintf("No change in %s was found, and the trial was large enough to say that any change lies between %+.1f%% and %+.1f%%.",
			measure, 100*c.Low, 100*c.High)
	}
	text := fmt.Sprintf("This trial is too small to tell whether %s changed: %+.1f%% was seen, and anything from %+.1f%% to %+.1f%% fits. It could be relied on to find a change of %.1f%% or more",
		measure, 100*c.Share, 100*c.Low, 100*c.High, 100*c.detectable(float64(c.blocks)))
	if weeks, ok := c.WeeksToDetect(modest); ok && weeks > 2*c.fortnights {
		text += fmt.Sprintf("; one of %.0f%% would take about %d weeks", 100*modest, weeks)
	}
	return text + "."
}
