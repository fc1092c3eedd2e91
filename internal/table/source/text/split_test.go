package text

import (
	"encoding/csv"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"farebench/internal/table/source"
)

func TestSplitReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`([a,"][a,"\n ]{0,9}[a,"])?`)
		want := rapid.SliceOfN(rapid.SliceOfN(cell, 2, 12), 1, 9).Draw(t, "rows")
		var text strings.Builder
		if err := csv.NewWriter(&text).WriteAll(want); err != nil {
			t.Fatal(err)
		}
		var r records
		if r.split(text.String(), ',', source.MaxRows); r.broken > 0 || !reflect.DeepEqual(r.texts(), want) {
			t.Fatalf("got %q", r.texts())
		}
	})
}

// FuzzSplit holds that the fast split equals the general one, and that cutting text into chunks changes no row.
func FuzzSplit(f *testing.F) {
	f.Add(strings.Repeat("a,b,,ccc\r\n\n\r\xac,", 12), uint(70))
	f.Add("a, \"b\n\"\"c\" ,d\r\ne\"f,\"g", uint(12))
	f.Fuzz(func(t *testing.T, text string, cut uint) {
		var whole, fast, head, tail records
		whole.split(text, ',', source.MaxRows)
		if !strings.Contains(text, `"`) {
			if fast.splitUnquoted(text, ','); !reflect.DeepEqual(fast.texts(), whole.texts()) {
				t.Errorf("got %q; want %q", fast.texts(), whole.texts())
			}
		}
		at := wholeRows(text[:cut%uint(len(text)+1)], ',')
		head.split(text[:at], ',', source.MaxRows)
		tail.split(text[at:], ',', source.MaxRows)
		if got := append(head.texts(), tail.texts()...); !reflect.DeepEqual(got, whole.texts()) {
			t.Errorf("cut at %d gives %q; want %q", at, got, whole.texts())
		}
	})
}
