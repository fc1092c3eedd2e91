package headers

import (
	"cmp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"farebench/internal/table/celltext"
	"farebench/internal/table/values"
)

// abbreviations gives the word that each short form in a header stands for.
var abbreviations = map[string]string{
	"dt": "date", "tm": "time", "flt": "flight", "prc": "price", "amt": "amount", "cnt": "count", "avg": "average",
	"dep": "departure", "dept": "departure", "depart": "departure", "dptr": "departure", "arr": "arrival",
	"bkg": "booking", "book": "booking", "bkgs": "bookings", "bkd": "booked", "res": "reservation",
	"orig": "origin", "dest": "destination", "cd": "code", "stn": "station", "sched": "scheduled",
	"no": "number", "nr": "number", "nb": "number", "nbr": "number", "num": "number", "v": "vor",
}

var linkWords = []string{"of", "the", "von", "de", "du", "del", "d"}

// unqualified is what stands in the brackets of Power BI's "Sales[Price]", and else empty.
func unqualified(header string) string {
	table, column, _ := strings.Cut(header, "[")
	if strings.HasSuffix(table, " ") {
		return ""
	}
	return strings.TrimSuffix(column, "]")
}

// wordsOf cuts a header into words and spells them out: "FltDepDt" gives flight, departure and date.
// It leaves out a unit in brackets.
func wordsOf(header string) []string {
	if open := strings.IndexAny(header, "(["); open > 0 {
		header = header[:open]
	}
	var words []string
	start, last := 0, ' '
	for at, r := range header + " " {
		isBreak := !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '&'
		if isBreak || unicode.IsUpper(r) && unicode.IsLower(last) {
			if word := celltext.Key(header[start:at]); word != "" && !slices.Contains(linkWords, word) {
				words = append(words, cmp.Or(abbreviations[word], word))
			}
			start = at
		}
		last = r
	}
	return words
}

// coreWords sorts a header's words and removes the field's fillers, so that "Total count of pax" equals "pax".
func (f *Field) coreWords(words []string) string {
	words = slices.DeleteFunc(slices.Clone(words), func(word string) bool {
		return slices.Contains(f.fillers, word) || f.Kind == values.Money && values.Currency(word) != "" && word != "all" && word != "top"
	})
	slices.Sort(words)
	return strings.Join(words, " ")
}

// knownCoreWords holds, by role, the core words of each of its names.
var knownCoreWords = sync.OnceValue(func() map[string]map[string]bool {
	known := map[string]map[string]bool{}
	for role := range roles {
		f := Role(role)
		known[role] = map[string]bool{}
		for _, name := range slices.Concat([]string{role}, f.Names, f.Vague) {
			known[role][f.coreWords(wordsOf(name))] = true
		}
	}
	return known
})

// IsKnown reports whether a header is a name of any role.
func IsKnown(header string) bool {
	words := wordsOf(header)
	for role, known := range knownCoreWords() {
		if f := Role(role); known[f.coreWords(words)] {
			return true
		}
	}
	return false
}

// candidatesByWords lists the fields that a header names with words that are shortened, added or in another order.
func (m *Matcher) candidatesByWords(header string) (candidates []candidate) {
	words := wordsOf(header)
	for i := range m.Fields {
		f := &m.Fields[i]
		if _, named := m.Chosen[i]; named || f.fillers == nil || f.Vague == nil {
			continue
		}
		if core := f.coreWords(words); core != "" && knownCoreWords()[f.Role][core] {
			candidates = append(candidates, candidate{i, rankWords})
		}
	}
	return candidates
}
