package export

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"farebench/fit/model"
	"farebench/internal/numfmt"
	"farebench/internal/phrase"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// A sentence is text, and the formula that keeps it up to date.
type sentence struct{ text, formula string }

func (s sentence) then(more sentence) sentence {
	if s.formula != "" {
		more.formula = s.formula + "&" + more.formula
	}
	return sentence{s.text + more.text, more.formula}
}

func (s sentence) words(text string) sentence { return s.then(sentence{text, sheet.Quoted(text)}) }

// number adds the value of a formula. FIXED writes it, since the codes of TEXT differ from one locale to the next.
func (s sentence) number(x float64, formula string, decimals int) sentence {
	return s.then(sentence{numfmt.Fixed(x, decimals), fmt.Sprintf("FIXED(%s,%d)", formula, decimals)})
}

func (s sentence) cell() sheet.Cell { return sheet.Text(s.text).From(s.formula) }

// advice is the conclusion for one flight.
func (c *scenarioColumn) advice() sheet.Cell {
	var s sentence
	add := func(words, name string) {
		s = s.words(words).number(c.Value(name).Number, c.farFormula("{"+name+"}"), c.state.Field(name).Decimals)
	}
	add("The optimal price in the baseline is ", scenario.OptimalPrice)
	add(", and any price from ", scenario.RangeLow)
	add(" to ", scenario.RangeHigh)
	s = s.words(" keeps 99% of its margin.")
	if c.warns(scenario.AssumesNotFull) {
		const assumption = " That assumes a flight that will not fill."
		s = s.then(sentence{assumption, c.farFormula(`IF({bidprice}=0,"` + assumption + `","")`)})
	}
	return s.cell()
}

// addCautions adds what a reader must know before any number: that the data are simulated, or that a fit is in doubt.
func (w *workbook) addCautions(s *sheet.Sheet, columns int, segments []*model.Segment) {
	if w.state.Source().Model.Origin.Simulated {
		s.Paragraph(sheet.Text("Simulated data: set no real price from this workbook.").As(sheet.Warning), columns)
	}
	const most = 3
	var headlines []string
	names := map[string][]string{}
	for _, segment := range segments {
		if v := segment.Verdict; v.Grade != model.Usable && v.Headline != "" {
			if names[v.Headline] == nil {
				headlines = append(headlines, v.Headline)
			}
			names[v.Headline] = append(names[v.Headline], segment.Key.String())
		}
	}
	for _, headline := range headlines[:min(len(headlines), most)] {
		s.Paragraph(sheet.Text(phrase.Some(names[headline], most)+": "+headline).As(sheet.Warning), columns)
	}
	if len(headlines) > most {
		s.Paragraph(sheet.Text("More fits have warnings. The Source sheet has each verdict.").As(sheet.Warning), columns)
	}
	s.Append()
}

func (c *scenarioColumn) verdict() sheet.Cell {
	if c.Err != nil {
		return sheet.Cell{}
	}
	return sheet.Text(c.Forecast.Segment.Key.String() + ": " + string(c.Forecast.Segment.Verdict.Grade))
}

// fareGap says how much less the offered fare earns than the best one, when it does.
func (c *scenarioColumn) fareGap() sheet.Cell {
	if c.Err != nil {
		return sheet.Cell{}
	}
	text := ""
	if notes := c.remarks(scenario.RulesDiffer); len(notes) > 0 && c.Offer != c.Best {
		text = notes[0].String()
	}
	return sheet.Text(text).As(sheet.Quiet).From(c.farFormula(`IF(N({fare_gap})>` + tie +
		`,{class}&" earns "&IF({fare_gap}<0.0005,"under 0.1",FIXED(100*{fare_gap},1))&"% less than "&{best_class},"")`))
}

// bookingsToCome are those from today to departure, at the scenario's own price or fares, and within its seats.
func (c *scenarioColumn) bookingsToCome() sheet.Cell {
	days, err := c.Horizon()
	if err != nil || !c.Value(scenario.SeatsLeft).Known {
		return sheet.Cell{}
	}
	return sheet.Number(days[len(days)-1].Total.Bookings).Formatted("#,##0.0")
}

func prefixed(prefix, text string) string {
	if text == "" {
		return ""
	}
	return prefix + text
}

// differences lists the inputs in which a scenario departs from the baseline, and keeps up with the live ones.
func (c *scenarioColumn) differences() sheet.Cell {
	base := c.baseline()
	if c == base {
		return sheet.Text("(baseline)").As(sheet.Quiet)
	}
	if c.Err != nil || base.Err != nil {
		return sheet.Cell{}.As(sheet.Quiet)
	}
	var formulas, now []string
	flight := c.flight(func(in *scenario.Input) bool {
		return c.state.Cell(c.index, in.Name).Entry != "" && in.Of(c.Result) != in.Of(base.Result)
	})
	for _, text := range []string{flight, prefixed("model ", c.modelName()), prefixed("only ", c.scope())} {
		if text != "" {
			formulas, now = append(formulas, quoted(", "+text)), append(now, text)
		}
	}
	for _, in := range c.state.Inputs() {
		if !isLive(in) {
			continue
		}
		formula, text := inWords(in, in.Of(c.Result))
		formulas = append(formulas, fmt.Sprintf(`IF({%s}={$%[1]s},"",%s&%s)`, in.Name, quoted(", "+in.Label+" "), formula))
		if in.Of(c.Result) != in.Of(base.Result) {
			now = append(now, in.Label+" "+text)
		}
	}
	if c.ladder != nil {
		formulas = append(formulas, `IF(SUMPRODUCT(({ladder fare:}<>{$ladder fare:})+({ladder advance:}<>{$ladder advance:}))=0,"",", fares")`)
		if !slices.EqualFunc(c.Ladder, base.Ladder, func(a, b pricing.Fare) bool { return a.Price == b.Price && a.AdvancePurchase == b.AdvancePurchase }) {
			now = append(now, "fares")
		}
	}
	return sheet.Text(strings.Join(now, ", ")).From(c.farFormula("MID(" + strings.Join(formulas, "&") + ",3,999)")).As(sheet.Body)
}

// inWords writes the value of an input.
func inWords(in *scenario.Input, v scenario.Value) (formula, text string) {
	cell, places := "{"+in.Name+"}", strconv.Itoa(in.Decimals)
	switch in.Unit {
	case scenario.Label:
		return cell, v.Text
	case scenario.Share:
		return "FIXED(100*" + cell + "," + places + `)&"%"`, numfmt.Fixed(100*v.Number, in.Decimals) + "%"
	case scenario.Adjustment:
		if text = numfmt.Fixed(100*v.Number, in.Decimals) + "%"; v.Number > 0 {
			text = "+" + text
		}
		return "IF(" + cell + `>0,"+","")&FIXED(100*` + cell + "," + places + `)&"%"`, text
	}
	if text = "none"; v.Known {
		text = numfmt.Fixed(v.Number, in.Decimals)
	}
	return "IF(ISNUMBER(" + cell + "),FIXED(" + cell + "," + places + `),"none")`, text
}
