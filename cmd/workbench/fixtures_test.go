package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"sync"

	"farebench/samples/simulator"
)

// workedBookings are free of noise: 2·exp(−(price − 120)/80) on each row, so the profit margin is exactly 80.
func workedBookings() []byte {
	file := []byte("price,bookings\n")
	for range 50 {
		for _, price := range []float64{379, 309, 259, 219, 185, 155, 129, 109, 89, 75, 59, 49} {
			file = fmt.Appendln(file, fmt.Sprint(price, ",", 2*math.Exp(-(price-120)/80)))
		}
	}
	return file
}

// tinyBookings are 3,600 simulated rows of a market's Thursdays, which depart from 4 January to 25 July 2024.
func tinyBookings(market string, seed uint64) []byte {
	spec := simulator.Tiny(seed)
	spec.Name = market
	var file bytes.Buffer
	_ = simulator.WriteCSV(&file, simulator.New(spec).History()) // a Buffer takes any write
	return file.Bytes()
}

var fixtures = sync.OnceValue(func() map[string][]byte {
	return map[string][]byte{"worked.csv": workedBookings(), "b.csv": tinyBookings("AAA-BBB", 1), "c.csv": tinyBookings("AAA-CCC", 2)}
})

func writeFixtures(folder string) (err error) {
	for name, data := range fixtures() {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), data, 0o666))
	}
	return err
}
