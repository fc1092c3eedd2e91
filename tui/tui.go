// Package tui is the workbench's screen: keys in, frames out. Its state and arithmetic are package scenario's.
package tui

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/term"

	"farebench/fit"
	"farebench/internal/safetext"
	"farebench/internal/workspace"
	"farebench/scenario"
	"farebench/xlsx"
)

// A Kind is what a file holds.
type Kind int

// The kinds of file.
const (
	ModelFile Kind = iota
	BookingsFile
	LadderFile
	ScenarioFile // saved scenarios, or an exported workbook
)

// Options say what the screen opens, and how it looks. Identify and Open may be nil, and then files open as
// they do in the workbench command. They must print nothing.
type Options struct {
	// Files are opened at the start. Ladders among them are previewed, and bookings beside a model are compared with it.
	Files []string
	// Identify tells a file's kind by its content.
	Identify func(path string) (Kind, error)
	// Open makes a book of files, fitting bookings if it must. With no files it gives the sample.
	Open func(ctx context.Context, paths []string, progress func(fit.Progress)) (book *scenario.Book, notices []string, err error)

	// Fit and Ladder apply to bookings and ladders that are read while the screen is open.
	Fit    fit.Options
	Ladder xlsx.LadderOptions
	// Today is the day on which to see the open flights. Left zero, it is the last selling date of their file.
	Today time.Time

	// Theme is "dark" or "light". Anything else asks the terminal, without waiting for it. NO_COLOR overrules it.
	Theme   string
	ASCII   bool
	NoMouse bool
}

// forFiles are the options that concern files.
func (o Options) forFiles() workspace.Options {
	files := workspace.Options{Fit: o.Fit, Ladder: o.Ladder, Today: o.Today, Custom: workspace.Custom{Open: o.Open}}
	if o.Identify != nil {
		kinds := map[Kind]workspace.Kind{
			ModelFile: workspace.Model, BookingsFile: workspace.Bookings, LadderFile: workspace.Ladder, ScenarioFile: workspace.Scenarios,
		}
		files.Custom.Identify = func(path string) (workspace.Kind, error) {
			kind, err := o.Identify(path)
			return kinds[kind], err
		}
	}
	return files
}

// framesPerSecond bounds the wait from a key to its frame. The renderer sleeps while nothing changes.
const framesPerSecond = 120

// Run shows the workbench until the analyst quits. However it ends, the terminal is given back as it was, and work
// that was neither saved nor given up is offered at the next start.
func Run(ctx context.Context, options Options) error {
	if !term.IsTerminal(os.Stdout.Fd()) || !term.IsTerminal(os.Stdin.Fd()) || os.Getenv("TERM") == "dumb" {
		return errors.New("the workbench needs a terminal, and there is none here. In a script or a pipe, use: workbench price")
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)
	defer stop()

	s := newShell(ctx, options, os.Getenv)
	s.recovery, s.noRecovery = scenario.StartRecovery("")
	_, err := tea.NewProgram(s, tea.WithContext(ctx), tea.WithoutSignalHandler(), tea.WithFPS(framesPerSecond)).Run()
	if s.quitting {
		if s.recovery != nil {
			s.recovery.Close()
		}
		for _, line := range s.session.Files.PickedFlags() { // here they can be copied
			fmt.Fprintln(os.Stderr, safetext.Line(line))
		}
		return s.failure
	}
	return unplannedExit(err, s.recovery != nil && s.recovery.Leave())
}

// unplannedExit explains an end that the analyst did not ask for.
func unplannedExit(cause error, workKept bool) error {
	text := "the workbench was stopped."
	switch {
	case errors.Is(cause, tea.ErrProgramPanic):
		text = "the workbench crashed because of a bug. Please report it with the lines above."
	case cause != nil && !errors.Is(cause, context.Canceled):
		text = fmt.Sprintf("the terminal failed (%v).", cause)
	}
	if workKept {
		text += " Your unsaved work is kept: start the workbench again to get it back."
	}
	return errors.New(text)
}
