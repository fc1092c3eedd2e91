package main

import (
	"syscall"
	"testing"
)

// killOnWrite has the kernel kill a running process within its first write to a file in its folder. An inotify watch
// can signal any one process, so no save is too quick for it.
func killOnWrite(t *testing.T, p *process) {
	watch, err := syscall.InotifyInit1(syscall.IN_CLOEXEC)
	must(t, err)
	defer syscall.Close(watch) //nolint:errcheck // nothing was written to it
	_, err = syscall.InotifyAddWatch(watch, p.Dir, syscall.IN_MODIFY)
	must(t, err)
	must(t, p.Start())
	for _, setting := range [][2]int{{syscall.F_SETOWN, p.Process.Pid}, {syscall.F_SETSIG, int(syscall.SIGKILL)}, {syscall.F_SETFL, syscall.O_ASYNC}} {
		if _, _, fault := syscall.Syscall(syscall.SYS_FCNTL, uintptr(watch), uintptr(setting[0]), uintptr(setting[1])); fault != 0 {
			t.Fatal(fault)
		}
	}
	_ = p.Wait() // the folder shows how it ended
}
