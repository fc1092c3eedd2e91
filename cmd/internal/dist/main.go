// Dist builds the release archives and their checksums. Run it through `make dist`.
//
//	dist VERSION [GO BUILD FLAG...]
package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	folder      = "dist"
	mainPackage = "./cmd/workbench"
)

type platform struct{ system, processor string }

var platforms = []platform{
	{"linux", "amd64"}, {"linux", "arm64"},
	{"darwin", "amd64"}, {"darwin", "arm64"},
	{"windows", "amd64"}, {"windows", "arm64"},
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: dist VERSION [GO BUILD FLAG...]")
	}
	if err := release(os.Args[1], os.Args[2:]); err != nil {
		log.Fatal(err)
	}
}

func release(version string, buildFlags []string) error {
	manual, err := readManual()
	if err != nil {
		return err
	}
	if err := os.RemoveAll(folder); err != nil {
		return err
	}
	if err := os.Mkdir(folder, 0o777); err != nil {
		return err
	}
	var checksums bytes.Buffer
	for _, p := range platforms {
		program, err := p.build(buildFlags)
		if err != nil {
			return err
		}
		licences, err := p.licences()
		if err != nil {
			return err
		}
		name, archive, err := p.pack(version, append([]member{program, licences}, manual...))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, name), archive, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&checksums, "%x  %s\n", sha256.Sum256(archive), name)
		log.Println(filepath.Join(folder, name))
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), checksums.Bytes(), 0o666)
}

func readManual() ([]member, error) {
	paths, err := filepath.Glob("docs/*.*")
	if err != nil {
		return nil, err
	}
	var manual []member
	for _, path := range append(paths, "README.md", "LICENSE") {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		manual = append(manual, member{filepath.ToSlash(path), 0o644, data})
	}
	return manual, nil
}

// goTool runs go for the platform. Without cgo, the program needs no shared library.
func (p platform) goTool(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+p.system, "GOARCH="+p.processor)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	return strings.TrimSpace(string(out)), err
}

func (p platform) build(flags []string) (member, error) {
	program := member{name: "workbench", mode: 0o755}
	if p.system == "windows" {
		program.name += ".exe"
	}
	path := filepath.Join(folder, program.name)
	_, err := p.goTool(append(append([]string{"build", "-o", path}, flags...), mainPackage)...)
	if err != nil {
		return program, err
	}
	if program.data, err = os.ReadFile(path); err != nil {
		return program, err
	}
	return program, os.Remove(path)
}

// licences gathers the notices that the libraries inside the program ask to be passed on with it.
func (p platform) licences() (member, error) {
	list, err := p.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}\n{{end}}{{end}}", mainPackage)
	if err != nil {
		return member{}, err
	}
	goRoot, err := p.goTool("env", "GOROOT")
	if err != nil {
		return member{}, err
	}
	var text bytes.Buffer
	seen := map[string]bool{}
	for line := range strings.Lines("Go " + goRoot + "\n" + list) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		if seen[module] || dir == "" {
			continue
		}
		seen[module] = true
		entries, err := os.ReadDir(dir)
		if err != nil {
			return member{}, err
		}
		for _, entry := range entries {
			if !isNotice(entry) {
				continue
			}
			notice, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return member{}, err
			}
			fmt.Fprintf(&text, "== %s: %s\n\n%s\n", module, entry.Name(), notice)
		}
	}
	return member{"THIRD-PARTY-LICENSES", 0o644, text.Bytes()}, nil
}

func isNotice(entry os.DirEntry) bool {
	name := strings.ToUpper(entry.Name())
	return !entry.IsDir() && (strings.HasPrefix(name, "LICEN") || strings.HasPrefix(name, "NOTICE") || strings.HasPrefix(name, "COPYING"))
}
