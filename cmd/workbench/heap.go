package main

import (
	"os"
	"runtime/debug"

	"farebench/internal/hugepages"
)

// prepareHeap suits the heap to a fit of some files. A fit's memory is long columns of numbers, which the collector need
// not scan: collecting early costs little, and fresh pages cost much.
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
