// Package filepattern expands patterns such as *.csv, which the shells of Windows pass on as they are.
package filepattern

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// Expand replaces each pattern by the files that match it in any case, so *.csv finds B.CSV. It leaves out hidden files
// and Excel's lock files. The name of an existing file stays as it is, and so does a pattern that matches nothing.
func Expand(paths []string) (expanded []string) {
	for _, path := range paths {
		if found := matches(path); len(found) > 0 {
			expanded = append(expanded, found...)
		} else {
			expanded = append(expanded, path)
		}
	}
	return expanded
}

func matches(pattern string) []string {
	if _, err := os.Stat(pattern); err == nil || !strings.ContainsAny(pattern, "*?[") {
		return nil
	}
	folder, name := filepath.Split(pattern)
	found, _ := filepath.Glob(folder + anyCase(name)) // a bad pattern is a name that does not exist
	return slices.DeleteFunc(found, func(path string) bool { return strings.ContainsAny(filepath.Base(path)[:1], ".~") })
}

// anyCase turns each letter outside brackets into a class of its two cases.
func anyCase(pattern string) string {
	var text strings.Builder
	inClass := false
	for _, r := range pattern {
		inClass = r == '[' || inClass && r != ']'
		if lower, upper := unicode.ToLower(r), unicode.ToUpper(r); lower != upper && !inClass {
			text.WriteString(string([]rune{'[', lower, upper, ']'}))
		} else {
			text.WriteRune(r)
		}
	}
	return text.String()
}
