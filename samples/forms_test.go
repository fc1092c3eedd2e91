package samples

import (
	"archive/zip"
	"bytes"
	"cmp"
	"slices"
	"testing"
)

// In any other order, writing the sample a second time would refuse its own workbook now and then.
func TestTheWorkbooksPartsAreInOneOrder(t *testing.T) {
	t.Parallel()
	var file bytes.Buffer
	if err := writeMarketSheets(&file); err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(file.Bytes()), int64(file.Len()))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.IsSortedFunc(archive.File, func(a, b *zip.File) int { return cmp.Compare(a.Name, b.Name) }) {
		t.Error("the parts are out of order")
	}
}
