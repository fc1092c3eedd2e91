//go:build unix

package ptytest

import (
	"errors"
	"io/fs"
	"os"
	"testing"
)

func TestOutsideTurnsAFatalfIntoAnErrorAndCleansUp(t *testing.T) {
	var dir string
	err := Outside(func(host T) error {
		dir = host.TempDir()
		host.Fatalf("saw %d prices", 0)
		return nil
	})
	if err == nil || err.Error() != "saw 0 prices" {
		t.Errorf("got the error %v", err)
	}
	if _, err := os.Stat(dir); dir == "" || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the folder %q was left: %v", dir, err)
	}
}
