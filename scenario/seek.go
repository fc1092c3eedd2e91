package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"farebench/internal/phrase"
	"farebench/internal/safetext"
	"farebench/pricing"
	"farebench/scenario/internal/seek"
)

// A Goal asks which value of an input brings a result to a target.
type Goal struct {
	Output string
	// Target is as typed: a number, a change such as +10%, or a formula in which base is the baseline's result.
	// For a class or a fare, it can be the name of a class.
	Target string
	Input  string
}

// An Answer is the value that meets a goal. Book.Set adopts it.
type Answer struct {
	Input string
	Value Value
	// Summary says it in a sentence. It starts "At the nearest" when the input moves in whole steps, as days and seats
	// do, and the target lies between two of them.
	Summary string
}

// Seek meets a goal in scenario i with the least change to the input. When no value does, the error says how near one
// can come.
func (s *Sheet) Seek(i int, goal Goal) (Answer, error) {
	in, output, target, err := s.readGoal(i, goal)
	if err != nil {
		return Answer{}, err
	}
	q, r := s.NewQuery(i), new(Result)
	at := func(x float64) Value {
		q.own[in.slot] = Number(in.snap(x))
		s.Price(q, r)
		return output.Of(r)
	}
	problem := s.searchSpace(i, in)
	problem.Miss = func(x float64) float64 { return at(x).or(math.NaN()) - target }
	problem.Tolerance = 1e-10 * max(math.Abs(target), math.Pow10(-output.Decimals))
	jump := ""
	problem.Jumped = func(from, to float64) {
		jump = cmp.Or(jump, fmt.Sprintf(" It jumps from %s to %s at %s.", output.Format(at(from)), output.Format(at(to)), in.Format(Number(to))))
	}
	found := problem.Solve()

	value, wanted := Number(in.snap(found.X)), output.Format(Number(target))
	input, result := in.noun(), lowerFirst(output.Label)
	gives := fmt.Sprintf("%s %s gives %s %s", input, in.Format(value), result, output.Format(at(found.X)))
	switch found.Outcome {
	case seek.Empty:
		return Answer{}, fmt.Errorf("%s has no value here, whatever the %s. Choose another result.", output.Label, input)
	case seek.Flat:
		return Answer{}, fmt.Errorf("%s does not change with the %s here, so it cannot reach %s. Choose another input.", output.Label, input, wanted)
	case seek.Missed:
		return Answer{}, fmt.Errorf("no %s brings the %s to %s. At the nearest, %s.%s", input, result, wanted, gives, jump)
	case seek.Between:
		gives = "At the nearest, " + gives
	default:
		gives = phrase.Capitalised(gives)
	}
	if gives += "."; r.Doubtful() {
		gives += " Warning: " + r.Warnings()[0].String() + "."
	}
	return Answer{in.Name, value, gives}, nil
}

func (s *Sheet) readGoal(i int, goal Goal) (in *Input, output *Field, target float64, err error) {
	r := s.Result(i)
	if r.Err != nil {
		return nil, nil, 0, r.Err
	}
	if fare, isClass := map[string]string{Class: Fare, BestClass: BestFare}[goal.Output]; isClass {
		goal.Output = fare
	}
	if in, err = s.Input(goal.Input); err != nil {
		return nil, nil, 0, err
	}
	if output, err = s.output(goal.Output); err != nil {
		return nil, nil, 0, err
	}
	for _, f := range []*Field{&in.Field, output} {
		if f.Unit == Label {
			return nil, nil, 0, fmt.Errorf("%s is not a number, so goal seek cannot use it. Choose one that is.", f.Label)
		}
	}
	if err = needs(output, r, in); err == nil {
		target, err = s.readTarget(r, output, strings.TrimSpace(goal.Target))
	}
	return in, output, target, err
}

func (s *Sheet) readTarget(r *Result, output *Field, text string) (float64, error) {
	if at := classIndex(r.Ladder, text); at >= 0 && (output.Name == Fare || output.Name == BestFare) {
		return r.Ladder[at].Price, nil
	}
	return typedNumber(*output, text, output.Of(r).Number, output.Of(s.Result(s.Baseline())).Number)
}

// searchSpace says where to look for a value of an input.
func (s *Sheet) searchSpace(i int, in *Input) seek.Problem {
	now := s.startingPoint(i, in)
	p := seek.Problem{Start: now, From: in.Min, To: in.Max, Step: in.Step, Decimals: in.shownDecimals(), Whole: in.whole()}
	switch {
	case in.Unit == Clock:
		p.Start, p.Step = in.snap(now), 5.0/60
	case in.Unit == Date:
		p.From, p.To = max(now-364, in.Min), min(now+364, in.Max)
		if in.slot == departureSlot {
			p.Step = 7 // another weekday is another flight, and may not be flown
		}
	case in.slot == daysSlot:
		p.To = max(now, float64(s.Result(i).Forecast.Segment.Horizon))
	case in.slot == seatsSlot:
		p.To = min(max(2*now, 600), in.Max)
	case in.Unit == Money:
		reach := math.Abs(now) + 1e4*in.Step
		p.From, p.To = max(-reach, in.Min), min(reach, in.Max)
	case in.slot >= covariateSlots: // beyond the data its effect is held
		p.From, p.To = min(in.from, now), max(in.to, now)
	}
	return p
}

// SeekClosing finds the bidprice, to the currency's smallest shown unit, at which scenario i's rule closes a class.
func (s *Sheet) SeekClosing(i int, class string) (Answer, error) {
	r, in := s.Result(i), s.input(Bidprice)
	if r.Err != nil {
		return Answer{}, r.Err
	}
	at := classIndex(r.Ladder, strings.TrimSpace(class))
	if at < 0 {
		return Answer{}, noSuchClass(r.Ladder, class)
	}
	class = safetext.Line(r.Ladder[at].Class)
	if fare := r.Ladder[at]; !fare.OnSale(r.daysLeft()) {
		return Answer{}, fmt.Errorf("class %s is closed at every bidprice: it must be bought %d days ahead. Set more days to go.", class, fare.AdvancePurchase)
	}
	closes := r.Classes()[at].Closes(r.Rule)
	if closes < 0 {
		return Answer{}, fmt.Errorf("class %s is closed at every bidprice, even zero: under %s a dearer fare is always offered.", class, r.Rule)
	}
	// A class is still open at its closing bidprice, so the answer is one unit above that as it is shown.
	scale := math.Pow10(in.Decimals)
	value := Number((math.Round(closes*scale) + 1) / scale)
	summary := fmt.Sprintf("Class %s closes above a bidprice of %s, so %s closes it.", class, in.Format(Number(value.Number-1/scale)), in.Format(value))
	return Answer{Bidprice, value, summary}, nil
}

func noSuchClass(ladder pricing.Ladder, class string) error {
	if len(ladder) == 0 {
		return errors.New("this market has no fare ladder. Load or paste one.")
	}
	var classes []string
	for _, fare := range ladder {
		classes = append(classes, fare.Class)
	}
	return fmt.Errorf("the ladder has no class %q. Choose one of %s.", class, someOf(classes))
}
