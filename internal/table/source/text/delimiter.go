package text

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"farebench/internal/table/source"
)

// delimiters lists the delimiters that the text might have, likeliest first.
// The likeliest is the one that cuts the most rows into the same number of cells.
func delimiters(text string) []byte {
	if declared := declaredDelimiter(text); declared != 0 {
		return []byte{declared}
	}
	var r records
	var found []byte
	var even [256]int
	for _, delimiter := range []byte("\t;|,") {
		r.split(text, delimiter, source.MaxTitleRows)
		counts := map[int]int{}
		for row := range r.rows() {
			if width := r.width(row); width > 1 {
				counts[width] += 5
				if delimiter == ',' { // commas may as well be decimal marks or prose
					counts[width]--
				}
				even[delimiter] = max(even[delimiter], counts[width])
			}
		}
		if even[delimiter] > 0 {
			found = append(found, delimiter)
		}
	}
	slices.SortStableFunc(found, func(a, b byte) int { return cmp.Compare(even[b], even[a]) })
	// A table of one column has no delimiter, whatever commas its numbers hold.
	return append(found, '\t')
}

// declaredDelimiter is that of a first line such as sep=; and else 0.
func declaredDelimiter(text string) byte {
	line := strings.TrimPrefix(text, `"`)
	if len(line) < 5 || !strings.EqualFold(line[:4], "sep=") || line[4] >= utf8.RuneSelf || strings.ContainsAny(line[4:5], "\r\n\" ") {
		return 0
	}
	return line[4]
}
