package main

import (
	"os"
	"runtime/debug"

	"farebench/internal/hugepages"
)

// prepareHeap tunes the garbage collector for a fit of some files. A fit's memory is long columns of numbers, which the
// collector need not scan. So frequent collection is cheap, and it avoids costly page faults.
func prepareHeap(files []string) {
	const least, most, perByte, gcPercent = 96 << 20, 1 << 30, 6, 30
	size := int64(least)
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			size = max(size, perByte*info.Size())
		}
	}
	hugepages.Prepare(int(min(size, most)))
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
	}
}
