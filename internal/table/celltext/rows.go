package celltext

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Join writes a row's cells as one line, with the value of a merged range once.
func Join(row []string) string {
	return strings.Clone(strings.Join(strings.Fields(strings.Join(slices.Compact(slices.Clone(row)), " ")), " "))
}

// StartsWithDigit reports whether a cell starts as numbers, dates and times do.
func StartsWithDigit(text string) bool { return text != "" && IsDigit(text[0]) }

// SharedNumbers counts the columns in which both rows have a number, date or time. It is 0 if the rows differ in as
// many columns, by having a word where the other has a number. Two rows of one table share most of theirs.
func SharedNumbers(a, b []string) int {
	shared, different := 0, 0
	for column := range min(len(a), len(b)) {
		switch {
		case a[column] == "" || b[column] == "":
		case StartsWithDigit(a[column]) != StartsWithDigit(b[column]):
			different++
		case StartsWithDigit(a[column]):
			shared++
		}
	}
	if different >= shared {
		return 0
	}
	return shared
}

// CountNumbers counts the cells of a row that start as numbers, dates and times do.
func CountNumbers(row []string) int { return SharedNumbers(row, row) }

// IsRuler reports whether a row is only a drawn line, such as ------ or +===+===+.
func IsRuler(row ...string) bool {
	return !slices.ContainsFunc(row, func(text string) bool { return strings.Trim(text, "-=_+|: \t") != "" }) &&
		slices.ContainsFunc(row, func(text string) bool {
			return strings.Contains(text, "---") || strings.Contains(text, "===") || strings.Contains(text, "___")
		})
}

// Letters is the Key of a row without its digits, which is the same for a title on every page of a list.
func Letters(row []string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return -1
		}
		return r
	}, Key(Join(row)))
}

const rowWords = `(?:rows?|records?|lines|results?|data|zeilen|datensätze|lignes|filas|registros)`

var someOfAll = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)([0-9][0-9,.]*) (?:of|von|sur|de) ([0-9][0-9,.]*) ` + rowWords)
})

var truncationWords = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)truncat|\bomitted|incomplete|cut (off|short)|partial (data|export|results?)|` +
		`(limit|maximum|max\.?)\b.*\b(reached|exceeded)|(exceed|reach)\w* .*\b(limit|maximum|allowed)|` +
		`(limited|capped|restricted) (to|at) .*[0-9].* ` + rowWords + `|\b(only|showing|displaying)\b.*\bfirst\b.*[0-9]|\bfirst [0-9][0-9,. ]* ` + rowWords + `|` +
		`\bonly [0-9][0-9,. ]* ` + rowWords + `|not all (the )?` + rowWords + `|too many ` + rowWords + `|more ` + rowWords + `\b|` +
		`überschr[ie]+t|abgeschnitten|ausgelassen|unvollständig|nur die ersten|tronqu|dépass|\bomises?\b|incomplet|truncad|omitid|super(a|an|ó|aron) el`)
})

// SaysTruncated reports whether a title or footer says that the export holds only some of the rows.
func SaysTruncated(text string) bool {
	counts := someOfAll().FindStringSubmatch(text)
	return counts != nil && counts[1] != counts[2] || truncationWords().MatchString(text)
}
