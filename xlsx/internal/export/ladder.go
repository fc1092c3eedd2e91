package export

import (
	"fmt"
	"slices"

	"farebench/pricing"
	"farebench/scenario"
	"farebench/xlsx/internal/sheet"
)

// The columns of the Ladder sheet that can be typed into.
const (
	classColumn = iota + 1
	fareColumn
	ownRevenueColumn
	advanceColumn
	lastInputColumn = advanceColumn
)

var ladderHeaders = []string{
	"Class", "Fare", "Own net revenue", "Advance purchase days", "Net revenue", "Demand", "Expected margin", "Marginal revenue",
	"Closes above a bidprice of", "Status",
}

// expiredStatus is the status of a class whose advance purchase day has passed.
const expiredStatus = "closed, too late"

const (
	ladderHeaderRow = 4
	spareRows       = 2 // in each block, for further classes
	insertedRows    = 4 // that the workings allow for beyond those
)

// placeLadders gives each scenario that has a price its block of rows.
func (w *workbook) placeLadders() {
	if !slices.ContainsFunc(w.priced(), func(c *scenarioColumn) bool { return len(c.Ladder) > 0 }) {
		return
	}
	w.ladder = &sheet.Sheet{Name: "Ladder"}
	w.ladder.Freeze(ladderHeaderRow, 0)
	const rowsPerPage = 52
	row, pageTop := ladderHeaderRow+1, 1
	for _, c := range w.priced() {
		c.block = sheet.Down(sheet.At{Row: row, Column: classColumn}, 1+len(c.Ladder)+spareRows+1)
		if c.block.Last.Row-pageTop > rowsPerPage && row > ladderHeaderRow+1 {
			w.ladder.BreakPage(row)
			pageTop = row
		}
		row = c.block.Last.Row + 1
	}
}

// blockColumn is one column of the scenario's block. It includes the row above and the row below the classes, so that
// the range grows when a row is inserted.
func (c *scenarioColumn) blockColumn(column int) sheet.Range {
	cells := c.block
	cells.First.Column, cells.Last.Column = column, column
	return cells
}

func (c *scenarioColumn) blockRef(column int) string {
	return c.ladder.Ref(c.blockColumn(column).Pinned())
}

func (c *scenarioColumn) followsFares() bool {
	base := c.baseline()
	return c.ladder != nil && c != base && c.Err == nil && base.Err == nil && !c.state.OwnLadder(c.index) &&
		c.Forecast.Flight.Market == base.Forecast.Flight.Market && slices.Equal(c.Ladder, base.Ladder)
}

// followedFare goes by position and not by cell, so that it also follows a row that is inserted or deleted.
func followedFare(leader, position string) string {
	cell := fmt.Sprintf("INDEX(%s,%s)", leader, position)
	return fmt.Sprintf(`IFERROR(IF(%s="","",%[1]s),"")`, cell)
}

func (w *workbook) fillLadders() {
	s := w.ladder
	if s == nil {
		return
	}
	header := make([]sheet.Cell, len(ladderHeaders))
	for i, text := range ladderHeaders {
		header[i] = sheet.Text(text).As(sheet.Header).Aligned(ladderSide(i + 1)).Wrapped()
		s.SetWidth(i+1, 15)
	}
	note := "Type over a fare, add a class in a spare row, or empty a fare to drop its class. The order does not matter. " +
		"An own net revenue overrides the variable cost. A class is closed with fewer days to go than its advance purchase. Grey fares follow the baseline's."
	s.Set(sheet.At{Row: 1, Column: 1}, sheet.Text("Fare ladders").As(sheet.Title))
	s.Span(sheet.Across(sheet.At{Row: 2, Column: 1}, len(header)), sheet.Text(note).As(sheet.Note))
	s.Set(sheet.At{Row: ladderHeaderRow, Column: 1}, header...)
	for _, c := range w.priced() {
		c.fillBlock()
	}
}

func ladderSide(column int) sheet.Side {
	if column == classColumn || column == len(ladderHeaders) {
		return sheet.Left
	}
	return sheet.Right
}

func (c *scenarioColumn) fillBlock() {
	s, top := c.ladder, c.block.First
	band := slices.Repeat([]sheet.Cell{sheet.Cell{}.As(sheet.Section)}, len(ladderHeaders))
	band[0] = c.link(nameRow).As(sheet.Section)
	band[len(band)-1] = c.link(statusRow).As(sheet.Section).Aligned(sheet.Right)
	if c.has(scenario.Market) {
		band[0].Formula += `&", "&` + c.link(scenario.Market).Formula
		band[0].Text += ", " + c.get(scenario.Market).Text
	}
	s.Set(top, band...)
	classes := c.Classes()
	for i := range len(classes) + spareRows {
		var cells []sheet.Cell
		if i < len(classes) {
			cells = c.classValues(classes[i], i)
		} else {
			cells = make([]sheet.Cell, len(ladderHeaders))
		}
		s.Set(sheet.At{Row: top.Row + 1 + i, Column: 1}, c.addClassFormulas(cells, top.Row+1+i)...)
	}
	rows := sheet.Range{First: sheet.At{Row: top.Row + 1, Column: fareColumn}, Last: sheet.At{Row: c.block.Last.Row - 1, Column: fareColumn}}
	revenues := sheet.Down(sheet.At{Row: rows.First.Row, Column: ownRevenueColumn}, len(classes)+spareRows)
	advances := sheet.Down(sheet.At{Row: rows.First.Row, Column: advanceColumn}, len(classes)+spareRows)
	const leastFare, mostMoney = 0.001, 1e12
	s.Rules = append(s.Rules,
		sheet.Rule{Cells: rows, Title: "Fare", Min: leastFare, Max: mostMoney, Refusal: "Enter a fare above zero, or empty the cell to drop the class."},
		sheet.Rule{Cells: revenues, Title: "Own net revenue", Min: -mostMoney, Max: mostMoney, Refusal: "Enter a number, or empty the cell to use the variable cost."},
		sheet.Rule{Cells: advances, Title: "Advance purchase", Max: pricing.MaxAdvancePurchase, Refusal: "Enter a whole number of days, or empty the cell."})
	c.accentBlock(rows.First.Row, rows.Last.Row)
}

