package segments

import (
	"slices"

	"farebench/fit/bookings"
)

// merge stacks several markets' tables. A column that any of them lacks is dropped.
func merge(tables []*bookings.Table) *source {
	merged := &bookings.Table{
		Departure:       stack(tables, func(t *bookings.Table) []int32 { return t.Departure }),
		Minute:          stack(tables, func(t *bookings.Table) []int16 { return t.Minute }),
		DaysToDeparture: stack(tables, func(t *bookings.Table) []int16 { return t.DaysToDeparture }),
		Price:           stack(tables, func(t *bookings.Table) []float64 { return t.Price }),
		Bookings:        stack(tables, func(t *bookings.Table) []float64 { return t.Bookings }),
		Bidprice:        stack(tables, func(t *bookings.Table) []float64 { return t.Bidprice }),
		Revenue:         stack(tables, func(t *bookings.Table) []float64 { return t.Revenue }),
		Exposure:        stack(tables, func(t *bookings.Table) []float64 { return t.Exposure }),
		Flight:          stackFactor(tables, func(t *bookings.Table) *bookings.Factor { return t.Flight }),
	}
	if slices.ContainsFunc(tables, func(t *bookings.Table) bool { return t.Span != nil }) {
		merged.Span = stack(tables, func(t *bookings.Table) []int16 { return orOnes(t.Span, t.Rows()) })
		merged.Exposure = stack(tables, func(t *bookings.Table) []float64 { return orOnes(t.Exposure, t.Rows()) })
	}
	merged.Factors = append(merged.Factors, *stackFactor(tables, func(t *bookings.Table) *bookings.Factor {
		return &bookings.Factor{Name: "market", Levels: []string{t.Market}, Codes: make([]int32, t.Rows())}
	}))
	for _, first := range tables[0].Factors {
		if f := stackFactor(tables, func(t *bookings.Table) *bookings.Factor {
			if i := slices.IndexFunc(t.Factors, func(f bookings.Factor) bool { return f.Name == first.Name }); i >= 0 {
				return &t.Factors[i]
			}
			return nil
		}); f != nil {
			merged.Factors = append(merged.Factors, *f)
		}
	}
	for _, first := range tables[0].Covariates {
		if values := stack(tables, func(t *bookings.Table) []float64 {
			if i := slices.IndexFunc(t.Covariates, func(c bookings.Covariate) bool { return c.Name == first.Name }); i >= 0 {
				return t.Covariates[i].Values
			}
			return nil
		}); values != nil {
			merged.Covariates = append(merged.Covariates, bookings.Covariate{Name: first.Name, Values: values})
		}
	}
	return &source{Table: merged, marketIsFactor: true}
}

func orOnes[T int16 | float64](column []T, rows int) []T {
	if column == nil {
		return slices.Repeat([]T{1}, rows)
	}
	return column
}

func stack[T int16 | int32 | float64](tables []*bookings.Table, column func(*bookings.Table) []T) (stacked []T) {
	for _, t := range tables {
		if len(column(t)) != t.Rows() {
			return nil
		}
		stacked = append(stacked, column(t)...)
	}
	return stacked
}

func stackFactor(tables []*bookings.Table, column func(*bookings.Table) *bookings.Factor) *bookings.Factor {
	stacked, codes := &bookings.Factor{}, map[string]int32{}
	for _, t := range tables {
		f := column(t)
		if f == nil {
			return nil
		}
		stacked.Name = f.Name
		recoded := make([]int32, len(f.Levels))
		for i, level := range f.Levels {
			if _, ok := codes[level]; !ok {
				codes[level] = int32(len(stacked.Levels))
				stacked.Levels = append(stacked.Levels, level)
			}
			recoded[i] = codes[level]
		}
		for _, code := range f.Codes {
			stacked.Codes = append(stacked.Codes, recoded[code])
		}
	}
	return stacked
}
