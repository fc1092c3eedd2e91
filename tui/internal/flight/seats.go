package flight

import (
	"context"
	"fmt"
	"strings"

	"farebench/internal/numfmt"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// seats holds the state of the seat valuation. That dynamic programme runs in the background, since for a large flight
// it is too slow for a keypress.
type seats struct {
	cancel func()
	solved *scenario.Result // the last result whose seat values have been computed
	err    error
}

func (k *seats) update(s *view.Session) {
	if k.cancel != nil {
		k.cancel()
	}
	r := s.Result()
	if !r.Value(scenario.SeatsLeft).Known {
		*k = seats{}
		return
	}
	k.cancel = s.Go(func(_ context.Context, post func(func())) {
		_, err := r.Seats()
		post(func() { k.solved, k.err = r, err })
	})
}

func (v *View) seatsLeft() scenario.Value { return v.session.Result().Value(scenario.SeatsLeft) }

func (v *View) drawSeats(box canvas.Canvas) {
	left, t := v.seatsLeft(), box.Theme
	box.OnClick(func(int, int) { v.askSeats() })
	if !left.Known {
		box.Box("Seats left", false).Paragraph(0, "Press n and enter the seats left. You get a suggested bidprice, the expected load and the chance of selling out.", t.Dim)
		return
	}
	c := box.Box(fmt.Sprintf("%s left, %s to go", numfmt.Count(int(left.Number), "seat"), numfmt.Count(v.days[v.today].DaysToDeparture, "day")), false)
	if v.seats.err != nil {
		c.Paragraph(0, view.Sentence(v.seats.err), t.Warning)
		return
	}
	outputs := v.sheet.SeatOutputs()
	for y, field := range outputs {
		end := c.Text(0, y, field.Label, t.Text)
		text, style := "…", t.Dim // until the first answer; after that, the last one stays, dimmed
		if v.seats.solved != nil {
			text = field.Format(field.Of(v.seats.solved))
		}
		if v.seats.solved == v.session.Result() {
			style = t.Text.Strong()
		}
		c.Number(end+1, y, min(c.W, 36)-end-1, text, style)
	}
	c.Paragraph(len(outputs), "At each day's best price, and without network effects.", t.Dim)
	if doubt := v.doubt(); doubt != "" {
		warnBelow(box, doubt)
	}
}

// doubt returns the model's most severe caveat on the forecast behind the suggested bidprice, or "".
func (v *View) doubt() string {
	if warnings := v.session.Result().Warnings(); len(warnings) > 0 && warnings[0].Kind == scenario.ModelCaveat {
		return warnings[0].String()
	}
	return ""
}

func (v *View) askSeats() {
	s := v.session
	now := v.sheet.Field(scenario.SeatsLeft).Entry(v.seatsLeft())
	widget.Ask(s, "Seats left", "How many seats are still to sell on this flight?", now, func(entry string) error {
		return s.Book.Enter(s.Selected, scenario.SeatsLeft, entry)
	})
}

func (v *View) cannotAdopt() string {
	if v.err != nil {
		return view.Sentence(v.err)
	}
	if !v.seatsLeft().Known {
		return "There is no suggestion yet. Press n and enter the seats left."
	}
	return ""
}

func (v *View) adopt() {
	s := v.session
	value, err := s.Result().Seats()
	if s.Failed(err) {
		return
	}
	// As shown, so that the cell holds what the analyst read.
	shown := v.money(value.Bidprice)
	if s.Failed(s.Book.Enter(s.Selected, scenario.Bidprice, strings.ReplaceAll(shown, ",", ""))) {
		return
	}
	s.Say(fmt.Sprintf("%s now has a bidprice of %s. It leaves network effects out.", s.Book.Name(s.Selected), shown))
	if doubt := v.doubt(); doubt != "" {
		s.Warn(s.Message.Text + " Warning: " + doubt + ".")
	}
}
