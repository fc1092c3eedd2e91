// Generate simulates the sample's markets, fits them, and rewrites the embedded model.
// Run it from the top of the project, with: make sample
package main

import (
	"context"
	"log"

	"farebench/samples/internal/network"
)

func main() {
	m, err := network.Fit(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, entry := range m.Entries() {
		if entry.Failure != "" {
			log.Fatalf("%s has no fit: %s", entry.Key, entry.Failure)
		}
	}
	if err := m.Save("samples/sample.model"); err != nil {
		log.Fatal(err)
	}
}
