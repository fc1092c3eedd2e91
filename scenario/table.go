package scenario

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/numfmt"
)

// A TableSpec asks for one result over one input, or over two.
type TableSpec struct {
	Output string `json:"result"`
	X      Axis   `json:"x"`
	Y      Axis   `json:"y,omitzero"` // with no Input, the table has one
}

// A Table is a result over one or two inputs, with the rest of a scenario held.
type Table struct {
	Title  string
	Output *Field
	X, Y   *Input // Y is nil in a table over one input
	// Ys has one empty value in a table over one input.
	Xs, Ys []Value
	// Cells[y][x] is the result at Ys[y] and Xs[x].
	Cells [][]TableCell
}

// A TableCell is one answer of a table.
type TableCell struct {
	Value
	Doubtful bool  // as Result.Doubtful
	Err      error // why this cell cannot be priced
}

// A Preset is a table that is often wanted.
type Preset struct {
	Name string
	Spec TableSpec
}

// Presets lists the ready-made tables that the model's inputs allow, for scenario i.
func (s *Sheet) Presets(i int) []Preset {
	// The paper's bidprices are in euros. A currency with other steps gets the same multiples of its own.
	unit := s.input(Bidprice).Step
	if unit > 0.2 && unit < 10 {
		unit = 1
	}
	entry := func(x float64) string { return s.input(Bidprice).Entry(Number(numfmt.Tidy(x * unit))) }
	bidprices := Axis{Input: Bidprice, Values: entry(1) + ", " + entry(20) + ", " + entry(100)}
	hours := Axis{Input: DepartureTime, Steps: 40}
	presets := []Preset{
		{"Price by departure time at three bidprices", TableSpec{OptimalPrice, hours, bidprices}},
		{"Sensitivity by departure time", TableSpec{Slope, hours, s.nearbyMarkets(i)}},
		{"Price by days to go at three bidprices", TableSpec{OptimalPrice, Axis{Input: DaysToDeparture, Steps: 40}, bidprices}},
		{"Price over the season at three bidprices", TableSpec{OptimalPrice, Axis{Input: DepartureDate, Steps: 53}, bidprices}},
		{"Price by bidprice and sensitivity", TableSpec{OptimalPrice, Axis{Input: Bidprice}, Axis{Input: Sensitivity, Steps: 11}}},
		{"Offered fare by days to go and bidprice", TableSpec{Fare, Axis{Input: DaysToDeparture}, Axis{Input: Bidprice, Steps: 11}}},
		{"What an own price gives away", TableSpec{OwnPriceLoss, Axis{Input: OwnPrice}, bidprices}},
	}
	return slices.DeleteFunc(presets, func(p Preset) bool { return !s.supports(p.Spec) })
}

// nearbyMarkets is an axis of scenario i's market and the next few: as many lines as a chart can tell apart.
func (s *Sheet) nearbyMarkets(i int) Axis {
	const most = 6
	markets := s.source.Model.Inputs.Markets
	switch {
	case len(markets) < 2:
		return Axis{}
	case len(markets) <= most:
		return Axis{Input: Market}
	}
	first := min(max(slices.Index(markets, s.market(i)), 0), len(markets)-most)
	return Axis{Input: Market, Values: strings.Join(markets[first:first+most], "; ")}
}

func (s *Sheet) supports(spec TableSpec) bool {
	return s.Field(spec.Output) != nil && s.input(spec.X.Input) != nil && (spec.Y.Input == "" || s.input(spec.Y.Input) != nil)
}

// TableSpec is the current table: the one last set or, when there is none that this model supports, the first preset.
func (s *Sheet) TableSpec() TableSpec {
	if s.supports(s.contents.Table) {
		return s.contents.Table
	}
	return s.Presets(s.Baseline())[0].Spec
}

// SetTable makes a table the current one, unless it cannot be worked out for scenario i.
func (b *Book) SetTable(i int, spec TableSpec) error {
	if _, err := b.emptyTable(i, spec); err != nil || spec == b.TableSpec() {
		return err
	}
	b.commit(b.with(func(c *Contents) { c.Table = spec }), Edit{What: "change the table", Scenario: i})
	return nil
}

// Table works a table out for scenario i.
func (s *Sheet) Table(i int, spec TableSpec) (*Table, error) {
	t, err := s.emptyTable(i, spec)
	if err != nil {
		return nil, err
	}
	q, r := s.NewQuery(i), new(Result)
	for _, y := range t.Ys {
		if t.Y != nil {
			q.own[t.Y.slot] = y
		}
		row := make([]TableCell, len(t.Xs))
		for k, x := range t.Xs {
			q.own[t.X.slot] = x
			s.Price(q, r)
			row[k] = TableCell{t.Output.Of(r), r.Doubtful(), r.Err}
		}
		t.Cells = append(t.Cells, row)
	}
	return t, nil
}

