//go:build !linux

package hugepages

// Prepare does nothing: only Linux takes the hint.
func Prepare(int) {}
