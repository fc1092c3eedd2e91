//go:build unix && !linux

package main

import "testing"

// killOnWrite runs a process, and kills it if it sees its draft in time.
func killOnWrite(t *testing.T, p *process) {
	must(t, p.Start())
	ended := make(chan struct{})
	go func() {
		_ = p.Wait() // the folder shows how it ended
		close(ended)
	}()
	for {
		select {
		case <-ended:
			return
		default:
			if hasDraft(p.Dir) {
				_ = p.Process.Kill() // it may just have ended
			}
		}
	}
}
