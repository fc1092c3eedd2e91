package series

import (
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"farebench/internal/table"
)

// usualNames are the names in Our World in Data that differ from Unicode's, by ISO code.
var usualNames = map[string]string{
	"HK": "Hong Kong", "MO": "Macao", "CD": "Democratic Republic of Congo", "CG": "Congo", "MM": "Myanmar", "PS": "Palestine",
	"MK": "North Macedonia", "SZ": "Eswatini", "TL": "Timor", "FM": "Micronesia (country)", "VA": "Vatican", "TR": "Turkey",
	"FO": "Faeroe Islands", "SX": "Sint Maarten (Dutch part)", "VC": "Saint Vincent and the Grenadines", "UK": "United Kingdom",
}

var spelledOut = strings.NewReplacer("&", "and", "St. ", "Saint ")

// countryKey is the same for a country's English name and its ISO codes of two and three letters.
func countryKey(country string) string {
	if len(country) > 3 {
		return table.Key(spelledOut.Replace(country))
	}
	region, err := language.ParseRegion(country)
	if err != nil {
		return table.Key(country)
	}
	name, ok := usualNames[region.String()]
	if !ok {
		name = display.English.Regions().Name(region)
	}
	if name == "" {
		name = country
	}
	return table.Key(spelledOut.Replace(name))
}
