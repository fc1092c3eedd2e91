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
	"strings"
	"time"

	"farebench/internal/ptytest"
)

var (
	binary = flag.String("binary", "", "the workbench to run; left out, it is built")
	size   = flag.String("size", "140x40", "columns and lines")
	light  = flag.Bool("light", false, "use a light terminal")
	env    = flag.String("env", "", "variables to set, such as NO_COLOR=1")
	keys   = flag.String("keys", "", `keys to press, by name; "Tight_flight types text, and ?Fitted waits for it`)
	out    = flag.String("o", "workbench.png", "the picture, .png or .svg")
)

func main() {
	flag.Parse()
	if err := ptytest.Outside(draw); err != nil {
		log.Fatal(err)
	}
}

func draw(host ptytest.T) (err error) {
	setup := ptytest.Setup{Light: *light, Env: strings.Fields(*env)}
	if _, err := fmt.Sscanf(*size, "%dx%d", &setup.Width, &setup.Height); err != nil {
		return err
	}
	var program string
	if *binary == "" {
		program, err = ptytest.Build(host.TempDir())
	} else {
		program, err = filepath.Abs(*binary)
	}
	if err != nil {
		return err
	}

	terminal := ptytest.Start(host, setup, program, flag.Args()...)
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
	return save(*out, svg(terminal.Cells(), *light))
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
