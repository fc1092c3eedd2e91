package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"farebench/internal/numfmt"
	"farebench/internal/safetext"
	"farebench/pricing"
	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

func ladderOf(r *scenario.Result) pricing.Ladder {
	if r.Err != nil {
		return nil
	}
	return r.Ladder
}

func classIndex(ladder pricing.Ladder, class string) int {
	return slices.IndexFunc(ladder, func(f pricing.Fare) bool { return f.Class == class })
}

// noLadder returns the reason why no fare can be edited, or "" if one can.
func (v *View) noLadder() string {
	switch r := v.session.Result(); {
	case r.Err != nil:
		return view.Sentence(r.Err)
	case len(r.Ladder) == 0:
		return "This market has no fare ladder. Paste one from Excel, or open one with o."
	}
	return ""
}

func (v *View) ladderOrigin() string {
	switch s := v.session; {
	case s.Result().LadderOrigin == scenario.SeenLadder:
		return "fares as seen in the bookings"
	case s.Book.OwnLadder(s.Selected):
		return "fares edited here"
	default:
		return "fares as edited in " + s.Book.Name(s.Book.Baseline())
	}
}

// A ladderColumn is one figure of each class. The higher its rank, the sooner a narrow panel drops it.
type ladderColumn struct {
	title string
	rank  int
	cells []string
	width int
}

const statusWidth, fullStatusWidth = len("offered"), len("offered, best")

func (v *View) ladderColumns(classes []pricing.Class, room int) []ladderColumn {
	r := v.session.Result()
	column := func(title string, rank int, cell func(pricing.Class) string) ladderColumn {
		c := ladderColumn{title: title, rank: rank, width: len(title) + 1}
		for _, class := range classes {
			if c.cells = append(c.cells, cell(class)); class.Expired && rank > 0 {
				c.cells[len(c.cells)-1] = numfmt.None
			}
			c.width = max(c.width, len(c.cells[len(c.cells)-1])+1)
		}
		return c
	}
	columns := []ladderColumn{
		column("Fare", 0, func(c pricing.Class) string { return v.money(c.Fare.Price) }),
		column("Net revenue", 5, func(c pricing.Class) string { return v.money(c.NetRevenue) }),
		column("Demand", 3, func(c pricing.Class) string { return v.shown.Field(scenario.Demand).Fit(scenario.Number(c.Demand), 6) }),
		column("Margin", 2, func(c pricing.Class) string { return v.money(c.ExpectedMargin) }),
		column("Marginal rev.", 4, func(c pricing.Class) string { return v.money(c.MarginalRevenue) }),
		column("Max bidprice", 1, func(c pricing.Class) string {
			if c.Closes(r.Rule) < 0 {
				return "never open"
			}
			return v.money(c.Closes(r.Rule))
		}),
	}
	if r.Ladder.HasAdvancePurchase() {
		columns = slices.Insert(columns, 1, column("Ahead", 0, func(c pricing.Class) string { return daysAhead(c.Fare) }))
	}
	for rank := len(columns) - 1; ; rank-- {
		spare := room
		for _, c := range columns {
			spare -= c.width
		}
		if spare >= 0 || rank == 0 {
			for i := range columns {
				columns[i].width += min(max(spare/len(columns), 0), max((spare-fullStatusWidth+statusWidth)/len(columns), 1), 3)
			}
			return columns
		}
		columns = slices.DeleteFunc(columns, func(c ladderColumn) bool { return c.rank == rank })
	}
}

// daysAhead shows a fare's advance purchase.
func daysAhead(fare pricing.Fare) string {
	if fare.AdvancePurchase == 0 {
		return numfmt.None
	}
	return strconv.Itoa(fare.AdvancePurchase)
}

func (v *View) drawLadder(c canvas.Canvas) {
	r, t := v.session.Result(), c.Theme
	if len(r.Ladder) == 0 {
		c.Paragraph(0, v.noLadder(), t.Dim)
		return
	}
	classes, nameWidth := r.Classes(), len("Class")
	for _, class := range classes {
		nameWidth = min(max(nameWidth, canvas.Width(class.Fare.Class)+2), 14)
	}
	columns := v.ladderColumns(classes, c.W-nameWidth-statusWidth-2)
	head, body := c.SplitY(1)
	x := head.Text(0, 0, "Class", t.Heading) - len("Class") + nameWidth
	for _, column := range columns {
		head.Number(x, 0, column.width, column.title, t.Heading)
		x += column.width
	}
	if !v.inPanel {
		v.class = max(r.Offer, 0)
		v.topClass = v.class - body.H/2
	}
	v.topClass = canvas.Reveal(v.topClass, v.class, body.H, len(classes))
	if hidden := len(classes) - body.H; hidden > 0 {
		head.Text(x+2, 0, fmt.Sprintf("%d more", hidden), t.Dim)
	} else if r.Best != r.Offer && c.W-x-2 < fullStatusWidth {
		head.Text(x+2, 0, "* best", t.Up)
	}
	for y := range min(body.H, len(classes)-v.topClass) {
		v.drawClass(body.Row(y), v.topClass+y, nameWidth, columns)
	}
	c.OnWheel(func(_, dy int) { v.clickClass(v.class + dy) })
}

