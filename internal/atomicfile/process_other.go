//go:build !windows

package atomicfile

import (
	"errors"
	"syscall"
)

// running reports whether a process exists. Signal 0 is not sent, but only checked.
func running(pid int) bool { return !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) }
