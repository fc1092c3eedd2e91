package bookings_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"farebench/fit/bookings"
)

func ExampleReadFrom() {
	export := strings.NewReader(`Buchungsverlauf
Markt;Abflugdatum;Buchungsdatum;Preis;Pax;Freie Plätze
FRA-LHR;15.01.2026;13.01.2026;129,90 €;2;7
FRA-LHR;15.01.2026;14.01.2026;1.049,00 €;0;7
FRA-LHR;16.01.2026;14.01.2026;1.049,00 €;0;0
`)
	set, err := bookings.ReadFrom(context.Background(), "export.csv", export, bookings.Options{})
	if err != nil {
		log.Fatal(err)
	}
	market := set.Markets[0]
	fmt.Println(market.Market, market.Price, market.DaysToDeparture, "sold out:", market.SoldOut)
	// Output: FRA-LHR [129.9 1049] [2 1] sold out: 1
}
