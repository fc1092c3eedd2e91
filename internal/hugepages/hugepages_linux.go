package hugepages

import (
	"runtime"
	"syscall"
)

// Prepare asks for the first bytes of the heap in huge pages. It marks a block and frees it untouched, so the
// allocations that follow fall into it. Call it before they start.
func Prepare(size int) {
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // only a hint
	runtime.GC()
}
