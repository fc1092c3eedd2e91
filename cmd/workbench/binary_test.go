//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"farebench/internal/longtest"
	"farebench/internal/ptytest"
)

// built is the program as a user gets it, with the fixtures beside it. The scripts run the test binary instead,
// which brings them under the race detector.
var built = sync.OnceValues(func() (string, error) {
	folder, err := sharedFolder()
	if err != nil {
		return "", err
	}
	binary, err := ptytest.Build(folder)
	if err != nil {
		return "", err
	}
	if err := writeFixtures(folder); err != nil {
		return "", err
	}
	fit := exec.Command(binary, "fit", "b.csv", "-o", "b.model")
	fit.Dir = folder
	if out, err := fit.CombinedOutput(); err != nil {
		return "", fmt.Errorf("%s: %w\n%s", fit, err, out)
	}
	return binary, nil
})

func binary(t *testing.T) string {
	t.Helper()
	longtest.OtherProgram(t)
	path, err := built()
	must(t, err)
	return path
}

// fixture is the path of a fixture or of b.model, which tests share and must not change.
func fixture(t *testing.T, name string) string {
	t.Helper()
	return filepath.Join(filepath.Dir(binary(t)), name)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A process is one run of a program.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
}

func command(t *testing.T, folder, program string, args ...string) *process {
	p := &process{Cmd: exec.CommandContext(t.Context(), program, args...)}
	p.Dir, p.Stdout, p.Stderr = folder, &p.stdout, &p.stderr
	return p
}

func workbench(t *testing.T, folder string, args ...string) *process {
	t.Helper()
	return command(t, folder, binary(t), args...)
}

// ends runs the process, or waits for it, and checks its exit code and what it said on standard error.
func (p *process) ends(t *testing.T, code int, says string) *process {
	t.Helper()
	if p.Process == nil {
		must(t, p.Start())
	}
	_ = p.Wait() // the exit code says it all
	if got := p.ProcessState.ExitCode(); got != code || !bytes.Contains(p.stderr.Bytes(), []byte(says)) {
		t.Fatalf("%v ended with %v, want exit code %d and %q. It said:\n%s", p.Args[1:], p.ProcessState, code, says, &p.stderr)
	}
	return p
}
