package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"sync"

	"farebench/samples"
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

// sharedFolder makes a folder that outlives one test. Testscript puts its parent first on PATH, and removes it at the end.
func sharedFolder() (string, error) {
	return os.MkdirTemp(filepath.SplitList(os.Getenv("PATH"))[0], "shared")
}

var sampleFiles = sync.OnceValues(func() ([]string, error) {
	folder, err := sharedFolder()
	if err != nil {
		return nil, err
	}
	return samples.Write(folder)
})

// linkSample does what `workbench sample` does, but simulates only once. A save replaces a link, so the files stay as they are.
func linkSample(folder string) error {
	paths, err := sampleFiles()
	err = errors.Join(err, os.MkdirAll(folder, 0o777))
	for _, path := range paths {
		err = errors.Join(err, os.Link(path, filepath.Join(folder, filepath.Base(path))))
	}
	return err
}
