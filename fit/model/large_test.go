package model

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestALargeModelOutlivesASaveOverItsFile(t *testing.T) {
	small, err := Open("testdata/format1.model")
	if err != nil {
		t.Fatal(err)
	}
	var parts []Part
	for i := range 100 {
		part := Part{small.entries[0], small.Inputs, *small.parts[0]}
		part.entry.Key.Market = fmt.Sprint("M", i)
		parts = append(parts, part)
	}
	large, err := Assemble(small.Origin, parts, nil)
	path := filepath.Join(t.TempDir(), "large.model")
	if err != nil || large.Save(path) != nil {
		t.Fatal("the large model was not made:", err)
	}
	if info, err := os.Stat(path); err != nil || info.Size() < heldOpenFrom {
		t.Fatal("the file is not large enough to be held open:", err)
	}
	if large, err = Open(path); err != nil || small.Save(path) != nil {
		t.Fatal("the large model was not opened and replaced:", err)
	}
	want, _ := small.Segment(0)
	if got, err := large.Segment(99); err != nil || got.Alpha0 != want.Alpha0 {
		t.Errorf("got %+v, %v", got, err)
	}
}
