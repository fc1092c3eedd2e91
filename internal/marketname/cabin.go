package marketname

import (
	"slices"
	"strings"
)

// premiumCabins are codes, and words within names.
var premiumCabins = strings.Fields("f j c w p first business bus biz premium prem plus club affaires première primera ejecutiva")

// IsPremiumCabin reports whether a cabin's code or name is that of a cabin above economy.
// Such a cabin is a market of its own, named as in "BOS-AUS J".
func IsPremiumCabin(cabin string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(strings.ToLower(cabin), isSeparator), func(word string) bool {
		return slices.Contains(premiumCabins, word)
	})
}
