package view

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// A DecimalMark is what the user's spreadsheet writes between the whole part of a number and its fraction.
// The zero value is a point.
type DecimalMark struct{ comma bool }

// UsersDecimalMark follows the locale in the environment or, with none there, the system's regional settings.
func UsersDecimalMark(getenv func(string) string) DecimalMark {
	locale := cmp.Or(getenv("LC_ALL"), getenv("LC_NUMERIC"))
	if mark := systemDecimalMark(); locale == "" && mark != "" {
		return DecimalMark{mark == ","}
	}
	name, _, _ := strings.Cut(strings.ReplaceAll(cmp.Or(locale, getenv("LANG")), "@", "."), ".")
	return DecimalMark{strings.Contains(message.NewPrinter(language.Make(name)).Sprintf("%.1f", 1.5), ",")}
}

var (
	anyCell     = regexp.MustCompile(`[^\t\r\n]+`)
	decimalCell = regexp.MustCompile(`^[-+]?\d+[.,]\d+%?$`)
)

// ForCopy gives the numbers among tab-separated cells this mark in place of a point.
func (m DecimalMark) ForCopy(cells string) string { return m.swap(cells, ".", ",") }

// FromPaste gives the numbers among tab-separated cells a point in place of this mark.
func (m DecimalMark) FromPaste(cells string) string { return m.swap(cells, ",", ".") }

func (m DecimalMark) swap(cells, from, to string) string {
	if !m.comma {
		return cells
	}
	return anyCell.ReplaceAllStringFunc(cells, func(cell string) string {
		if decimalCell.MatchString(cell) {
			return strings.Replace(cell, from, to, 1)
		}
		return cell
	})
}
