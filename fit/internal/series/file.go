package series

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/table"
)

// A File is a table of dated values: one series, or one for each country, in a long or a wide layout.
type File struct {
	path    string
	cases   bool
	options table.Options // tried only where the file is ambiguous, since they were given for the bookings

	points  map[string][]point // by place, when the layout is long or there is one series
	headers []string           // the places, when the layout is wide
	places  map[string]string  // the place of each name and code, by countryKey
	loaded  map[string]*Daily
	notices []string
}

// The fields of a file.
const (
	date = iota
	value
	location
	isoCode
)

func fields(valueField table.Field) []table.Field {
	dates := table.Role("date")
	dates.Required, dates.Months = true, true
	dates.Names = append(dates.Names, "date_reported", "observation_date", "selling date", "booking date")
	dates.Vague = append(dates.Vague, "week", "month", "period", "time_period", "Woche", "Monat", "semaine", "mois", "semana", "mes")
	return []table.Field{
		dates, valueField,
		{Role: "location", Names: []string{"entity", "country name"}, Vague: []string{"country", "Land", "pays", "país"}},
		{Role: "iso_code", Names: []string{"country code", "ISO", "ISO3"}, Vague: []string{"code"}},
	}
}

// OpenCases opens a file of daily new cases, such as those of Our World in Data.
func OpenCases(ctx context.Context, path string, o table.Options) (*File, error) {
	return open(ctx, &File{path: path, cases: true, options: o}, table.Field{
		Role: "new_cases", Kind: table.Number, Vague: []string{"cases", "daily cases", "daily new cases", "neue Fälle", "nouveaux cas", "casos nuevos"},
	})
}

// Open opens any other series. Its values are in the column of that name, or "value", or the only one beside the date.
func Open(ctx context.Context, path, name string, o table.Options) (*File, error) {
	return open(ctx, &File{path: path, options: o}, table.Field{
		Role: name, Kind: table.Number, Names: []string{"value", "obs_value", "Wert", "valeur", "valor"},
	})
}

func open(ctx context.Context, f *File, values table.Field) (*File, error) {
	f.places, f.loaded = map[string]string{}, map[string]*Daily{}
	r, err := table.Open(f.path, fields(values), table.Options{Encoding: f.options.Encoding})
	if err != nil {
		return nil, err
	}
	found, long, others := r.Has(value), r.Has(location) || r.Has(isoCode), r.Unused()
	if err := r.Close(); err != nil {
		return nil, err
	}
	switch {
	case found:
	case len(others) == 1 && (long || !f.cases):
		values = table.Field{Role: others[0], Kind: table.Number}
	case long || len(others) == 0 || !f.cases && !slices.ContainsFunc(others, isCountry):
		return nil, fmt.Errorf("%s has no column %q. Give that header to the column with the values.", f.path, values.Role)
	default:
		f.headers = others
		for _, header := range others {
			f.places[countryKey(header)] = header
		}
		return f, nil
	}
	f.points, err = f.read(ctx, values)
	if err == nil && len(f.points) == 0 {
		err = fmt.Errorf("%s has a header, but no dated rows. Download or export it again.", f.path)
	}
	return f, err
}

// read reads one column of values, by place.
func (f *File) read(ctx context.Context, values table.Field) (map[string][]point, error) {
	points, err := f.readWith(ctx, values, table.Options{Encoding: f.options.Encoding, SkipBadRows: f.options.SkipBadRows})
	if errors.Is(err, table.ErrAmbiguous) {
		o := f.options
		o.Columns, o.Sheet = nil, ""
		return f.readWith(ctx, values, o)
	}
	return points, err
}

func (f *File) readWith(ctx context.Context, values table.Field, o table.Options) (map[string][]point, error) {
	values.Required = true
	r, err := table.Open(f.path, fields(values), o)
	if err != nil {
		return nil, err
	}
	defer r.Close() //nolint:errcheck // only read from
	r.Check = func(b *table.Block) {
		for row, day := range b.Values(date) {
			if math.IsNaN(day) {
				b.Reject(row, date, "the cell is empty. Give every row its date.")
			}
		}
	}
	points := map[string][]point{}
	err = r.Read(ctx, func(b *table.Block) error {
		label := func(field, row int) string {
			if !r.Has(field) {
				return ""
			}
			return r.Levels(field)[b.Codes(field)[row]]
		}
		for row, day := range b.Values(date) {
			place, code := label(location, row), label(isoCode, row)
			if place == "" {
				place = code
			}
			if points[place] == nil && place != "" {
				f.places[countryKey(place)], f.places[countryKey(code)] = place, place
			}
			points[place] = append(points[place], point{int32(day), b.Values(value)[row], b.Row(row)})
		}
		return nil
	})
	f.notices = append(f.notices, r.Notices()...)
	return points, err
}

// ByCountry reports whether For needs a country.
func (f *File) ByCountry() bool { return f.cases || len(f.points) != 1 }

// For gives the series of a country, by its name or ISO code.
func (f *File) For(ctx context.Context, country string) (*Daily, error) {
	place, err := f.find(country)
	if err != nil || f.loaded[place] != nil {
		return f.loaded[place], err
	}
	points := f.points[place]
	if f.headers != nil {
		column, err := f.read(ctx, table.Field{Role: place, Kind: table.Number})
		if err != nil {
			return nil, err
		}
		points = column[""]
	}
	name := f.path
	if place != "" {
		name += fmt.Sprintf(", %q", place)
	}
	first, values, err := spread(points)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s %w", name, err)
	case !f.cases:
		f.loaded[place] = carried(first, values)
	case runningTotal(values):
		return nil, fmt.Errorf("%s only ever rises, so it holds total cases. Give the file of daily new cases.", name)
	default:
		var r repairs
		if f.loaded[place], r = newCases(first, values); r != (repairs{}) {
			f.notices = append(f.notices, fmt.Sprintf("%s: %s.", name, r))
		}
	}
	return f.loaded[place], nil
}

func (f *File) find(country string) (string, error) {
	if !f.ByCountry() {
		for place := range f.points {
			return place, nil
		}
	}
	if place, ok := f.places[countryKey(country)]; ok && countryKey(country) != "" {
		return place, nil
	}
	var places []string
	for _, place := range f.places {
		places = append(places, fmt.Sprintf("%q", place))
	}
	if len(places) == 0 {
		return "", fmt.Errorf("%s names no countries. Give it a column \"location\", or one column for each country.", f.path)
	}
	slices.Sort(places)
	places = slices.Compact(places)
	return "", fmt.Errorf("%s has no country %q. Use an ISO code, or a name as the file spells it, such as %s.",
		f.path, country, strings.Join(places[:min(len(places), 4)], ", "))
}

// Notices gives what was assumed or mended since the last call.
func (f *File) Notices() []string {
	notices := slices.Compact(f.notices)
	f.notices = nil
	return notices
}
