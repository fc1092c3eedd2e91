package values

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/currency"
)

// currencySigns gives the code of each sign, or the sign itself where several currencies share it.
var currencySigns = map[string]string{
	"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "£": "GBP", "$": "$", "US$": "USD", "$US": "USD", "A$": "AUD", "AU$": "AUD",
	"C$": "CAD", "CA$": "CAD", "NZ$": "NZD", "HK$": "HKD", "S$": "SGD", "R$": "BRL", "MX$": "MXN", "¥": "¥", "円": "JPY",
	"元": "CNY", "₹": "INR", "RS": "INR", "₩": "KRW", "₽": "RUB", "₺": "TRY", "TL": "TRY", "₪": "ILS", "฿": "THB",
	"₫": "VND", "₱": "PHP", "₦": "NGN", "₴": "UAH", "FR": "CHF", "SFR": "CHF", "KR": "kr", "ZŁ": "PLN", "KČ": "CZK",
	"FT": "HUF", "LEI": "RON", "RM": "MYR", "RP": "IDR",
}

// sharedSigns lists the currencies that each shared sign may stand for.
var sharedSigns = map[string]string{
	"$": "USD CAD AUD NZD HKD SGD TWD MXN ARS CLP COP", "¥": "JPY CNY", "kr": "SEK NOK DKK ISK",
}

// Currency names the currency of a sign or ISO code, and is empty for any other word.
func Currency(word string) string {
	word = strings.ToUpper(strings.TrimSuffix(word, "."))
	if code, ok := currencySigns[word]; ok {
		return code
	}
	if len(word) != 3 || word == "XXX" {
		return ""
	}
	unit, err := currency.ParseISO(word)
	if err != nil {
		return ""
	}
	return unit.String()
}

// SameCurrency reports whether two signs or codes may stand for one currency. An empty one may stand for any.
func SameCurrency(a, b string) bool {
	if a == b || a == "" || b == "" {
		return true
	}
	a, b = cmp.Or(Currency(a), a), cmp.Or(Currency(b), b)
	return a == b || slices.Contains(strings.Fields(sharedSigns[a]), b) || slices.Contains(strings.Fields(sharedSigns[b]), a)
}
