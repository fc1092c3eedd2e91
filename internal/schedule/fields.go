package schedule

import (
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/internal/table"
	"farebench/scenario"
)

// FieldOf describes the column of a table that would hold an input.
func FieldOf(in *scenario.Input) table.Field {
	kinds := map[scenario.Unit]table.Kind{
		scenario.Money: table.Money, scenario.Date: table.Date, scenario.Clock: table.Time, scenario.Label: table.Label,
		scenario.Share: table.Number, scenario.Adjustment: table.Number, scenario.Quantity: table.Number, scenario.Count: table.Number,
	}
	field := table.Role(in.Name)
	field.Kind, field.Names = kinds[in.Unit], append(field.Names, in.Header, in.Label)
	field.Share = in.Unit == scenario.Share || in.Unit == scenario.Adjustment
	if words, symbol, found := strings.Cut(in.Label, " α"); found { // "Cost share α1" goes by either half
		field.Names = append(field.Names, words, "α"+symbol)
	}
	return field
}

// LearnHeaders makes fields understand the headers that had to be named with --column for a model's fit.
func LearnHeaders(fields []table.Field, fitted []bookings.Column) {
	for _, c := range fitted {
		if at := slices.IndexFunc(fields, hasRole(c.Role)); at >= 0 {
			fields[at].Names, fields[at].Vague = []string{c.Header}, nil
			if c.Header != "" {
				fields[at].Vague = table.Role(fields[at].Role).Names
			}
		}
	}
}

// ColumnsFor keeps the part of --column that concerns some fields. The rest is for other files.
func ColumnsFor(fields []table.Field, columns []table.Column) []table.Column {
	return slices.DeleteFunc(slices.Clone(columns), func(c table.Column) bool { return !slices.ContainsFunc(fields, hasRole(c.Role)) })
}

func hasRole(role string) func(table.Field) bool {
	return func(f table.Field) bool { return table.Key(f.Role) == table.Key(role) }
}
