package bookings_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"farebench/fit/bookings"
)

// caseFiles gives the same reports in both layouts: from 8 March to 4 April 2020, Germany has 70 cases a day,
// France 700, and the United Kingdom 49 each Sunday.
func caseFiles() map[string]string {
	var wide, long strings.Builder
	wide.WriteString("date,World,France,Germany,United Kingdom\n")
	long.WriteString("iso_code,continent,location,date,total_cases,new_cases\n")
	for day := range 35 {
		date := time.Date(2020, 3, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
		on, sunday := min(day/7, 1), 1-min(day%7, 1)
		fmt.Fprintf(&wide, "%s,9.0,%d.0,%d.0,%d.0\n", date, 700*on, 70*on, 49*on*sunday)
		fmt.Fprintf(&long, "OWID_WRL,,World,%[1]s,1,9\nFRA,Europe,France,%[1]s,1,%[2]d\nDEU,Europe,Germany,%[1]s,1,%[3]d\nGBR,Europe,United Kingdom,%[1]s,1,%[4]d\n",
			date, 700*on, 70*on, 49*on*sunday)
	}
	return map[string]string{"wide.csv": wide.String(), "long.csv": long.String()}
}

func countries(pairs ...string) (list []bookings.Country) {
	for _, pair := range pairs {
		place, country, _ := strings.Cut(pair, "=")
		list = append(list, bookings.Country{Place: place, Country: country})
	}
	return list
}

func TestCaseCounts(t *testing.T) {
	sold := func(date string) []string {
		return one("market,booking_date,DTD,price,pax\nFRA-LHR," + date + ",10,9,1\n")
	}
	for name := range caseFiles() {
		with := func(pairs ...string) bookings.Options {
			return bookings.Options{Cases: name, Countries: countries(pairs...)}
		}
		const joined, weekly = "FRA-LHR 2020-03-30 10 9 1 ocov=70 dcov=7", `"United Kingdom": 3 weekly totals`
		trials := []trial{
			{name: "airports", files: sold("2020-03-20"), options: with("FRA=Germany", "lhr=GBR"), rows: joined, notice: weekly},
			{name: "market", files: sold("2020-03-20"), options: with("FRA=France", "FRA-LHR=DE, united kingdom"), rows: joined, notice: weekly},
			{name: "any other", files: sold("2020-03-20"), options: with("*=UK", "FRA=DEU"), rows: joined, notice: weekly},
			{name: "columns", options: with(), rows: joined, notice: weekly,
				files: one("market,origin country,dest country,booking_date,DTD,price,pax,ocov\nFRA-LHR,Germany,GB,2020-03-20,10,9,1,5\n")},
			{name: "Frankfurt is not France", files: sold("2020-03-20"), options: with("LHR=GBR"), fault: `Give --country "FRA=COUNTRY"`},
			{name: "unknown country", files: sold("2020-03-20"), options: with("*=Spain"), fault: `has no country "Spain"`},
			{name: "rising", files: sold("2020-03-09"), options: with("*=DE"), rows: "FRA-LHR 2020-03-19 10 9 1 ocov=20 dcov=20"},
			{name: "before", files: sold("2020-01-01"), options: with("*=DE"), rows: "FRA-LHR 2020-01-11 10 9 1 ocov=0 dcov=0", notice: "ocov is 0 for the 1 row"},
			{name: "after", files: sold("2020-05-01"), options: with("*=DE"), rows: "FRA-LHR 2020-05-11 10 9 1 ocov=70 dcov=70", notice: "keeps its last value"},
			{name: "no dates", files: one("price,pax\n9,1\n"), options: with("*=DE"), fault: "has no dates"},
		}
		for i := range trials {
			trials[i].name, trials[i].beside = name+" "+trials[i].name, caseFiles()
		}
		run(t, trials)
	}
}

func TestOtherSeries(t *testing.T) {
	days := one("market,date,price,pax\nFRA-LHR,2026-01-31,9,1\nFRA-LHR,2026-02-01,9,1\nFRA-LHR,2026-02-28,9,1\n")
	const joined = "FRA-LHR 2026-01-31 9 1 fuel=1.5; FRA-LHR 2026-02-01 9 1 fuel=-2; FRA-LHR 2026-02-28 9 1 fuel=-2"
	fuel := bookings.Options{Series: []bookings.Series{{Name: "fuel", Path: "s.csv"}}}
	german := fuel
	german.Countries = countries("FRA=Germany")
	file := func(text string) map[string]string { return map[string]string{"s.csv": text} }
	run(t, []trial{
		{name: "months", files: days, options: fuel, beside: file("Monat;Kerosin\n2026-02;-2\n2026-01;1,5\n"), rows: joined},
		{name: "gaps", files: days, options: fuel, beside: file("date,unit,value\n2026-01-02,l,1.5\n2026-01-20,l,.\n2026-02-01,l,-2\n2026-03-01,l,7\n"), rows: joined},
		{name: "wide", files: days, options: german, beside: file("date,France,Germany\nJan 2026,7,1.5\nFeb 2026,7,-2\n"), rows: joined},
		{name: "long", files: days, options: german, beside: file("Entity,Day,Index\nFrance,2026-01-01,7\nGermany,2026-01-01,1.5\nGermany,2026-02-01,-2\n"), rows: joined},
		{name: "starts late", files: days, options: fuel, beside: file("date,fuel\n2026-02-28,3\n"), rows: "FRA-LHR 2026-02-28 9 1 fuel=3", notice: "Left out 2 rows"},
		{name: "starts too late", files: days, options: fuel, beside: file("date,fuel\n2026-03-01,3\n"), fault: "too late for any booking"},
		{name: "two values", files: days, options: fuel, beside: file("date,fuel\n2026-01-01,3\n2026-01-01,4\n"), fault: "a second value for"},
		{name: "which column", files: days, options: fuel, beside: file("date,low,high\n2026-01-01,3,4\n"), fault: `"fuel"`},
		{name: "bad cell", files: days, options: fuel, beside: file("date,fuel\n2026-01-01,high\n"), fault: `s.csv, row 2, column "fuel"`},
		{name: "no file", files: days, options: fuel, fault: "s.csv: there is no such file"},
		{name: "a role's name", files: days, options: bookings.Options{Series: []bookings.Series{{Name: "Price", Path: "s.csv"}}}, fault: "is taken"},
	})
}
