package headers

import (
	"fmt"
	"strings"
	"testing"

	"farebench/internal/table/celltext"
	"farebench/internal/table/values"
)

func TestMatch(t *testing.T) {
	fields := []Field{Role("price"), Role("bidprice"), Role("days_to_departure"), Role("market"), Role("revenue")}
	for _, c := range []struct {
		headers string
		columns []Choice
		want    string
	}{
		{"O&D|DTD|Bid Price|FARE", nil, "[3 2 1 0 -1]"},
		{"Marché|Jours avant départ|Prix (€)", nil, "[2 -1 1 0 -1]"},
		{"Preis in EUR|Tage vor Abflug|ERLÖS|price_band", nil, "[0 -1 1 -1 2]"},
		{"AVG(price)|round(avg(b.bid_price), 2)|max(\"DTD\")|any_value(market)|sum(revenue) EUR", nil, "[0 1 2 3 4]"},
		{"CAST(min(fare) AS decimal(9,2))|AvgOfbidprice|Min of days out|x|revenue_mean", nil, "[0 1 2 -1 4]"},
		{"price|sum(bidprice)|count(market)|sum(revenue)/2|avg(price)", nil, "[0 -1 -1 -1 -1]"},
		{"fare|price|route|market", nil, "[1 -1 -1 3 -1]"},
		{"price|revenue", []Choice{{"Price", "Revenue"}}, "[1 -1 -1 -1 -1]"},
		{"price|revenue", []Choice{{"revenue", ""}}, "[0 -1 -1 -1 -1]"},
		{"Fare|fare", []Choice{{"price", "fare"}}, "[1 -1 -1 -1 -1]"},
		{"Fare (net)|Fare (gross)", nil, `Choose one, as in --column "price=Fare (net)"`},
		{"price|x|price", nil, "columns A and C are both headed"},
		{"price", []Choice{{"market", "x"}}, `no column "x"`},
	} {
		m, row := NewMatcher(fields, c.columns), strings.Split(c.headers, "|")
		found, err := m.Columns(m.match(row, nil), row)
		if got := fmt.Sprint(found, err); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %s; want %s", c.headers, got, c.want)
		}
	}
}

func TestNoNameServesTwoRoles(t *testing.T) {
	owner := map[string]string{}
	for role := range roles {
		field := Role(role)
		claim := func(name string, kinds ...values.Kind) {
			for _, kind := range kinds {
				key := fmt.Sprint(celltext.Key(name), kind)
				if other, taken := owner[key]; taken && other != role {
					t.Errorf("%q names both %s and %s", name, role, other)
				}
				owner[key] = role
			}
		}
		for _, name := range append(field.Names, role) {
			claim(name, values.Label, values.Number, values.Money, values.Date, values.Time)
		}
		for _, name := range field.Vague {
			if field.Kind == values.Date || field.Kind == values.Time || role == "origin" { // their cells tell these apart
				claim(name, field.Kind)
			} else {
				claim(name, values.Label, values.Number, values.Money, values.Date, values.Time)
			}
		}
	}
}
