package workspace

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"farebench/fit/bookings"
	"farebench/internal/atomicfile"
	"farebench/internal/statefolder"
)

// memoryFile is where the roles for some headers are kept, in whatever order those come. It is empty if there is no place.
func memoryFile(headers []string) string {
	folder, err := statefolder.Path()
	if err != nil {
		return ""
	}
	sum := sha256.Sum256([]byte(strings.Join(slices.Sorted(slices.Values(headers)), "\x00")))
	return filepath.Join(folder, fmt.Sprintf("columns-%x.json", sum[:6]))
}

func remember(headers []string, columns []bookings.Column) error {
	folder, err := statefolder.Path()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	return atomicfile.Write(memoryFile(headers), func(w io.Writer) error { return json.NewEncoder(w).Encode(columns) })
}

// recall gives nil if nothing usable is remembered. The user is then asked again.
func recall(headers []string) (columns []bookings.Column) {
	text, err := os.ReadFile(memoryFile(headers))
	if err != nil || json.Unmarshal(text, &columns) != nil || (bookings.Options{Columns: columns}).Check() != nil {
		return nil
	}
	return columns
}
