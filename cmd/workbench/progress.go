package main

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/spf13/cobra"

	"farebench/fit"
	"farebench/internal/output"
)

// A progressLine shows on standard error how far long work has come. A terminal gets one line that is redrawn,
// and a log gets a new line now and then. Short work shows nothing.
type progressLine struct {
	out   io.Writer
	width int // of the terminal, or 0 for a log
	next  time.Time
	drawn int // columns to wipe
}

const (
	redrawEvery = 100 * time.Millisecond
	logEvery    = 5 * time.Second
)

func newProgressLine(cmd *cobra.Command) *progressLine {
	p := &progressLine{out: cmd.ErrOrStderr(), width: output.TerminalWidth(cmd.ErrOrStderr())}
	p.scheduleNext()
	return p
}

func (p *progressLine) scheduleNext() {
	if p.width > 0 {
		p.next = time.Now().Add(redrawEvery)
	} else {
		p.next = time.Now().Add(logEvery)
	}
}

// show takes the share done, from 0 to 1. Call it from one goroutine at a time, as often as you like.
func (p *progressLine) show(done float64, text string) {
	if time.Now().Before(p.next) {
		return
	}
	p.scheduleNext()
	line := fmt.Sprintf("%3.0f%%  %s", 100*done, text)
	if p.width == 0 {
		p.print(line + "\n")
		return
	}
	const barWidth = 12
	filled := min(max(int(done*barWidth), 0), barWidth)
	line = ansi.Truncate("["+strings.Repeat("#", filled)+strings.Repeat("-", barWidth-filled)+"] "+line, p.width-1, "")
	p.drawn = max(p.drawn, ansi.StringWidth(line))
	p.print(fmt.Sprintf("\r%-*s", p.drawn, line))
}

// fit serves as fit.Options.Progress.
func (p *progressLine) fit(progress fit.Progress) {
	p.show(progress.Done, progress.String())
}

// clear wipes the line, so that what follows starts on a clean one.
func (p *progressLine) clear() {
	if p.drawn > 0 {
		p.print(fmt.Sprintf("\r%*s\r", p.drawn, ""))
		p.drawn = 0
	}
}

func (p *progressLine) print(text string) {
	_, _ = io.WriteString(p.out, text) // a failure to show progress must not stop the work
}
