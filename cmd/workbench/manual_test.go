//go:build unix

package main

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"farebench/internal/ptytest"
)

var (
	shellBlock = regexp.MustCompile("(?ms)^ *```sh\n(.*?)^ *```$")
	// These lines need a clone of the repository, where the manual's other commands need only an empty folder.
	cloneLine  = regexp.MustCompile(`(?m)^ *(make|go|git|\.ci/run|cd farebench)\b.*$`)
	makeTarget = regexp.MustCompile(`(?m)^ *make ([a-z]+)`)
)

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(data)
}

// manualScripts are the shell commands of each page of the manual.
func manualScripts(t *testing.T) map[string]string {
	pages, err := filepath.Glob(filepath.Join(repository, "docs", "*.md"))
	must(t, err)
	scripts := map[string]string{}
	for _, page := range append(pages, filepath.Join(repository, "README.md")) {
		for _, block := range shellBlock.FindAllStringSubmatch(read(t, page), -1) {
			scripts[filepath.Base(page)] += block[1]
		}
	}
	return scripts
}

func TestTheManualsCommandsRun(t *testing.T) {
	t.Parallel()
	for page, script := range manualScripts(t) {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			for _, target := range makeTarget.FindAllStringSubmatch(script, -1) {
				if !strings.Contains(read(t, repository, "Makefile"), "\n"+target[1]+":") {
					t.Errorf("the Makefile has no target %q", target[1])
				}
			}
			runInTerminal(t, cloneLine.ReplaceAllString(script, ""))
		})
	}
}

func eachCommand(cmd *cobra.Command, visit func(*cobra.Command)) {
	visit(cmd)
	for _, sub := range cmd.Commands() {
		eachCommand(sub, visit)
	}
}

func TestEveryHelpHasAnExampleThatRuns(t *testing.T) {
	t.Parallel()
	manual := strings.Join(slices.Collect(maps.Values(manualScripts(t))), "\n")
	eachCommand(newRootCommand(), func(cmd *cobra.Command) {
		path, example := cmd.CommandPath(), cmd.Example
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			if !strings.Contains(example, path) {
				t.Fatalf("the example does not use the command: %q", example)
			}
			switch {
			case strings.Contains(example, "demo"):
				runInTerminal(t, writeSample+example)
			case !strings.Contains(manual, strings.TrimSpace(example)+"\n"): // or TestTheManualsCommandsRun runs it
				runInTerminal(t, example)
			}
		})
	})
}

func TestTheManualNamesEveryCommandAndFlag(t *testing.T) {
	reference := read(t, repository, "docs", "commands.md")
	eachCommand(newRootCommand(), func(cmd *cobra.Command) {
		if !strings.Contains(reference, cmd.Name()) {
			t.Errorf("commands.md does not name %q", cmd.CommandPath())
		}
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if !regexp.MustCompile(`--` + flag.Name + `[^a-z-]`).MatchString(reference) {
				t.Errorf("commands.md does not name --%s of %q", flag.Name, cmd.CommandPath())
			}
		})
	})
}

const writeSample = "workbench sample demo\n"

// runInTerminal runs shell commands in an empty folder until one fails. Whenever one opens the workbench,
// it waits for a price to show and quits. A first line that writes the sample is done by linkSample, which is quicker.
func runInTerminal(t *testing.T, script string) {
	t.Helper()
	const finished, enterScreen = "script ended with ", "\x1b[?1049h"
	path := "PATH=" + filepath.Dir(binary(t)) + ":" + os.Getenv("PATH")
	folder := t.TempDir()
	script, needsSample := strings.CutPrefix(strings.TrimSpace(script)+"\n", writeSample)
	if needsSample {
		must(t, linkSample(filepath.Join(folder, "demo")))
	}
	// A failure before a pipe would go unseen, so the function reports it.
	const prelude = `trap 'echo "` + finished + `$?."' EXIT
workbench() { command workbench "$@" || { echo "` + finished + `$?." >&2; return 1; }; }
`
	terminal := ptytest.Start(t, ptytest.Setup{Dir: folder, Width: 160, Height: 60, Env: []string{path}}, "/bin/sh", "-ec", prelude+script)
	screens, lines := 0, 0
	for !strings.Contains(terminal.Output(), finished) {
		terminal.Until("the script to go on", func(screen string) bool {
			output := terminal.Output()
			if strings.Count(output, enterScreen) > screens && strings.Contains(screen, "Optimal price") {
				screens++
				terminal.Press("q")
			}
			before := lines
			lines = strings.Count(output, "\n")
			return lines > before
		})
	}
	if terminal.Wait() != 0 || regexp.MustCompile(finished+`[1-9]`).MatchString(terminal.Output()) {
		t.Fatalf("this failed:\n%s\nThe screen:\n%s", script, terminal.Screen())
	}
}
