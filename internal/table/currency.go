package table

import (
	"cmp"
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

// currencyOf names the currency of a sign or ISO code, and is empty for any other word.
func currencyOf(word string) string {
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

// sameCurrency reports whether two currencies may be one. An unnamed one may be any.
func sameCurrency(a, b string) bool {
	return a == b || a == "" || b == "" || strings.Contains(sharedSigns[a], b) || strings.Contains(sharedSigns[b], a)
}

// SameCurrency reports whether two signs, codes or names may stand for one currency.
func SameCurrency(a, b string) bool {
	return sameCurrency(cmp.Or(currencyOf(a), a), cmp.Or(currencyOf(b), b))
}
