package source

import (
	"bufio"
	"fmt"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// NamedEncoding gives nil for no name.
func NamedEncoding(name string) (encoding.Encoding, error) {
	if name == "" {
		return nil, nil
	}
	if usual, ok := map[string]string{
		"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "utf16": "utf-16", "latin-1": "latin1",
	}[name]; ok {
		name = usual
	}
	named, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("--encoding takes a name such as utf-8, windows-1252, windows-1251, shift_jis or gbk, not %q.", name)
	}
	return named, nil
}

// decode turns the stream into UTF-8. Windows-1252 is left as it is, since celltext.Clean decodes the few cells that need it.
func (in *Input) decode(stream *bufio.Reader, head []byte, name string) error {
	chosen, _ := NamedEncoding(name) // checked already
	zeros := [2]int{}
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch start := string(head); {
	case hasPrefix(start, "\xef\xbb\xbf"):
		_, err := stream.Discard(3)
		return err
	case hasPrefix(start, "\xff\xfe\x00\x00", "\x00\x00\xfe\xff"):
		chosen = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case hasPrefix(start, "\xff\xfe", "\xfe\xff"), zeros[1] > len(head)/4 && zeros[0] <= len(head)/32:
		chosen = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case zeros[0] > len(head)/4 && zeros[1] <= len(head)/32:
		chosen = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		if err := refuseOtherFormat(in.Name, head); err != nil {
			return err
		}
	}
	if chosen != nil {
		in.Stream = transform.NewReader(stream, chosen.NewDecoder())
	}
	return nil
}

func hasPrefix(text string, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if len(text) >= len(prefix) && text[:len(prefix)] == prefix {
			return true
		}
	}
	return false
}
