package bookings

import (
	"math"
	"slices"
)

type cell interface{ int16 | int32 | float64 }

// A columnSet points to the columns that a table has, by type, so that all can be treated alike.
type columnSet struct {
	floats []*[]float64
	ints   []*[]int32
	shorts []*[]int16
}

func (t *Table) columns() columnSet {
	c := columnSet{
		floats: present(&t.Price, &t.Bookings, &t.Bidprice, &t.Revenue, &t.Exposure, &t.SeatsLeft, &t.Capacity),
		ints:   present(&t.Departure),
		shorts: present(&t.Minute, &t.DaysToDeparture, &t.Span),
	}
	for i := range t.Covariates {
		c.floats = append(c.floats, &t.Covariates[i].Values)
	}
	for _, f := range t.factors() {
		c.ints = append(c.ints, &f.Codes)
	}
	return c
}

func present[T cell](columns ...*[]T) []*[]T {
	return slices.DeleteFunc(columns, func(column *[]T) bool { return *column == nil })
}

// A labelColumn points to where a table keeps the labels of a role.
type labelColumn struct {
	role   int
	factor **Factor
}

func (t *Table) labelColumns() []labelColumn {
	return []labelColumn{{flight, &t.Flight}, {class, &t.class}, {available, &t.available}, {cabin, &t.cabin}}
}

// factors includes the labels of roles.
func (t *Table) factors() []*Factor {
	var factors []*Factor
	for _, c := range t.labelColumns() {
		if *c.factor != nil {
			factors = append(factors, *c.factor)
		}
	}
	for i := range t.Factors {
		factors = append(factors, &t.Factors[i])
	}
	return factors
}

// columnNames lists the optional columns that the table has.
func (t *Table) columnNames() []string {
	var names []string
	for role, has := range [roleCount]bool{
		departureDate: t.Departure != nil, departureTime: t.Minute != nil, daysToDeparture: t.DaysToDeparture != nil,
		bidprice: t.Bidprice != nil, revenue: t.Revenue != nil, exposure: t.Exposure != nil,
	} {
		if has {
			names = append(names, roleNames[role])
		}
	}
	for _, c := range t.Covariates {
		names = append(names, c.Name)
	}
	for _, f := range t.factors() {
		names = append(names, f.Name)
	}
	return names
}

// extend adds rows of zeros. Columns that have to move get room for the expected number of rows.
func (t *Table) extend(rows, expected int) {
	c := t.columns()
	extendAll(c.floats, rows, expected)
	extendAll(c.ints, rows, expected)
	extendAll(c.shorts, rows, expected)
}

func extendAll[T cell](columns []*[]T, rows, expected int) {
	for _, column := range columns {
		length := len(*column) + rows
		if length > cap(*column) {
			*column = append(make([]T, 0, max(length, expected, cap(*column)*9/8)), *column...)
		}
		*column = (*column)[:length]
	}
}

// slice gives some neighbouring rows, in the same memory.
func (t *Table) slice(from, to int) Table {
	s := *t
	s.Covariates, s.Factors = slices.Clone(t.Covariates), slices.Clone(t.Factors)
	for _, c := range s.labelColumns() {
		if *c.factor != nil {
			*c.factor = new(**c.factor)
		}
	}
	c := s.columns()
	sliceAll(c.floats, from, to)
	sliceAll(c.ints, from, to)
	sliceAll(c.shorts, from, to)
	return s
}

func sliceAll[T cell](columns []*[]T, from, to int) {
	for _, column := range columns {
		*column = (*column)[from:to:to]
	}
}

// reorder moves row order[i] to i, with room for only one more column of each type.
func (t *Table) reorder(order []int32) {
	c := t.columns()
	reorderAll(c.floats, order)
	reorderAll(c.ints, order)
	reorderAll(c.shorts, order)
}

