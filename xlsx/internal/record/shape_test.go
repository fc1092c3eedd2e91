package record

import (
	"fmt"
	"testing"

	"farebench/xlsx/internal/sheet"
)

func TestShapeIgnoresSpellingAndPlace(t *testing.T) {
	name := NameByLabel(func(row int) string { return fmt.Sprint("row ", row) }, 3, 2)
	for formula, want := range map[string]string{
		"=+ $B$7 * 1.20 + c8":                      "base[row 7]*1.2+[row 8]",
		"Scenarios!B7-0.0000000001":                "base[row 7]-1E-10",
		"max(1e-010,D7,B7:B9)":                     "MAX(1E-10,@,@)",
		`IF('Tom''s B7'!B7="a ""B7"" b",#REF!,.5)`: `IF(@="a ""B7"" b",@,0.5)`,
		"LOG10(Ladder!#REF!)+E7-1":                 "LOG10(@)+@-1",
	} {
		if got := Shape(formula, name); got != want {
			t.Errorf("Shape(%s) = %s, want %s", formula, got, want)
		}
	}
}

func TestReferencesNameTheirSheet(t *testing.T) {
	got := References(`INDEX('Tom''s fares'!$B$5:$B$20,2)&"C1"`)
	if want := (Reference{"Tom's fares", sheet.Down(sheet.At{Row: 5, Column: 2}, 16)}); len(got) != 1 || got[0] != want {
		t.Errorf("got %v", got)
	}
}

func TestANumberKeepsItsMarkWhenSavedWith15Digits(t *testing.T) {
	marks := Content{Number: 1.2345678949999998, IsNumber: true}.Marks("")
	if saved := (Content{Number: 1.23456789500000, IsNumber: true}).Mark(""); saved != marks[0] && saved != marks[1] || marks[0] == marks[1] {
		t.Errorf("marks %v, saved %v", marks, saved)
	}
}

func FuzzShape(f *testing.F) {
	f.Add(`IF('a b'!$B$7:C9="x""",1E-10,#REF!)`)
	f.Fuzz(func(t *testing.T, formula string) {
		Shape(formula, nil)
		for _, ref := range References(formula) {
			if min(ref.First.Row, ref.First.Column, ref.Last.Row, ref.Last.Column) < 1 {
				t.Errorf("%q has the reference %v", formula, ref)
			}
		}
	})
}
