package bookings

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"farebench/internal/table"
	"farebench/pricing"
)

// Options say how to read bookings. The zero value reads an ordinary file.
// A model file keeps them, so that it can be fitted again.
type Options struct {
	Columns    []Column `json:"columns,omitempty"`
	Covariates []string `json:"covariates,omitempty"`  // headers of further numeric columns
	Factors    []string `json:"factors,omitempty"`     // headers of further columns of labels
	CaseCounts bool     `json:"case_counts,omitempty"` // also read ocov and dcov, as covariates, when they are there

	// These decide how an ambiguous file is read. Each has the flag of its name.
	Decimal     string `json:"decimal,omitempty"`  // "point" or "comma"
	Dates       string `json:"dates,omitempty"`    // "dmy" or "mdy", or "1904" for serial numbers that count from that year
	Times       string `json:"times,omitempty"`    // "hours", "hhmm", "h.mm" or "fraction"
	Encoding    string `json:"encoding,omitempty"` // such as "windows-1251"
	Sheet       string `json:"sheet,omitempty"`
	SkipBadRows bool   `json:"skip_bad_rows,omitempty"`

	// Ladders give the fares of bookings that name their class and have no price.
	Ladders pricing.Ladders `json:"ladders,omitempty"`
	// Until, when set, drops the rows of later selling dates before the other rows are converted.
	Until time.Time `json:"-"`

	// Cases is a file of daily new cases by country. It gives the covariates ocov and dcov, in place of such columns.
	Cases     string    `json:"cases,omitempty"`
	Series    []Series  `json:"series,omitempty"`
	Countries []Country `json:"countries,omitempty"` // they overrule the columns origin_country and destination_country
}

// A Column names the header that plays a role, such as "price". An empty header leaves the role without a column.
type Column struct {
	Role   string `json:"role"`
	Header string `json:"header"`
}

// A Series is a file of dated values that joins the bookings by selling date, as the covariate of that name.
type Series struct {
	Name string `json:"name"`
	Path string `json:"path"`
}

// A Country says where an airport is, as in FRA and Germany, or both ends of a market, as in FRA-LHR and Germany,GBR.
type Country struct {
	Place   string `json:"place"`
	Country string `json:"country"` // a name or an ISO code
}

// Check reports options that no file could satisfy.
func (o Options) Check() error {
	names := slices.Concat(o.Covariates, o.Factors)
	for i, s := range o.Series {
		key := table.Key(s.Name)
		switch {
		case s.Path == "":
			return errors.New("--series takes NAME=FILE, as in --series fuel=fuel.csv.")
		case slices.ContainsFunc(o.Series[:i], func(other Series) bool { return table.Key(other.Name) == key }):
			return fmt.Errorf("--series gives the name %q twice. Give each series its own.", s.Name)
		case hasKey(slices.Concat(roleNames[:held], roleNames[originCases:]), s.Name) || hasKey(o.Factors, s.Name):
			return fmt.Errorf("--series: the name %q is taken by a column. Choose another.", s.Name)
		}
		names = append(names, s.Name)
	}
	for _, name := range names {
		if table.Key(name) == "" {
			return fmt.Errorf("%q cannot name a covariate, factor or series. Use a name with letters or digits.", name)
		}
	}
	for _, name := range o.Covariates {
		if hasKey(o.Factors, name) {
			return fmt.Errorf("%q is named as both a covariate and a factor. Choose one.", name)
		}
	}
	for _, c := range o.Countries {
		if c.Place == "" || c.Country == "" {
			return errors.New("--country takes PLACE=COUNTRY, as in --country FRA=Germany or --country FRA-LHR=Germany,GBR.")
		}
	}
	return o.reading().Check(o.fields()...)
}

func hasKey(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return table.Key(other) == table.Key(name) })
}

func (o Options) reading() table.Options {
	reading := table.Options{
		Decimal: o.Decimal, Dates: o.Dates, Times: o.Times, Encoding: o.Encoding, Sheet: o.Sheet, SkipBadRows: o.SkipBadRows,
	}
	for _, c := range o.Columns {
		reading.Columns = append(reading.Columns, table.Column(c))
	}
	return reading
}

// names reports whether --column gives a role its header.
func (o Options) names(role int) bool {
	return slices.ContainsFunc(o.Columns, func(c Column) bool { return c.Header != "" && table.Key(c.Role) == table.Key(roleNames[role]) })
}
