package celltext

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Windows1252Notice says that a cell was decoded as Windows-1252.
func Windows1252Notice(place, text string) string {
	return fmt.Sprintf("%s: the text is not UTF-8, and was read as Windows-1252, which gives %s. If that is wrong, use --encoding.",
		place, Quote(text))
}

// UnknownEncoding is the problem with a cell for which NotWestern is true.
const UnknownEncoding = "the text is in neither UTF-8 nor Windows-1252. Name its encoding, " +
	"as in --encoding windows-1251, gbk, shift_jis or euc-kr, or save the file as CSV UTF-8."

// decodeStrayBytes reads whatever is not UTF-8 as Windows-1252, so a file may also mix the two.
func decodeStrayBytes(text string) string {
	var decoded strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		decoded.WriteRune(r)
		text = text[size:]
	}
	return decoded.String()
}

// NotWestern reports whether text that is not UTF-8 has more accented letters in a row than Windows-1252 would explain.
func NotWestern(raw string) bool {
	run := 0
	for i := range len(raw) {
		if run++; raw[i] < utf8.RuneSelf || raw[i] == 0xA0 {
			run = 0
		}
		if run > 3 {
			return true
		}
	}
	return false
}
