package departures

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"farebench/internal/atomicfile"
	"farebench/internal/numfmt"
	"farebench/internal/output"
	"farebench/internal/phrase"
	"farebench/internal/schedule"
	"farebench/scenario"
	"farebench/tui/internal/sheet"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/widget"
)

// decisions are those of the book, indexed for the list.
type decisions struct {
	sheet    *scenario.Sheet // with flights, what the rest was made from
	flights  *schedule.Flights
	byFlight []scenario.Decision
	count    map[scenario.Action]int
}

var actions = []scenario.Action{scenario.Accepted, scenario.Overridden, scenario.Skipped, ""}

func (k *decisions) follow(sheet *scenario.Sheet, flights *schedule.Flights) {
	if k.sheet == sheet && k.flights == flights {
		return
	}
	if k.flights != flights {
		k.byFlight = make([]scenario.Decision, len(flights.List))
	}
	k.sheet, k.flights, k.count = sheet, flights, map[scenario.Action]int{}
	decided := flights.Decided(sheet)
	for i, f := range flights.List {
		k.byFlight[i] = decided.On(f)
		k.count[k.byFlight[i].Action]++
	}
}

func (k *decisions) summary() string {
	var parts []string
	for _, action := range actions {
		if n := k.count[action]; n > 0 && action != "" {
			parts = append(parts, rounded(float64(n))+" "+string(action))
		}
	}
	return strings.Join(parts, ", ")
}

var decisionMarks = map[scenario.Action]string{scenario.Accepted: "✓", scenario.Overridden: "=", scenario.Skipped: "–"}

// showDecision gives the price that was decided, since the advice may have moved since.
func (v *View) showDecision(r row, width int) string {
	switch d := r.decision; {
	case d.Price > 0:
		return decisionMarks[d.Action] + " " + v.amount(d.Price, width-2)
	case d.Class != "":
		return decisionMarks[d.Action] + " " + d.Class
	}
	return string(r.decision.Action)
}

func (v *View) describeDecision(d *scenario.Decision) string {
	if d.Action == scenario.Skipped {
		return "Skipped."
	}
	return phrase.Capitalised(string(d.Action)) + ": " + v.offer(d.Class, d.Price, longestOffer) + "."
}

const longestOffer = 30

func decisionStyle(r row, t *theme.Theme) theme.Style {
	if r.decision.Action == scenario.Skipped {
		return t.Dim
	}
	return t.Input
}

// decide makes an edit that changes no price, and so needs no new pricing.
func (v *View) decide(edit func(*scenario.Book) error) error {
	current, book := v.pricer.sheet == v.session.Book.Sheet, v.session.Book
	err := edit(book)
	if current {
		v.pricer.sheet = book.Sheet
	}
	return err
}

// decideOne decides on the selected flight, and moves on to the next.
func (v *View) decideOne(edit func(*scenario.Book, *schedule.Departure) error) error {
	d := v.current()
	err := v.decide(func(b *scenario.Book) error { return edit(b, d) })
	if err == nil {
		v.cursor.Move(1, len(v.shown))
	}
	return err
}

func (v *View) accept() {
	s, d := v.session, v.current()
	switch {
	case s.Failed(v.decideOne(func(b *scenario.Book, d *schedule.Departure) error { return v.priced.Accept(b, d) })):
	case d.Unreliable:
		s.Warn("Accepted for " + d.String() + ", although its fit is unreliable. Press u to undo.")
	case d.Untried:
		s.Warn("Accepted for " + d.String() + ", although the data hold no such price so many days out. Press u to undo.")
	default:
		s.Say("Accepted for " + d.String() + ": " + v.adviceOn(d))
	}
}

// acceptAll accepts each advice shown that gains something, is neither unreliable nor untried, and has not been decided on.
func (v *View) acceptAll() {
	var chosen []*schedule.Departure
	for _, k := range v.shown {
		if r := v.row(k); r.Gain > 0 && !r.Unreliable && !r.Untried && r.decision.Action == "" {
			chosen = append(chosen, r.Departure)
		}
	}
	switch s := v.session; {
	case len(chosen) == 0:
		s.Warn("No undecided flight shown has a safe gain. Accept unreliable or untried advice one by one.")
	case !s.Failed(v.decide(func(b *scenario.Book) error { return v.priced.Accept(b, chosen...) })):
		s.Say(fmt.Sprintf("Accepted for %s, which gain %s today. Unreliable and untried advice is left out.", numfmt.Count(len(chosen), "flight"), rounded(schedule.Sum(chosen).Gain)))
	}
}

func (v *View) override() {
	d := v.current()
	help := v.adviceOn(d) + "\nType a price, a change to the current one such as +10, a class, or closed."
	widget.Ask(v.session, "Own price for "+d.String(), help, "", func(typed string) error {
		return v.decideOne(func(b *scenario.Book, d *schedule.Departure) error {
			own, err := v.priced.Override(b, d, typed)
			if err == nil {
				v.session.Say(fmt.Sprintf("%s: %s gains %s, where the advice gains %s.", d, v.offer(own.AdvisedClass, own.Advised, longestOffer), v.money(own.Gain), v.money(d.Gain)))
			}
			return err
		})
	})
}

func (v *View) skip() {
	v.session.Failed(v.decideOne(func(b *scenario.Book, d *schedule.Departure) error {
		v.priced.Skip(b, d)
		return nil
	}))
}

func (v *View) undecide() {
	v.session.Failed(v.decide(func(b *scenario.Book) error {
		v.priced.Undecide(b, v.current())
		return nil
	}))
}

func (v *View) makeScenario() {
	s, d := v.session, v.current()
	if added, err := schedule.AddScenario(s.Book, d); !s.Failed(err) {
		s.Selected, s.Showing, v.filter.Typing = added, sheet.Title, false
		s.Say("Added " + s.Book.Name(added) + ", with its seats, strength and bidprice. Its current price is the own price.")
	}
}

// export writes the decided prices for the reservation system, with a row for each flight or for each class.
func (v *View) export(classes bool) {
	s, results := v.session, v.priced.Results
	decided, name := results.Flights.Decided(s.Book.Sheet), "prices-"
	if classes {
		name = "classes-"
	}
	write := func(path string) {
		s.Go(func(_ context.Context, post func(func())) {
			flights := 0
			err := atomicfile.Write(path, func(out io.Writer) (err error) {
				flights, err = results.PrintDecisions(out, output.CSV, decided, classes)
				return err
			})
			post(func() {
				if !s.Failed(err) {
					s.Say("Wrote " + numfmt.Count(flights, "flight") + " to " + path + ".")
				}
			})
		})
	}
	widget.AskPath(s, "Export the decisions", "A CSV list of the flights whose advice was accepted or overridden.",
		name+numfmt.ISODate(results.Flights.Today)+".csv", ".csv", func(path string) error {
			existing, err := os.Stat(path)
			switch {
			case err != nil:
				write(path)
			case slices.ContainsFunc(results.Flights.Files, func(source string) bool { return sameFile(existing, source) }):
				return errors.New("the flights were read from that file. Choose another name.")
			default:
				widget.Confirm(s, "Replace the file?", path+" already exists.", "replace it", func() { write(path) })
			}
			return nil
		})
}

func sameFile(info os.FileInfo, path string) bool {
	other, err := os.Stat(path)
	return err == nil && os.SameFile(info, other)
}
