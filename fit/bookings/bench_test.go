package bookings_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"farebench/fit/bookings"
	"farebench/samples/simulator"
)

// BenchmarkRead reads a simulated market of about 100,000 rows, as a clean CSV and as a German Excel saves it.
func BenchmarkRead(b *testing.B) {
	var clean bytes.Buffer
	if err := simulator.WriteCSV(&clean, simulator.New(simulator.Dense(1)).History()); err != nil {
		b.Fatal(err)
	}
	german := strings.NewReplacer(",", ";", ".", ",", "\n", "\r\n").Replace(isoDates.ReplaceAllString(clean.String(), "$3/$2/$1"))
	for _, file := range []struct{ name, text string }{{"clean", clean.String()}, {"german", german}} {
		path := filepath.Join(b.TempDir(), "bookings.csv")
		if err := os.WriteFile(path, []byte(file.text), 0o600); err != nil {
			b.Fatal(err)
		}
		b.Run(file.name, func(b *testing.B) {
			b.SetBytes(int64(len(file.text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := bookings.Read(b.Context(), []string{path}, bookings.Options{}, nil); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

var isoDates = regexp.MustCompile(`(\d{4})-(\d\d)-(\d\d)`)
