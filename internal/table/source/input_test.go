package source

import (
	"bytes"
	"errors"
	"io"
	"testing"
)

func TestGzipThatUnpacksTooFar(t *testing.T) {
	packed := &counter{}
	packed.bytes.Store(1000)
	_, err := io.Copy(io.Discard, &limitedUnpacker{unpacked: bytes.NewReader(make([]byte, FreeBytes+1000*maxUnpackedRatio+1)), packed: packed})
	if !errors.Is(err, errTooLarge) {
		t.Errorf("got %v", err)
	}
}
