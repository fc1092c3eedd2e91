package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const repository = "../.."

// layers are folders, highest first. A file is in the layer of the deepest folder that holds it.
var layers = []string{
	"cmd", "tui", "internal/workspace", "samples", "xlsx", "internal/schedule", "scenario", "internal/fitnotes", "fit", "pricing", "internal",
}

func layerOf(name string) int {
	for ; name != "."; name = path.Dir(name) {
		if layer := slices.Index(layers, name); layer >= 0 {
			return layer
		}
	}
	return -1
}

// Tests may import upwards, for the simulator and the sample.
func TestImportsPointDownTheLayers(t *testing.T) {
	tree, checked := os.DirFS(repository), 0
	err := fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (name == "reference" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		case layerOf(name) < 0:
			t.Errorf("%s is in none of the layers %v", name, layers)
		}
		file, err := parser.ParseFile(token.NewFileSet(), path.Join(repository, name), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if ours, ok := strings.CutPrefix(imported, "farebench/"); ok {
				checked++
				if layerOf(ours) < layerOf(name) {
					t.Errorf("%s imports %s, which is above it", name, imported)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d imports: %v", checked, err)
	}
}
