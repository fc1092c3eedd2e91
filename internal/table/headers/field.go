// Package headers finds a table's header row, and matches its columns to the roles that a caller looks for.
package headers

import "farebench/internal/table/values"

// A Field is a column that the caller looks for.
type Field struct {
	Role       string // its name in messages and in --column, and the header that is preferred to any other
	Kind       values.Kind
	Names      []string // other headers that mean the same
	Vague      []string // headers that are used only when there is no better one
	Required   bool
	Unless     []string // roles whose column lets a table do without this one, though it is required or chosen
	Spare      bool     // most tables have no use for it, so of two columns that fit equally it takes neither
	Blanks     []string // words that mean an empty cell here, beside NA, null and the like
	DashIsZero bool     // as in Excel's accounting formats; otherwise a dash is an empty cell
	Share      bool     // under a header with a per cent sign, a plain 8 may be 8%
	Months     bool     // a date may be a month, such as 2026-01, which stands for its first day
	Within     string   // for a time with no column of its own: the role of the date that may carry it

	fillers []string // words that a header may add to a name; with none, a header must equal a name
}

// Spec says how the field's cells are to be read.
func (f *Field) Spec() values.Spec {
	return values.Spec{Kind: f.Kind, Blanks: f.Blanks, DashIsZero: f.DashIsZero, Months: f.Months}
}

// RoleNames lists the roles of the fields.
func RoleNames(fields []Field) []string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Role
	}
	return names
}

// A Choice names the header that plays a role. An empty header leaves the role without a column.
type Choice struct {
	Role   string
	Header string
}
