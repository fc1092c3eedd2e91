package samples

import (
	"bytes"
	"context"
	_ "embed" // for the note and the template
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"farebench/fit/bookings"
	"farebench/internal/atomicfile"
	"farebench/internal/parallel"
	"farebench/internal/phrase"
	"farebench/samples/internal/network"
	"farebench/samples/simulator"
)

//go:embed README.txt
var note []byte

//go:embed sensitivities.csv
var sensitivities []byte

//go:embed fare-sheet.csv
var fareSheet []byte

const (
	originCountry      = "Northland"
	destinationCountry = "Southland"
)

var files = []struct {
	name string
	fill func(io.Writer) error
}{
	{"README.txt", verbatim(note)},
	{"bookings.csv", writeBookings},
	{modelName, verbatim(modelFile)},
	{"ladder.csv", writeLadders},
	{"fare-sheet.csv", verbatim(fareSheet)},
	{"sensitivities.csv", verbatim(sensitivities)},
	{"queries.csv", writeQueries},
	{"open.csv", writeOpen},
	{"recent.csv", writeRecent},
	{"turbulent.csv", writeTurbulent},
	{"cases.csv", writeCases},
	{"trial.csv", writeTrial},
	{"snapshots.csv", writeSnapshots},
	{"seats.csv", writeSeats},
	{"classes.csv", writeClasses},
	{"tickets.csv", writeTickets},
	{"offers.csv", writeOffers},
	{"markets.xlsx", writeMarketSheets},
}

func verbatim(contents []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(contents)
		return err
	}
}

// Write puts the sample's files in a folder, which it creates if need be, and returns their paths.
// If the folder has another file under one of their names, it writes nothing.
func Write(dir string) (paths []string, err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("the folder %s cannot be made: %w. Choose another name or place.", dir, phrase.Cause(err))
	}
	contents := make([]bytes.Buffer, len(files))
	err = parallel.Each(context.Background(), len(files), len(files), func(_ context.Context, i int) error {
		return files[i].fill(&contents[i])
	})
	if err != nil {
		return nil, err
	}
	for i, file := range files {
		path := filepath.Join(dir, file.name)
		// An analyst's real export may well be called bookings.csv too.
		if _, err := os.Stat(path); err == nil && !holds(path, contents[i].Bytes()) {
			return nil, fmt.Errorf("%s is already there, and is not the sample's own. Choose a new folder, or move that file.", path)
		}
		paths = append(paths, path)
	}
	for i, path := range paths {
		if err := atomicfile.Write(path, func(w io.Writer) error { _, err := contents[i].WriteTo(w); return err }); err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func holds(path string, want []byte) bool {
	if info, err := os.Stat(path); err != nil || info.Size() != int64(len(want)) {
		return false
	}
	got, err := os.ReadFile(path)
	return err == nil && bytes.Equal(got, want)
}

func writeBookings(w io.Writer) error {
	return simulator.WriteCSV(w, network.Histories(network.Calm()...).Markets...)
}

func writeOpen(w io.Writer) error { return simulator.WriteCSV(w, OpenFlights(Today()).Markets...) }

func writeRecent(w io.Writer) error {
	planted := map[string]simulator.Change{
		"AAA-CCC": {From: network.Today, Demand: -0.45},
		"BBB-AAA": {From: network.Today, Sensitivity: 0.3},
	}
	var tables []*bookings.Table
	for _, spec := range network.Calm() {
		spec.Changes = append(spec.Changes, planted[spec.Name])
		tables = append(tables, simulator.New(spec).Sold(network.Today, network.Today.AddDate(0, 0, 8*7-1)))
	}
	return simulator.WriteCSV(w, tables...)
}

// writeTurbulent names the countries in place of the case counts, which are then joined as real ones would be.
func writeTurbulent(w io.Writer) error {
	t := simulator.New(network.Turbulent()).History()
	same := make([]int32, t.Rows())
	t.Covariates, t.Factors = nil, []bookings.Factor{
		{Name: "origin_country", Levels: []string{originCountry}, Codes: same},
		{Name: "destination_country", Levels: []string{destinationCountry}, Codes: same},
	}
	return simulator.WriteCSV(w, t)
}

func writeCases(w io.Writer) error {
	spec := network.Turbulent()
	market, text := simulator.New(spec), []byte("location,date,new_cases\n")
	for day := spec.Epidemic; day.Before(network.Today); day = day.AddDate(0, 0, 1) {
		origin, destination := market.Cases(day)
		date := day.Format(time.DateOnly)
		text = fmt.Appendf(text, "%s,%s,%v\n%s,%s,%v\n", originCountry, date, origin, destinationCountry, date, destination)
	}
	_, err := w.Write(text)
	return err
}

func writeLadders(w io.Writer) error {
	text := []byte("market,class,fare\n")
	for _, l := range Ladders() {
		for _, fare := range l.Ladder {
			text = fmt.Appendf(text, "%s,%s,%v\n", l.Market, fare.Class, fare.Price)
		}
	}
	_, err := w.Write(text)
	return err
}

func writeQueries(w io.Writer) error {
	_, err := io.WriteString(w, `market,departure_date,departure_time,days_to_departure,bidprice
AAA-BBB,2026-01-15,07:00,14,20
AAA-BBB,2026-01-15,07:00,14,60
AAA-BBB,2026-01-15,07:00,2,20
AAA-BBB,2026-01-15,13:30,14,20
BBB-AAA,2026-01-16,17:00,7,35
AAA-CCC,2025-07-19,13:30,45,10
AAA-CCC,2025-07-19,13:30,3,90
CCC-AAA,2025-07-27,20:00,21,25
`)
	return err
}

// writeTrial prices the influenced departures at the model's best-margin fare.
func writeTrial(w io.Writer) error {
	m, err := Model()
	if err != nil {
		return err
	}
	plan, err := planOf(4)
	if err != nil {
		return err
	}
	var tables []*bookings.Table
	for _, spec := range network.Calm() {
		seller := newSeller(spec, m)
		tables = append(tables, seller.sell(plan, bestMargin))
		if seller.err != nil {
			return seller.err
		}
	}
	return simulator.WriteCSV(w, tables...)
}
