package workspace

import (
	"cmp"
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"farebench/fit/bookings"
	"farebench/internal/filepattern"
	"farebench/internal/table"
)

// An Unmatched is a table that may hold bookings, once the user says which column plays which role.
type Unmatched struct {
	Path string
	// Preview has the roles that the headers give.
	*bookings.Preview
	// Picked are the roles so far, by column: those that the user picked last, or else the preview's.
	Picked []string
}

// Unmatched finds the first of some files whose columns cannot be matched, or nil. It applies the roles that the user
// once picked for the same headers, and returns the options that have them.
func (o Options) Unmatched(paths []string) (Options, *Unmatched) {
	paths = filepattern.Expand(paths)
	for _, path := range paths {
		u := o.unmatched(path, paths)
		if u == nil {
			continue
		}
		if columns := recall(u.Headers); columns != nil && o.picked[path].columns == nil {
			o = o.with(path, choice{columns: columns, keptIn: memoryFile(u.Headers)})
			if u = o.unmatched(path, paths); u == nil {
				continue
			}
		}
		return o, o.PickAgain([]string{path}, u)
	}
	return o, nil
}

func (o Options) unmatched(path string, all []string) *Unmatched {
	if o.Custom.Identify != nil || o.Custom.Open != nil || !isRegular(path) || HoldsModel(path) {
		return nil
	}
	o.sheetFound = o.sheetFound || anyHasSheet(all, o.Sheet())
	if at := slices.IndexFunc(all, HoldsModel); at >= 0 {
		if f, err := Sort(all[at:at+1], o); err == nil {
			o.fitted = f.Options.fitted
		}
	}
	p, err := bookings.PreviewFile(path, o.reading(o.fitted, path))
	if err != nil || len(p.Headers) < 2 || len(p.Rows) == 0 || !isAboutColumns(p.Problem) {
		return nil
	}
	isPartner := func(other string) bool { return other != path && bookings.Recognise(other, o.reading(o.fitted, other)) }
	if p.Paired && slices.ContainsFunc(all, isPartner) {
		return nil
	}
	// A faulty ladder has an error of its own, and no dates.
	if kind, err := Identify(path, o); kind == Bookings || errors.Is(err, table.ErrNoHeader) || err != nil && hasDates(p) {
		return &Unmatched{Path: path, Preview: p, Picked: slices.Clone(p.Roles)}
	}
	return nil
}

func isAboutColumns(err error) bool {
	return errors.Is(err, table.ErrNoHeader) || errors.Is(err, table.ErrAmbiguous)
}

func hasDates(p *bookings.Preview) bool {
	return slices.ContainsFunc(p.Rows[0], func(cell string) bool {
		_, notNumber := table.ParseNumber(cell)
		_, notDate := table.ParseDate(cell)
		return notNumber != nil && notDate == nil
	})
}

// PickAgain is for files that did not open. It gives the first whose roles the user picked, or else the fallback.
func (o Options) PickAgain(paths []string, fallback *Unmatched) *Unmatched {
	plain := o
	plain.picked = nil
	for _, path := range filepattern.Expand(paths) {
		columns := o.picked[path].columns
		if columns == nil {
			continue
		}
		u := plain.unmatched(path, []string{path})
		if u == nil {
			continue
		}
		for _, c := range columns {
			u.Pick(slices.IndexFunc(u.Headers, func(header string) bool { return header == c.Header && header != "" }), c.Role)
		}
		return u
	}
	return fallback
}

// Pick gives a role to a column, and takes it from any other. The role may be empty, and the column -1.
func (u *Unmatched) Pick(column int, role string) {
	if other := slices.Index(u.Picked, role); other >= 0 {
		u.Picked[other] = ""
	}
	if column >= 0 {
		u.Picked[column] = role
	}
}

// Lacks names the roles of which one must still be picked, or none.
func (u *Unmatched) Lacks() []string {
	for _, roles := range [][]string{{"price", "class"}, {"bookings", "booked", "seats_left", "available"}} {
		if !slices.ContainsFunc(roles, func(role string) bool { return slices.Contains(u.Picked, role) }) {
			return roles
		}
	}
	return nil
}

// columns are the choices of --column that give the picked roles.
func (u *Unmatched) columns() []bookings.Column {
	columns := []bookings.Column{}
	for at, role := range u.Picked {
		if role != "" && role != u.Roles[at] {
			columns = append(columns, bookings.Column{Role: role, Header: u.Headers[at]})
		}
	}
	for _, role := range u.Roles {
		if role != "" && !slices.Contains(u.Picked, role) {
			columns = append(columns, bookings.Column{Role: role})
		}
	}
	return columns
}

// Flags are the flags that give a command the picked roles.
func (u *Unmatched) Flags() string { return flagsFor(u.columns()) }

func flagsFor(columns []bookings.Column) string {
	var flags []string
	for _, c := range columns {
		flags = append(flags, "--column "+c.Role+"="+shellWord(c.Header))
	}
	return strings.Join(flags, " ")
}

// shellWord prefers double quotation marks, which the shells of Windows understand too.
func shellWord(text string) string {
	isPlain := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_-.", r) }
	switch {
	case !strings.ContainsFunc(text, func(r rune) bool { return !isPlain(r) }):
		return text
	case strings.ContainsAny(text, "\"$`\\!"):
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return `"` + text + `"`
}

// A choice is the roles that the user picked for one file.
type choice struct {
	columns []bookings.Column
	keptIn  string // the file that remembers them
	unkept  error  // or why there is none
}

// WithPicked returns the options that read a file with its picked roles, and remembers those for its headers.
func (o Options) WithPicked(u *Unmatched) Options {
	c := choice{columns: u.columns(), keptIn: memoryFile(u.Headers)}
	c.unkept = remember(u.Headers, c.columns)
	return o.with(u.Path, c)
}

func (o Options) with(path string, c choice) Options {
	picked := map[string]choice{}
	maps.Copy(picked, o.picked)
	picked[path], o.picked = c, picked
	return o
}

// withPickedColumns adds the roles picked for any of the files.
func (o Options) withPickedColumns(paths []string) []bookings.Column {
	columns := o.Fit.Reading.Columns
	for _, path := range paths {
		if picked := o.picked[path].columns; len(picked) > 0 {
			columns = overlay(columns, picked, func(c bookings.Column) string { return c.Role })
		}
	}
	return columns
}

// PickedFlags says, for each file whose roles were picked, which flags a command needs for it.
func (o Options) PickedFlags() (lines []string) {
	for _, path := range slices.Sorted(maps.Keys(o.picked)) {
		if columns := o.picked[path].columns; len(columns) > 0 {
			lines = append(lines, "To read "+filepath.Base(path)+" in a command, add: "+flagsFor(columns))
		}
	}
	return lines
}

// PickedNotices say how some files were read, and how to pick again.
func (o Options) PickedNotices(paths ...string) (notices []string) {
	for _, path := range filepattern.Expand(paths) {
		c, picked := o.picked[path]
		if !picked {
			continue
		}
		memory := "The choice is remembered for files with these headers. To pick again, delete " + c.keptIn
		if c.unkept != nil {
			memory = "The choice could not be remembered: " + c.unkept.Error()
		}
		notices = append(notices, filepath.Base(path)+" was read with the columns that you picked: "+cmp.Or(flagsFor(c.columns), "as headed"), memory)
	}
	return slices.Compact(notices)
}

// WithPickedOf returns the options with the picked roles of others.
func (o Options) WithPickedOf(other Options) Options {
	o.picked = other.picked
	return o
}
