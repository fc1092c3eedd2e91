//go:build unix

// Picture runs the workbench in a pseudo-terminal, presses keys, and draws its screen as SVG, or with rsvg-convert
// as PNG. Arguments after the flags go to the workbench.
//
//	go run ./tui/internal/picture -size 140x40 -keys 'n "60 enter' -o sheet.png
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"farebench/internal/ptytest"
)

func main() {
	var (
		binary = flag.String("binary", "", "the workbench to run; left out, it is built")
		size   = flag.String("size", "140x40", "columns and lines")
		light  = flag.Bool("light", false, "use a light terminal")
		env    = flag.String("env", "", "variables to set, such as NO_COLOR=1")
		keys   = flag.String("keys", "", `keys to press, by name; "Tight_flight types text, and ?Fitted waits for it`)
		out    = flag.String("o", "workbench.png", "the picture, .png or .svg")
	)
	flag.Parse()
	r := new(run)
	defer r.end()

	setup := ptytest.Setup{Light: *light, Env: strings.Fields(*env)}
	_, err := fmt.Sscanf(*size, "%dx%d", &setup.Width, &setup.Height)
	r.must(err)
	if *binary == "" {
		*binary, err = ptytest.Build(r.TempDir())
		r.must(err)
	}
	program, err := filepath.Abs(*binary)
	r.must(err)

	terminal := ptytest.Start(r, setup, program, flag.Args()...)
	terminal.See("Farebench")
	settle(terminal)
	for key := range strings.FieldsSeq(*keys) {
		switch text := strings.ReplaceAll(key[1:], "_", " "); {
		case text != "" && key[0] == '"':
			terminal.Type(text)
		case text != "" && key[0] == '?':
			terminal.See(text)
		default:
			terminal.Press(key)
		}
	}
	settle(terminal)
	r.must(save(*out, svg(terminal.Cells(), *light)))
}

// settle waits until the screen stands still.
func settle(terminal *ptytest.Terminal) {
	for before := ""; before != terminal.Output(); time.Sleep(500 * time.Millisecond) {
		before = terminal.Output()
	}
}

func save(path string, picture []byte) error {
	if filepath.Ext(path) == ".svg" {
		return os.WriteFile(path, picture, 0o666)
	}
	convert := exec.Command("rsvg-convert", "-o", path)
	convert.Stdin, convert.Stderr = bytes.NewReader(picture), os.Stderr
	return convert.Run()
}

// A run stands in for the test that a terminal expects.
type run struct{ cleanups []func() }

func (r *run) Helper()          {}
func (r *run) Cleanup(f func()) { r.cleanups = append(r.cleanups, f) }

func (r *run) Fatalf(format string, args ...any) {
	r.end()
	log.Fatalf(format, args...)
}

func (r *run) TempDir() string {
	dir, err := os.MkdirTemp("", "picture")
	r.must(err)
	r.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func (r *run) must(err error) {
	if err != nil {
		r.Fatalf("%v", err)
	}
}

func (r *run) end() {
	for _, cleanup := range slices.Backward(r.cleanups) {
		cleanup()
	}
}
