// Package workspace turns paths into a working state: it tells files apart by what they hold, opens them, and fits
// or refits models. The commands and the screen both call it.
package workspace

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/fit/model"
	"farebench/internal/phrase"
	"farebench/internal/table"
	"farebench/scenario"
	"farebench/xlsx"
)

// A Kind is what a file holds. It reads as a noun in a message.
type Kind string

// The kinds of file.
const (
	Model     Kind = "a model"
	Bookings  Kind = "bookings"
	Schedule  Kind = "a schedule"
	Ladder    Kind = "a fare ladder"
	Scenarios Kind = "saved scenarios"
	// Sensitivities serve as a model, or replace those of one.
	Sensitivities Kind = "a table of sensitivities"
)

// ErrSeries is wrapped by the error for a table of dated values, such as case counts.
var ErrSeries = errors.New("looks like case counts or another dated series")

// Identify says what a file holds, or why it is none of the kinds. A faulty file of a kind counts as that kind,
// so that its own reader can say what is wrong.
func Identify(path string, o Options) (Kind, error) {
	if o.Custom.Identify != nil {
		return o.Custom.Identify(path)
	}
	start, err := readStart(path)
	switch {
	case err != nil:
		return "", err
	case start == nil:
		return Bookings, nil
	case model.IsModel(start):
		return Model, nil
	case scenario.IsFile(start), xlsx.IsWorkbook(path):
		return Scenarios, nil
	case o.sensitivityFile(path).Recognise():
		return Sensitivities, nil
	}
	kind, err := identifyTable(path, o)
	// A file that is damaged at its start can be identified only by its name.
	if named, ok := map[string]Kind{".model": Model, scenario.Extension: Scenarios}[filepath.Ext(path)]; ok && err != nil {
		kind, err = named, nil
	}
	return kind, err
}

// HoldsModel reports whether a file is a model, at less cost than Identify.
func HoldsModel(path string) bool {
	start, err := readStart(path)
	return err == nil && model.IsModel(start)
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// readStart gives nil for a folder or a pipe, which can hold only bookings. A pipe cannot be read twice.
func readStart(path string) ([]byte, error) {
	unreadable := func(err error) error {
		return fmt.Errorf("%s cannot be read: %w. Check the name and the folder.", path, phrase.Cause(err))
	}
	switch info, err := os.Stat(path); {
	case err != nil && path == "-":
		return nil, errors.New("only --queries reads the standard input as \"-\". Name a file.")
	case err != nil && strings.Contains(path, "=") && !strings.ContainsAny(path, `/\`):
		return nil, fmt.Errorf("there is no file %s. To set an input of price or export, write --set %[1]s", path)
	case err != nil:
		return nil, unreadable(err)
	case !info.Mode().IsRegular():
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(err)
	}
	defer file.Close() //nolint:errcheck // only read from
	return io.ReadAll(io.LimitReader(file, 64))
}

func identifyTable(path string, o Options) (Kind, error) {
	if o.ScheduleFile(path).IsSchedule() {
		return Schedule, nil
	}
	reading := o.reading(o.fitted, path)
	isBookings := bookings.Recognise(path, reading)
	if isBookings && !hasColumn(path, reading, table.Field{Role: "class", Names: []string{"RBD", "booking class", "fare class"}}) {
		return Bookings, nil
	}
	hasAny := func(roles ...string) bool {
		return slices.ContainsFunc(roles, func(role string) bool { return hasColumn(path, reading, table.Role(role)) })
	}
	isDated := func() bool {
		advancePurchase := table.Field{Role: "advance_purchase", Names: []string{"advance purchase days", "AP days"}}
		return hasAny("departure_date", "booking_date") || hasAny("days_to_departure") && !hasColumn(path, reading, advancePurchase)
	}
	if isBookings && isDated() {
		return Bookings, nil
	}
	// A ladder may well have a column of demand, but it has each class only once.
	_, err := o.ReadLadders(path)
	switch {
	case err == nil:
		return Ladder, nil
	case isBookings:
		return Bookings, nil
	case isDated() && o.wantsFlights():
		return "", fmt.Errorf("%w\nAs a schedule, it needs the columns departure_date and seats_left.", notBookings(path, reading))
	case isDated():
		return "", fmt.Errorf("%w\nIf its rows are flights to be priced, use: workbench price MODEL --queries %s", notBookings(path, reading), path)
	case errors.Is(err, xlsx.ErrNoLadder) && hasAny("date") && !hasAny("price", "bookings", "market", "bidprice"):
		return "", fmt.Errorf("%s %w. Join it to the bookings with --cases %[1]s, or with --series NAME=%[1]s.\nAs bookings: %[3]w",
			path, ErrSeries, notBookings(path, reading))
	case errors.Is(err, xlsx.ErrNoLadder):
		return "", fmt.Errorf("%s is not a model, bookings, a fare ladder or saved scenarios.\nAs bookings: %w\nAs a ladder: %w",
			path, notBookings(path, reading), err)
	default:
		return "", err
	}
}

func hasColumn(path string, o bookings.Options, field table.Field) bool {
	field.Required = true
	return table.Holds(path, []table.Field{field}, table.Options{Encoding: o.Encoding, Sheet: o.Sheet}) == nil
}

// notBookings is the bookings reader's own reason for refusing a file that Recognise has refused.
func notBookings(path string, o bookings.Options) error {
	_, err := bookings.Read(context.Background(), []string{path}, o, nil) // it stops at the header
	return err
}
