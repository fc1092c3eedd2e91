package main

import (
	"errors"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"workbench": main})
}

// TestScripts runs the stories in testdata/script, each in a folder that holds the fixtures.
func TestScripts(t *testing.T) {
	t.Parallel()
	scripts := testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return writeFixtures(env.WorkDir)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "sample": sampleCommand},
	}
	if testing.Short() { // for the race detector, one script takes every command that uses several cores
		scripts.Dir, scripts.Files = "", []string{"testdata/script/cores.txtar"}
	}
	testscript.Run(t, scripts)
}

// sampleCommand is the script command `sample DIR`.
func sampleCommand(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(linkSample(ts.MkAbs(args[0])))
}

// exits is the script command `exits CODE PROGRAM ARG...`.
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
