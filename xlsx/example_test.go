package xlsx_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"farebench/samples"
	"farebench/scenario"
	"farebench/xlsx"
)

func ExamplePasteLadders() {
	reading, err := xlsx.PasteLadders("O&D\tY\tM\nAAA-BBB\t379\t259\nAAA-CCC\t499\t\n", xlsx.LadderOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(reading.Layout)
	for _, fare := range reading.Ladders.For("AAA-BBB") {
		fmt.Println(fare.Class, fare.Price)
	}
	// Output:
	// Ladders for 2 markets: classes in row 1, fares from row 2 to row 3.
	// Y 379
	// M 259
}

func ExampleExport() {
	must := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	folder, err := os.MkdirTemp("", "example")
	must(err)
	defer func() { must(os.RemoveAll(folder)) }()
	path := filepath.Join(folder, "book.xlsx")

	m, err := samples.Model()
	must(err)
	book := scenario.New(scenario.Source{Model: m, Sample: true}, samples.Ladders())
	must(book.Enter(book.Add(), scenario.Bidprice, "=base*1.2+5"))
	must(xlsx.Export(path, book.Sheet, book.Baseline()))

	saved, notices, err := xlsx.Import(path)
	must(err)
	fmt.Println(saved.Scenarios[1].Cells[scenario.Bidprice], notices)
	// Output: =base*1.2+5 []
}
