// Workbench is the Farebench command: it fits demand to bookings, and sets prices from it.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"farebench/internal/output"
	"farebench/internal/safetext"
)

const (
	exitFault     = 1 // in the input or the run
	exitWrongCall = 2
)

func main() {
	cobra.MousetrapHelpText = "" // a double click on Windows opens the sample
	cobra.EnableCommandSorting = false
	// With SIGPIPE caught, a closed pipe is an error from Write, and does not kill a fit while it saves.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl+C ends the process at once
	os.Exit(execute(ctx, newRootCommand()))
}

// execute runs the command that the arguments name, and returns the exit code.
func execute(ctx context.Context, root *cobra.Command) int {
	started := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		if started = err == nil; started && cmd.HasParent() { // not the screen, which must restore the terminal first
			context.AfterFunc(ctx, func() { exitAfterGrace(cmd) })
		}
		return err
	}
	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil, isClosedPipe(err):
		return 0
	case errors.Is(err, context.Canceled):
		err = errInterrupted
	case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EFBIG):
		err = errors.New("the output is cut short: the disk is full. Free some space, or send it somewhere else.")
	}
	cmd.PrintErrln("workbench:", safetext.Lines(err.Error()))
	if !started || errors.As(err, new(usageError)) {
		cmd.PrintErrf("Usage: %s\nSee: %s --help\n", cmd.UseLine(), cmd.CommandPath())
		return exitWrongCall
	}
	return exitFault
}

var errInterrupted = errors.New("interrupted. Nothing was saved, and any earlier file is as it was.")

// exitAfterGrace ends an interrupted command that does not end by itself, as when it waits on a pipe.
func exitAfterGrace(cmd *cobra.Command) {
	const grace = 2 * time.Second
	time.Sleep(grace)
	cmd.PrintErrln("workbench:", errInterrupted)
	os.Exit(exitFault)
}

// A usageError is a mistake in the command line itself, and not in the files that it names.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}

// notify prints notices on standard error. In a log, each takes one line.
func notify(cmd *cobra.Command, notices ...string) {
	const label, narrowest = "Note: ", 40
	width := output.TerminalWidth(cmd.ErrOrStderr())
	for _, notice := range notices {
		if notice = safetext.Line(notice); width >= narrowest {
			notice = strings.ReplaceAll(output.Wrap(notice, width-len(label)-1), "\n", "\n"+strings.Repeat(" ", len(label)))
		}
		cmd.PrintErrln(label + notice)
	}
}
