package source

import (
	"bytes"
	"errors"
	"io"
	"testing"
)

func TestGzipThatUnpacksTooFar(t *testing.T) {
	packed := &counter{}
	packed.Bytes.Store(1000)
	_, err := io.Copy(io.Discard, &guardedGzip{unpacked: bytes.NewReader(make([]byte, FreeBytes+1000*maxGzipRatio+1)), packed: packed})
	if !errors.Is(err, errTooLarge) {
		t.Errorf("got %v", err)
	}
}
