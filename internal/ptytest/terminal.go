//go:build unix

// Package ptytest runs a program in a pseudo-terminal, and reads its screen as a user would.
// It waits for what it expects to see, never for a length of time, so a slow machine only makes it slower.
package ptytest

import (
	"cmp"
	"image/color"
	"io"
	"os"
	"os/exec"
	"slices"
	"sync"
	"syscall"
	"testing"

	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"

	"farebench/internal/longtest"
)

// T is the part of testing.TB that a terminal needs.
type T interface {
	Helper()
	Fatalf(format string, args ...any)
	Cleanup(func())
	TempDir() string
}

// A Setup describes the terminal, and where the program runs.
type Setup struct {
	Width, Height int      // 80 by 24 when zero
	Dir           string   // the working folder and the home folder; a new one when empty
	Env           []string // added to a bare environment
	Light         bool
	Mute          bool // the terminal answers no query
}

// A Terminal is a running program and its screen.
type Terminal struct {
	Dir string

	t        T
	process  *exec.Cmd
	keyboard *os.File // our side
	device   *os.File // the program's side
	modes    *term.State
	changed  chan struct{}
	ended    chan struct{}

	mu       sync.Mutex
	emulator *vt.Emulator
	output   []byte
}

// Start runs a program. It is killed, if need be, when the test ends.
// Under -short it skips the test, unless the program is the test's own binary.
func Start(t T, setup Setup, program string, args ...string) *Terminal {
	t.Helper()
	if test, ok := t.(testing.TB); ok {
		if self, _ := os.Executable(); program != self {
			longtest.OtherProgram(test)
		}
	}
	width, height := cmp.Or(setup.Width, 80), cmp.Or(setup.Height, 24)
	s := &Terminal{
		Dir: setup.Dir, t: t, emulator: vt.NewEmulator(width, height),
		changed: make(chan struct{}, 1), ended: make(chan struct{}),
	}
	if s.Dir == "" {
		s.Dir = t.TempDir()
	}
	if setup.Light {
		s.emulator.SetDefaultBackgroundColor(color.White)
	}
	s.openDevice()
	s.Resize(width, height)

	s.process = exec.Command(program, args...)
	s.process.Dir = s.Dir
	s.process.Env = slices.Concat([]string{"TERM=xterm-256color", "COLORTERM=truecolor", "LANG=C.UTF-8", "HOME=" + s.Dir}, setup.Env)
	s.process.Stdin, s.process.Stdout, s.process.Stderr = s.device, s.device, s.device
	s.process.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	s.must(s.process.Start())

	answers := io.Writer(s.keyboard)
	if setup.Mute {
		answers = io.Discard
	}
	go s.answer(answers)
	go s.watch()
	go func() {
		_ = s.process.Wait() // Wait reports the exit code
		close(s.ended)
	}()
	t.Cleanup(func() {
		_ = s.process.Process.Kill()
		s.HangUp()
		<-s.ended
	})
	return s
}

func (s *Terminal) openDevice() {
	blocking, device, err := pty.Open()
	s.must(err)
	// Only a file that does not block can be closed while it is being read, as a hang-up needs.
	syscall.ForkLock.RLock()
	fd, err := syscall.Dup(int(blocking.Fd()))
	syscall.CloseOnExec(fd)
	syscall.ForkLock.RUnlock()
	s.must(err)
	s.must(blocking.Close())
	s.must(syscall.SetNonblock(fd, true))
	s.keyboard, s.device = os.NewFile(uintptr(fd), "keyboard"), device
	s.modes, err = term.GetState(device.Fd())
	s.must(err)
}

func (s *Terminal) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatalf("terminal: %v", err)
	}
}

// answer passes on the emulator's replies. It keeps reading after a hang-up, since the emulator waits for that.
func (s *Terminal) answer(to io.Writer) {
	_, _ = io.Copy(to, s.emulator)
	_, _ = io.Copy(io.Discard, s.emulator)
}

func (s *Terminal) watch() {
	buffer := make([]byte, 1<<16)
	for {
		n, err := s.keyboard.Read(buffer)
		if err != nil {
			_ = s.emulator.InputPipe().(io.Closer).Close()
			return
		}
		s.mu.Lock()
		s.output = append(s.output, buffer[:n]...)
		_, _ = s.emulator.Write(buffer[:n])
		s.mu.Unlock()
		select {
		case s.changed <- struct{}{}:
		default:
		}
	}
}

// Resize changes the size of the window.
func (s *Terminal) Resize(width, height int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.emulator.Resize(width, height)
	s.must(pty.Setsize(s.device, &pty.Winsize{Cols: uint16(width), Rows: uint16(height)}))
}

// Signal sends the program a signal.
func (s *Terminal) Signal(signal os.Signal) { s.must(s.process.Process.Signal(signal)) }

// HangUp closes the terminal under the program, as a lost connection does.
func (s *Terminal) HangUp() {
	_ = s.keyboard.Close()
	_ = s.device.Close()
}

// Pid is the program's process id.
func (s *Terminal) Pid() int { return s.process.Process.Pid }
