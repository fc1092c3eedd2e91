// Package statefolder says where the screen keeps drafts and choices from one run to the next.
package statefolder

import (
	"os"
	"path/filepath"
)

// Path is $FAREBENCH_STATE, or else farebench in the user's cache folder. The folder may not exist yet.
func Path() (string, error) {
	if folder := os.Getenv("FAREBENCH_STATE"); folder != "" {
		return folder, nil
	}
	cache, err := os.UserCacheDir()
	return filepath.Join(cache, "farebench"), err
}
