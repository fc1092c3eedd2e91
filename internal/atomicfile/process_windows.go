package atomicfile

import (
	"errors"
	"syscall"
)

// running reports whether a process has not ended. Windows has no signal 0, and keeps an ended process for as long as
// any program has a handle to it. In doubt, as for another user's process, the answer is yes.
func running(pid int) bool {
	const noSuchProcess syscall.Errno = 87 // ERROR_INVALID_PARAMETER
	process, err := syscall.OpenProcess(syscall.SYNCHRONIZE, false, uint32(pid))
	if err != nil {
		return !errors.Is(err, noSuchProcess)
	}
	defer syscall.CloseHandle(process) //nolint:errcheck // it only frees a handle
	event, err := syscall.WaitForSingleObject(process, 0)
	return err != nil || event != syscall.WAIT_OBJECT_0
}
