package samples

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/xuri/excelize/v2"

	"farebench/fit/bookings"
	"farebench/internal/calendar"
	"farebench/internal/numfmt"
	"farebench/samples/internal/network"
	"farebench/samples/simulator"
)

// collectionPoints are the days to departure at which the simulated airline keeps a snapshot.
var collectionPoints = []int16{49, 42, 35, 31, 28, 24, 21, 17, 14, 10, 7, 5, 3, 1, 0}

const smallSeats, smallWeeks = 150, 26

// smallMarket is half a year of Thursdays in one of the sample's markets, which the files of every form share.
func smallMarket(index int) *simulator.Market {
	spec := network.Calm()[index]
	spec.Weeks, spec.First = smallWeeks, network.Today.AddDate(0, 0, -7*smallWeeks)
	spec.Weekdays, spec.Services, spec.Horizon = []time.Weekday{time.Thursday}, 2, 50
	spec.Seats, spec.Transfer, spec.Endogeneity = smallSeats, 0.3, 0
	return simulator.New(spec)
}

// smallHistory is sold by an airline that changes its prices only at the collection points.
func smallHistory(index int) *bookings.Table {
	prices := map[string]float64{}
	return smallMarket(index).Departing(network.Today.AddDate(0, 0, -7*smallWeeks), network.Today.AddDate(0, 0, -1), func(d simulator.Day) float64 {
		flight := d.Flight + d.Departure.String()
		if slices.Contains(collectionPoints, int16(d.DaysToDeparture)) {
			prices[flight] = d.UsualPrice
		}
		return prices[flight]
	})
}

// A sellingDay is one row of the small market's history.
type sellingDay struct {
	flight, date            string // the first three cells of a row, and the selling date
	days                    int16
	price, bidprice         float64
	sold, booked, seatsLeft float64 // booked and seatsLeft are those before the day's sales
}

// writeDays writes a header, and whatever rows each selling day gives.
func writeDays(w io.Writer, header string, rows func(text []byte, d sellingDay) []byte) error {
	t, text := smallHistory(0), []byte("market,flight,departure_date,"+header+"\n")
	booked := map[string]float64{}
	for i, departure := range t.Departure {
		flight := t.Market + "," + t.Flight.Levels[t.Flight.Codes[i]] + "," + numfmt.ISODate(departure)
		days := t.DaysToDeparture[i]
		text = rows(text, sellingDay{flight, numfmt.ISODate(departure - int32(days)), days, t.Price[i], t.Bidprice[i], t.Bookings[i], booked[flight], t.SeatsLeft[i]})
		booked[flight] += t.Bookings[i]
	}
	_, err := w.Write(text)
	return err
}

func writeSnapshots(w io.Writer) error {
	return writeDays(w, "snapshot_date,price,booked,seats_left,bidprice", func(text []byte, d sellingDay) []byte {
		if !slices.Contains(collectionPoints, d.days) {
			return text
		}
		return fmt.Appendf(text, "%s,%s,%v,%v,%v,%v\n", d.flight, d.date, d.price, d.booked, d.seatsLeft, d.bidprice)
	})
}

func writeSeats(w io.Writer) error {
	return writeDays(w, "snapshot_date,price,seats_left,capacity", func(text []byte, d sellingDay) []byte {
		return fmt.Appendf(text, "%s,%s,%v,%v,%d\n", d.flight, d.date, d.price, d.seatsLeft, smallSeats)
	})
}

// writeClasses gives no fares, since ladder.csv has them.
func writeClasses(w io.Writer) error {
	ladder := smallMarket(0).Ladder()
	return writeDays(w, "booking_date,class,available,bookings", func(text []byte, d sellingDay) []byte {
		for _, fare := range ladder {
			seats, sold := d.seatsLeft, 0.0
			if fare.Price < d.price {
				seats = 0
			} else if fare.Price == d.price {
				sold = d.sold
			}
			text = fmt.Appendf(text, "%s,%s,%s,%v,%v\n", d.flight, d.date, fare.Class, seats, sold)
		}
		return text
	})
}

func writeTickets(w io.Writer) error {
	number := 0
	return writeDays(w, "booking_date,ticket,fare", func(text []byte, d sellingDay) []byte {
		for range int(d.sold) {
			number++
			text = fmt.Appendf(text, "%s,%s,T%05d,%v\n", d.flight, d.date, number, d.price)
		}
		return text
	})
}

func writeOffers(w io.Writer) error {
	return writeDays(w, "booking_date,price,bidprice", func(text []byte, d sellingDay) []byte {
		return fmt.Appendf(text, "%s,%s,%v,%v\n", d.flight, d.date, d.price, d.bidprice)
	})
}

// writeMarketSheets writes a workbook with no market column.
func writeMarketSheets(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close() //nolint:errcheck // it has no temporary files
	for index := range 2 {
		if err := addMarketSheet(book, smallHistory(index)); err != nil {
			return err
		}
	}
	if err := book.DeleteSheet("Sheet1"); err != nil {
		return err
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		return err
	}
	return sortArchive(w, saved.Bytes())
}

// sortArchive copies a zip file with its members in the order of their names. Excelize writes streamed sheets in any
// order, and Write knows its own files by their bytes.
func sortArchive(w io.Writer, archive []byte) error {
	in, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return err
	}
	slices.SortFunc(in.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) })
	out := zip.NewWriter(w)
	for _, member := range in.File {
		if err := out.Copy(member); err != nil {
			return err
		}
	}
	return out.Close()
}

func addMarketSheet(book *excelize.File, t *bookings.Table) error {
	const shortDate, columnWidth = 14, 18
	if _, err := book.NewSheet(t.Market); err != nil {
		return err
	}
	dates, err := book.NewStyle(&excelize.Style{NumFmt: shortDate})
	if err != nil {
		return err
	}
	sheet, err := book.NewStreamWriter(t.Market)
	if err != nil {
		return err
	}
	header := []any{"flight", "departure_date", "days_to_departure", "price", "bookings", "bidprice"}
	if err := errors.Join(sheet.SetColWidth(1, len(header), columnWidth), sheet.SetRow("A1", header)); err != nil {
		return err
	}
	for i, departure := range t.Departure {
		date := excelize.Cell{StyleID: dates, Value: calendar.Date(departure)}
		row := []any{t.Flight.Levels[t.Flight.Codes[i]], date, t.DaysToDeparture[i], t.Price[i], t.Bookings[i], t.Bidprice[i]}
		if err := sheet.SetRow(fmt.Sprint("A", i+2), row); err != nil {
			return err
		}
	}
	return sheet.Flush()
}
