//go:build unix

package ptytest

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Build compiles the workbench into a folder, and returns its path.
func Build(dir string) (string, error) {
	binary := filepath.Join(dir, "workbench")
	if out, err := exec.Command("go", "build", "-o", binary, "farebench/cmd/workbench").CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the workbench: %w\n%s", err, out)
	}
	root, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}").Output()
	if err != nil {
		return "", err
	}
	// go test reuses a result until something that the test itself opened changes, so open every source folder.
	return binary, filepath.WalkDir(strings.TrimSpace(string(root)), func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		return err
	})
}

// Main builds the workbench, stores its path, runs a package's tests and returns their exit code.
// Under -short it builds nothing, since Start then skips the tests that need the program.
func Main(binary *string, run func() int) int {
	if flag.Parse(); testing.Short() {
		return run()
	}
	dir, err := os.MkdirTemp("", "workbench")
	if err == nil {
		defer func() { _ = os.RemoveAll(dir) }()
		*binary, err = Build(dir)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return run()
}
