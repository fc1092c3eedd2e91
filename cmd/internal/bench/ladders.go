//go:build unix

package main

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
)

// ladders designs five fares from a fitted model, and scores them on the true demand against five fares that are
// evenly spread over the prices seen. Both lose what the model gets wrong, too.
func (b *bench) ladders() error {
	world := func(name string) maker {
		return func(seed int) (market, error) { return b.generate("airline", seed, "-world", name) }
	}
	shape := func(name string) maker { return func(seed int) (market, error) { return b.market(name, seed, 1) } }
	for _, kind := range []struct {
		name     string
		generate maker
	}{{"od4", shape("od4")}, {"od8", shape("od8")}, {"calm", world("calm")}, {"hub", world("hub")}, {"point", world("point")}, {"bell", world("bell")}} {
		const seeds = 3
		designed, err := b.meanScore(kind.generate, seeds, b.designedFares)
		if err != nil {
			return err
		}
		even, err := b.meanScore(kind.generate, seeds, b.evenFares)
		if err != nil {
			return err
		}
		b.report(kind.name, fmt.Sprintf("%.2f%% lost, and %.2f%% by even fares", 100*designed.MarginLost, 100*even.MarginLost),
			"under half", designed.MarginLost < even.MarginLost/2)
	}
	return nil
}

func (b *bench) designedFares(m market) (answers string, u usage, err error) {
	if _, err = b.run(b.workbench, "fit", m.bookings(), "-o", m.model()); err != nil {
		return "", u, err
	}
	if u, err = b.run(b.workbench, "ladder", m.model(), "--queries", m.file("queries.csv"), "--design", "5", "-o", m.file("ladder.xlsx")); err != nil {
		return "", u, err
	}
	answers, err = b.offers(m, m.file("ladder.xlsx"))
	return answers, u, err
}

// evenFares uses the model that designedFares has fitted.
func (b *bench) evenFares(m market) (answers string, u usage, err error) {
	seen, err := b.csvOf("inspect", m.bookings())
	if err != nil {
		return "", u, err
	}
	low, _ := strconv.ParseFloat(seen[1][slices.Index(seen[0], "lowest_price")], 64) // a fare of 0 would be refused below
	high, _ := strconv.ParseFloat(seen[1][slices.Index(seen[0], "highest_price")], 64)
	ladder := []byte("class,fare\n")
	for i, class := range "QHMBY" {
		ladder = fmt.Appendf(ladder, "%c,%.2f\n", class, low+(high-low)*float64(i)/4)
	}
	if err = os.WriteFile(m.file("even.csv"), ladder, 0o666); err == nil {
		answers, err = b.offers(m, m.file("even.csv"))
	}
	return answers, u, err
}

// offers answers the market's queries with the fares that a ladder offers, where the scorers look for the price.
func (b *bench) offers(m market, ladder string) (answers string, err error) {
	rows, err := b.csvOf("price", m.model(), ladder, "--set", "rule=best-margin", "--queries", m.file("queries.csv"))
	if err != nil {
		return "", err
	}
	price, fare := slices.Index(rows[0], "optimal_price"), slices.Index(rows[0], "fare")
	for _, row := range rows[1:] {
		if row[price] = row[fare]; row[fare] == "" && m.generator == "market" {
			row[price] = "1e9" // a closed flight, which score.py knows only as a price that sells nothing
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(rows); err != nil {
		return "", err
	}
	return m.file("offers.csv"), os.WriteFile(m.file("offers.csv"), text.Bytes(), 0o666)
}

func (b *bench) csvOf(args ...string) ([][]string, error) {
	var out bytes.Buffer
	if _, err := b.runTo(&out, b.workbench, append(args, "--format", "csv")...); err != nil {
		return nil, err
	}
	return csv.NewReader(&out).ReadAll()
}