func (s *Sheet) emptyTable(i int, spec TableSpec) (t *Table, err error) {
	r := s.Result(i)
	if r.Err != nil {
		return nil, r.Err
	}
	t = &Table{Ys: []Value{{}}}
	if t.Output, err = s.output(spec.Output); err != nil {
		return nil, err
	}
	if t.X, t.Xs, err = s.axis(spec.X, r); err != nil {
		return nil, err
	}
	t.Title = t.Output.Label + " by " + t.X.noun()
	if spec.Y.Input != "" {
		if t.Y, t.Ys, err = s.axis(spec.Y, r); err != nil {
			return nil, err
		}
		t.Title += " and " + t.Y.noun()
	}
	if t.X == t.Y {
		return nil, fmt.Errorf("%s is on both axes. Choose another input for one of them.", t.X.Label)
	}
	if err := cmp.Or(needs(t.Output, r, t.X, t.Y), t.checkCost(r)); err != nil {
		return nil, err
	}
	return t, nil
}

func (s *Sheet) axis(a Axis, r *Result) (*Input, []Value, error) {
	in, err := s.Input(a.Input)
	if err != nil {
		return nil, nil, err
	}
	values, err := a.values(in, r)
	return in, values, err
}

func (s *Sheet) output(name string) (*Field, error) {
	if f := s.Field(name); f != nil && s.input(name) == nil {
		return f, nil
	}
	return nil, fmt.Errorf("there is no result %q. Choose one such as %s.", name, OptimalPrice)
}

// needs says which input a result lacks, unless it is among those being varied.
func needs(output *Field, r *Result, varied ...*Input) error {
	lacks := func(slot int) bool {
		return !r.inputs[slot].Known && !slices.ContainsFunc(varied, func(in *Input) bool { return in != nil && in.slot == slot })
	}
	switch {
	case output.Group == seatGroup && lacks(seatsSlot):
		return fmt.Errorf("%s needs the seats left. Enter them in the scenario.", output.Label)
	case slices.Contains([]string{OwnPriceDemand, OwnPriceMargin, OwnPriceLoss}, output.Name) && lacks(ownPriceSlot):
		return fmt.Errorf("%q needs an own price. Enter one in the scenario.", output.Label)
	}
	return nil
}

// checkCost refuses a table that would run more dynamic programmes than a keypress can wait for.
func (t *Table) checkCost(r *Result) error {
	const most, mostForPrices = 64, 300
	programmes := 1
	if !slices.Contains(slotsOutsideSeatValue[:], t.X.slot) {
		programmes = len(t.Xs)
	}
	if t.Y != nil && !slices.Contains(slotsOutsideSeatValue[:], t.Y.slot) {
		programmes *= len(t.Ys)
	}
	if t.Output.Group == seatGroup && programmes > most {
		return fmt.Errorf("%s would have to value %d flights, and a table stops at %d. Take fewer values, or put the seats left on one axis.",
			t.Output.Label, programmes, most)
	}
	varies := func(slot int) bool { return t.X.slot == slot || t.Y != nil && t.Y.slot == slot }
	valuesSeats := r.bidpriceFromSeats && !varies(bidpriceSlot) || t.Output.Name == Warnings && r.hasSeatsToValue()
	if (valuesSeats || varies(seatsSlot) && !varies(bidpriceSlot) && !r.knowsBidprice()) && programmes > mostForPrices {
		return fmt.Errorf("the seats left would have to be valued %d times, and a table stops at %d. Take fewer values, or set a bidprice.", programmes, mostForPrices)
	}
	return nil
}

// noun names an input in a sentence, where no heading says what a short label means.
func (in *Input) noun() string {
	if in.slot == departureSlot || in.slot == hourSlot {
		return strings.ReplaceAll(in.Name, "_", " ")
	}
	return lowerFirst(in.Label)
}

// lowerFirst fits a label into a sentence. An abbreviation keeps its capitals.
func lowerFirst(label string) string {
	if len(label) > 1 && label[0] >= 'A' && label[0] <= 'Z' && label[1] >= 'a' {
		return strings.ToLower(label[:1]) + label[1:]
	}
	return label
}

// Copy writes the table as tab-separated cells that a spreadsheet takes: X down the side, and Y across the top.
func (t *Table) Copy() string {
	head := []string{pasteable(t.X.Label), pasteable(t.Output.Label)}
	if t.Y != nil {
		head = []string{pasteable(t.Title)}
		for _, y := range t.Ys {
			head = append(head, t.Y.copied(y))
		}
	}
	lines := []string{strings.Join(head, "\t")}
	for k, x := range t.Xs {
		cells := []string{t.X.copied(x)}
		for _, row := range t.Cells {
			cells = append(cells, t.Output.copied(row[k].Value))
		}
		lines = append(lines, strings.Join(cells, "\t"))
	}
	return strings.Join(lines, "\n")
}