func (c *scenarioColumn) accentBlock(first, last int) {
	area := func(from, to int) sheet.Range {
		return sheet.Range{First: sheet.At{Row: first, Column: from}, Last: sheet.At{Row: last, Column: to}}
	}
	results, inputs := area(lastInputColumn+1, len(ladderHeaders)), area(classColumn, lastInputColumn)
	status := sheet.At{Row: first, Column: len(ladderHeaders)}.PinnedColumn()
	c.ladder.Conditions = append(c.ladder.Conditions,
		sheet.Condition{Cells: results, Accent: sheet.Picked, Formula: `LEFT(` + status + `,7)="offered"`},
		sheet.Condition{Cells: results, Accent: sheet.Dimmed, Formula: `LEFT(` + status + `,6)="closed"`})
	if c.followsFares() {
		leader := sheet.At{Row: c.baseline().block.First.Row + 1, Column: classColumn}
		c.ladder.Conditions = append(c.ladder.Conditions, sheet.Condition{Cells: inputs, Accent: sheet.Dimmed, Formula: inputs.First.String() + "=" + leader.String()})
	}
}

func (c *scenarioColumn) classValues(class pricing.Class, index int) []sheet.Cell {
	var own, advance sheet.Cell
	if class.Fare.HasRevenue {
		own = sheet.Number(class.Fare.Revenue)
	}
	if class.Fare.AdvancePurchase > 0 {
		advance = sheet.Number(float64(class.Fare.AdvancePurchase))
	}
	cells := []sheet.Cell{sheet.Text(class.Fare.Class), sheet.Number(class.Fare.Price), own, advance, sheet.Number(class.NetRevenue)}
	if class.Expired {
		return append(cells, sheet.Cell{}, sheet.Cell{}, sheet.Cell{}, sheet.Cell{}, sheet.Text(expiredStatus))
	}
	status := "closed"
	if index == c.Offer {
		status = "offered"
	} else if index < c.Offer {
		status = "open"
	}
	if index == c.Best {
		status += ", best"
	}
	return append(cells, sheet.Number(class.Demand), sheet.Number(class.ExpectedMargin), sheet.Number(class.MarginalRevenue),
		sheet.Number(class.Closes(c.Rule)), sheet.Text(status))
}

// addClassFormulas gives one row's values their formulas, which are the same in every row of a block.
func (c *scenarioColumn) addClassFormulas(cells []sheet.Cell, row int) []sheet.Cell {
	empty := len(ladderHeaders) + 1 // counting the rows of a column with formulas could be treated as a circular reference
	position := fmt.Sprintf("ROWS(%s:%s)", sheet.At{Row: c.block.First.Row, Column: empty}.Pinned(), sheet.At{Row: row, Column: empty}.PinnedColumn())
	own := func(group string) string { return fmt.Sprintf("INDEX({ladder %s:},%s-1)", group, position) }
	at := func(group, rank string) string {
		return fmt.Sprintf("SUMIF({ladder rank:},%s,{ladder %s:})", rank, group)
	}
	// Equal fares share the marginal revenue of the first of them, which it earns over the next dearer fare.
	above := "SUMPRODUCT(({ladder rank:}>0)*({ladder demand:}<" + own("demand") + "))"
	step := func(group string) string { return "(" + at(group, above+"+1") + "-" + at(group, above) + ")" }
	marginal := "IFERROR(" + step("takings") + "/" + step("demand") + ",SUMIF({ladder rank:},1,{ladder revenue:})+0*" + own("demand") + ")"
	closes := "SUMPRODUCT(MAX({ladder closing:}-" + huge + "*({ladder rank:}<" + own("rank") + ")))"
	status := "IF(" + own("rank") + `={offered rank},"offered",IF(` + own("rank") + `<{offered rank},"open","closed"))&IF(` + own("rank") + `={best rank},", best","")`

	listed := func(formula string) string { return "IF(" + own("fare") + ">0," + formula + `,"")` }
	onSale := func(formula, otherwise string) string {
		return "IF(" + own("rank") + ">0," + formula + "," + otherwise + ")"
	}
	demand, margin := onSale(own("demand"), `""`), onSale(own("margin"), `""`)
	if c.lacks(scenario.Demand) {
		demand, margin = "", ""
	}
	for i, formula := range []string{
		listed(own("revenue")), demand, margin, onSale(marginal, `""`), onSale(closes, `""`),
		onSale(status, listed(quoted(expiredStatus))),
	} {
		cell := &cells[lastInputColumn+i]
		*cell = cell.From(c.farFormula(formula)).As(sheet.Body)
	}
	for i := range cells {
		cells[i] = cells[i].Formatted(c.money).Aligned(ladderSide(i + 1))
		if i < lastInputColumn {
			cells[i] = cells[i].As(sheet.Input)
			if c.followsFares() {
				cells[i].Formula = followedFare(c.baseline().blockColumn(i+1).Pinned(), position)
			}
		}
	}
	cells[0].Style.Format, cells[advanceColumn-1].Style.Format, cells[lastInputColumn+1].Style.Format = "", "0", demandFormat
	return cells
}