func reorderAll[T cell](columns []*[]T, order []int32) {
	var spare []T
	for _, column := range columns {
		if spare == nil {
			spare = make([]T, len(order))
		}
		gather(spare, 0, *column, order)
		*column, spare = spare, *column
	}
}

// keep drops all but the given rows, which are in order, and uses no more memory.
func (t *Table) keep(rows []int32) {
	c := t.columns()
	keepAll(c.floats, rows)
	keepAll(c.ints, rows)
	keepAll(c.shorts, rows)
}

func keepAll[T cell](columns []*[]T, rows []int32) {
	for _, column := range columns {
		gather(*column, 0, *column, rows)
		*column = (*column)[:len(rows)]
	}
}

// add appends a table with the same columns. A label may then stand in a factor's levels twice, until sortLevels.
func (t *Table) add(other *Table, expected int) {
	from := t.Rows()
	t.extend(other.Rows(), expected)
	own, others := t.columns(), other.columns()
	copyAll(own.floats, from, others.floats)
	copyAll(own.ints, from, others.ints)
	copyAll(own.shorts, from, others.shorts)
	for i, f := range t.factors() {
		added := Factor{Levels: other.factors()[i].Levels, Codes: f.Codes[from:]}
		added.sortLevels()
		for row := range added.Codes {
			added.Codes[row] += int32(len(f.Levels))
		}
		f.Levels = append(f.Levels, added.Levels...)
	}
}

func copyAll[T cell](columns []*[]T, at int, from []*[]T) {
	for i, column := range columns {
		copy((*column)[at:], *from[i])
	}
}

// sparseColumns are those that may have empty cells.
func (t *Table) sparseColumns() []*[]float64 {
	return []*[]float64{&t.Bidprice, &t.Revenue, &t.SeatsLeft, &t.Capacity}
}

// padLike gives a table those columns of another that it can do without.
func (t *Table) padLike(other *Table) {
	for i, column := range t.sparseColumns() {
		if *column == nil && *other.sparseColumns()[i] != nil {
			*column = slices.Repeat([]float64{math.NaN()}, t.Rows())
		}
	}
	if t.Flight == nil && other.Flight != nil {
		t.Flight = &Factor{other.Flight.Name, []string{""}, make([]int32, t.Rows())}
	}
	if t.Span == nil && other.Span != nil {
		t.Span = slices.Repeat([]int16{1}, t.Rows())
	}
	if t.Exposure == nil && other.Exposure != nil && other.Span != nil {
		t.Exposure = slices.Repeat([]float64{1}, t.Rows())
	}
}

// tidyLabels drops the roles with no label, and makes the codes independent of row order and of other markets.
func (t *Table) tidyLabels() {
	for _, c := range t.labelColumns() {
		if f := *c.factor; f != nil {
			if f.sortLevels(); slices.Equal(f.Levels, []string{""}) {
				*c.factor = nil
			}
		}
	}
}

// tidy drops the columns with no value, and the levels of factors that no row has.
func (t *Table) tidy() {
	for _, column := range t.sparseColumns() {
		if !slices.ContainsFunc(*column, func(value float64) bool { return !math.IsNaN(value) }) {
			*column = nil
		}
	}
	for i := range t.Factors {
		t.Factors[i].sortLevels()
	}
}

// sortLevels keeps each level in use once, in order.
func (f *Factor) sortLevels() {
	recoded := map[int32]int32{}
	var levels []string
	last := int32(-1)
	for _, code := range f.Codes {
		if code == last {
			continue
		}
		last = code
		if _, seen := recoded[code]; !seen {
			recoded[code], levels = 0, append(levels, f.Levels[code])
		}
	}
	slices.Sort(levels)
	levels = slices.Compact(levels)
	for code := range recoded {
		index, _ := slices.BinarySearch(levels, f.Levels[code])
		recoded[code] = int32(index)
	}
	last, index := -1, int32(0)
	for row, code := range f.Codes {
		if code != last {
			last, index = code, recoded[code]
		}
		f.Codes[row] = index
	}
	f.Levels = levels
}
