package bookings

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/fit/internal/series"
	"farebench/internal/numfmt"
)

// A joiner adds dated series to markets as covariates. It opens each file once.
type joiner struct {
	options Options
	joins   []*join
}

// A join is one covariate that comes from a dated series.
type join struct {
	name, path string
	end        int // originCountry or destinationCountry
	file       *series.File
}

func newJoiner(o Options) *joiner { return &joiner{options: o} }

func (j *joiner) open(ctx context.Context) error {
	o := j.options
	var joins []*join
	if o.Cases != "" {
		file, err := series.OpenCases(ctx, o.Cases, o.reading())
		if err != nil {
			return err
		}
		joins = append(joins, &join{roleNames[originCases], o.Cases, originCountry, file},
			&join{roleNames[destinationCases], o.Cases, destinationCountry, file})
	}
	for _, s := range o.Series {
		file, err := series.Open(ctx, s.Path, s.Name, o.reading())
		if err != nil {
			return err
		}
		joins = append(joins, &join{s.Name, s.Path, originCountry, file})
	}
	j.joins = joins
	return nil
}

// rowsOutside counts the rows sold outside a series.
type rowsOutside struct {
	rows int
	edge int32 // the day on which the series starts or ends
}

// A coverage says how a series fell short of the selling dates.
type coverage struct{ zero, unknown, held rowsOutside }

func (j *joiner) join(ctx context.Context, markets []*part) (notices []string, err error) {
	if j.joins == nil {
		if err := j.open(ctx); err != nil {
			return nil, err
		}
	}
	for _, each := range j.joins {
		var c coverage
		for _, p := range markets {
			if err := j.joinMarket(ctx, each, p, &c); err != nil {
				return nil, err
			}
		}
		notices = slices.Concat(notices, each.file.Notices(), c.notices(each))
	}
	return notices, nil
}

func (j *joiner) joinMarket(ctx context.Context, each *join, p *part, c *coverage) error {
	if p.Departure == nil {
		return fmt.Errorf("%s has no dates, so %s cannot be joined to it. Add a booking_date column.", p.from.name, each.path)
	}
	country := j.country(p, each.end)
	if country == "" && each.file.ByCountry() {
		return missingCountry(p, each)
	}
	daily, err := each.file.For(ctx, country)
	if err != nil {
		return err
	}
	if u := p.Uncounted; u != nil {
		values := make([]float64, u.Rows())
		for row := range values {
			values[row] = daily.On(u.sellingDay(row))
		}
		u.Covariates = append(u.Covariates, Covariate{each.name, values})
	}
	values, unknown := make([]float64, p.Rows()), 0
	for row := range values {
		day := p.sellingDay(row)
		switch values[row] = daily.On(day); {
		case math.IsNaN(values[row]):
			c.unknown = rowsOutside{c.unknown.rows + 1, daily.First()}
			unknown++
		case day < daily.First():
			c.zero = rowsOutside{c.zero.rows + 1, daily.First()}
		case day > daily.Last():
			c.held = rowsOutside{c.held.rows + 1, daily.Last()}
		}
	}
	p.Covariates = append(p.Covariates, Covariate{each.name, values})
	if unknown > 0 && unknown == p.Rows() {
		return fmt.Errorf("%s starts on %s, too late for any booking of %s. Give a series that covers the selling dates.",
			each.path, numfmt.Date(daily.First()), named(p.Market))
	}
	if unknown > 0 {
		p.keepKnown(values)
	}
	return nil
}

// keepKnown leaves out the rows with no value.
func (p *part) keepKnown(values []float64) {
	var known []int32
	for row, value := range values {
		if !math.IsNaN(value) {
			known = append(known, int32(row))
		}
	}
	p.keep(known)
	p.tidy()
}

// airport is one end of a market named as FRA-LHR, FRA/LHR or FRALHR. For any other name, both ends are the name itself.
func airport(market string, end int) string {
	ends := strings.FieldsFunc(market, func(r rune) bool { return strings.ContainsRune("-–/>→_", r) })
	switch {
	case len(ends) == 1 && len(market) == 6 && market == strings.ToUpper(market):
		ends = []string{market[:3], market[3:]}
	case len(ends) < 2:
		return market
	}
	if end == originCountry {
		return strings.TrimSpace(ends[0])
	}
	return strings.TrimSpace(ends[len(ends)-1])
}

// country comes from the options or the file's columns, and never from the code of an airport: FRA is not in France.
// The place * stands for any market that has no other.
func (j *joiner) country(p *part, end int) string {
	given := func(place string) string {
		for _, c := range slices.Backward(j.options.Countries) {
			if strings.EqualFold(c.Place, place) {
				from, to, both := strings.Cut(c.Country, ",")
				if both && end == destinationCountry {
					return strings.TrimSpace(to)
				}
				return strings.TrimSpace(from)
			}
		}
		return ""
	}
	for _, country := range []string{given(p.route), given(airport(p.route, end)), p.trait(end)} {
		if country != "" {
			return country
		}
	}
	return given("*")
}

func missingCountry(p *part, each *join) error {
	place := airport(p.route, each.end)
	if place == "" {
		place = "*"
	}
	return fmt.Errorf("%s is by country, and the %s of %s is not known: an airport's code is never taken for one. "+
		"Give --country %q, or add the columns origin_country and destination_country.",
		each.path, strings.Replace(roleNames[each.end], "_", " ", 1), named(p.Market), place+"=COUNTRY")
}

func (c coverage) notices(each *join) (notices []string) {
	tell := func(o rowsOutside, format string) {
		if o.rows > 0 {
			notices = append(notices, fmt.Sprintf(format, each.path, numfmt.Date(o.edge), each.name, numfmt.Count(o.rows, "row")))
		}
	}
	tell(c.zero, "%s starts on %s, so %s is 0 for the %s sold before then.")
	tell(c.unknown, "%s starts on %s, so %s is not known for the earliest bookings. Left out %s.")
	tell(c.held, "%s ends on %s, so %s keeps its last value for the %s sold after then. Give a longer series, or stop there with --as-of.")
	return notices
}