func (v *View) drawClass(c canvas.Canvas, at, nameWidth int, columns []ladderColumn) {
	r := v.session.Result()
	status, style := classStatus(r, at, c.Theme)
	c.Sub(0, 0, nameWidth, 1).Text(2, 0, r.Ladder[at].Class, style)
	x := nameWidth
	for _, column := range columns {
		c.Number(x, 0, column.width, column.cells[at], style)
		x += column.width
	}
	if at == r.Best && c.W-x-2 >= fullStatusWidth {
		status += ", best"
	} else if at == r.Best && at != r.Offer {
		status += "*"
	}
	c.Text(x+2, 0, status, style)
	if at == r.Offer {
		c.Text(0, 0, "◆", c.Theme.Series[1])
	}
	selected := v.inPanel && at == v.class
	c.OnClick(func(int, int) {
		if !selected {
			v.clickClass(at)
		} else if v.entry == nil {
			v.startEntry()
		}
	})
	if selected {
		fare := c.Sub(nameWidth, 0, columns[0].width, 1)
		fare.Restyle(c.Theme.Cursor)
		c.Text(1, 0, "▸", c.Theme.Accent)
		c.Tint(c.Theme.Band)
		if v.entry != nil {
			v.entry.draw(fare, c)
		}
	}
}

func classStatus(r *scenario.Result, at int, t *theme.Theme) (string, theme.Style) {
	status, style := "closed", t.Dim
	switch days := r.Value(scenario.DaysToDeparture); {
	case days.Known && !r.Ladder[at].OnSale(days.Number):
		return "expired", t.Dim
	case at == r.Offer:
		return "offered", t.Text.Strong()
	case at < r.Offer:
		status, style = "open", t.Text
	}
	if at == r.Best {
		style = t.Up
	}
	return status, style
}

func (v *View) ladderHint() string {
	if reason := v.noLadder(); reason != "" {
		return reason
	}
	r := v.session.Result()
	class := r.Classes()[v.class]
	if class.Expired {
		return fmt.Sprintf("Class %s must be bought %d days ahead, so it is no longer on sale. Press A to change that.", class.Fare.Class, class.Fare.AdvancePurchase)
	}
	closes := "closes above a bidprice of " + v.money(class.Closes(r.Rule))
	if class.Closes(r.Rule) < 0 {
		closes = "is closed at any bidprice"
	}
	return fmt.Sprintf("Class %s %s. Its marginal revenue is %s.", class.Fare.Class, closes, v.money(class.MarginalRevenue))
}

func (v *View) enterPanel() {
	v.inPanel, v.anchor, v.class = true, nil, max(v.session.Result().Offer, 0)
}

func (v *View) clickClass(at int) {
	if v.commit() {
		v.inPanel, v.anchor, v.class, v.sign = true, nil, at, signKey{}
	}
}

func (v *View) moveInPanel(dx, dy int) {
	v.move(dx, 0)
	v.class += dy
}

// setFare keeps the cursor on the class, wherever its new fare puts it.
func (v *View) setFare(class, text string) error {
	s := v.session
	err := s.Book.SetFare(s.Selected, class, text)
	if at := classIndex(ladderOf(s.Result()), class); at >= 0 {
		v.class = at
	}
	return err
}

func (v *View) selectedClass() string { return v.session.Result().Ladder[v.class].Class }

func (v *View) nudgeFare(steps int, big bool) {
	like, err := v.shown.Input(scenario.OwnPrice)
	if v.session.Failed(err) {
		return
	}
	step := like.Step
	if big {
		step = like.BigStep
	}
	v.session.Failed(v.setFare(v.selectedClass(), fmt.Sprintf("=base%+f", float64(steps)*step)))
	v.sign.after = v.session.Book.Sheet
}

func (v *View) removeClass() {
	if class := v.selectedClass(); !v.session.Failed(v.setFare(class, "")) {
		v.session.Say("Removed class " + class + ". Press u to undo.")
	}
}

func (v *View) addClass() {
	widget.Ask(v.session, "Add a class", "Type the class and its fare, such as: Z 199", "", func(text string) error {
		space := strings.LastIndexByte(text, ' ')
		if space < 0 {
			return errors.New("type the class, a space and the fare, such as: Z 199")
		}
		return v.setFare(strings.TrimSpace(text[:space]), text[space+1:])
	})
}

func (v *View) askAdvancePurchase() {
	s := v.session
	fare := s.Result().Ladder[v.class]
	widget.Ask(s, "Advance purchase of class "+fare.Class, "Type the days ahead that it must be bought, or 0 for none.", strconv.Itoa(fare.AdvancePurchase),
		func(text string) error { return s.Book.SetAdvancePurchase(s.Selected, fare.Class, text) })
}

func (v *View) copyLadder() {
	ladder, amount := v.session.Result().Ladder, v.shown.Field(scenario.OptimalPrice)
	lines := []string{"Class\tFare"}
	if ladder.HasAdvancePurchase() {
		lines[0] += "\tAdvance purchase"
	}
	if slices.ContainsFunc(ladder, func(f pricing.Fare) bool { return f.HasRevenue }) {
		lines[0] += "\tNet revenue"
	}
	for _, fare := range ladder {
		line := safetext.Cell(fare.Class) + "\t" + amount.Exact(scenario.Number(fare.Price))
		if ladder.HasAdvancePurchase() {
			line += "\t" + strconv.Itoa(fare.AdvancePurchase)
		}
		if fare.HasRevenue {
			line += "\t" + amount.Exact(scenario.Number(fare.Revenue))
		}
		lines = append(lines, line)
	}
	v.session.Clipboard = strings.Join(lines, "\n")
	v.session.Say("Copied the ladder, ready to paste into a spreadsheet.")
}
