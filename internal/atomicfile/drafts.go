package atomicfile

import (
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"time"
)

const (
	// A draft's name holds its computer and process, so that a later save can tell when a killed process has left it
	// behind.
	draftPrefix = ".farebench-"
	draftLayout = draftPrefix + "%08x-%d-%10s.tmp"
	// No save takes this long, so an older draft is abandoned whichever computer began it.
	draftLifetime = 24 * time.Hour
)

func draftName() string {
	return fmt.Sprintf(draftLayout, computer(), os.Getpid(), rand.Text()[:10])
}

func computer() uint32 {
	name, _ := os.Hostname() // computers with no name count as one
	return crc32.ChecksumIEEE([]byte(name))
}

// sweepDrafts removes the drafts in a folder that nobody will finish. It ignores errors, so that it never fails a save.
func sweepDrafts(folder string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), draftPrefix) && abandoned(entry) {
			_ = os.Remove(filepath.Join(folder, entry.Name()))
		}
	}
}

func abandoned(draft os.DirEntry) bool {
	var (
		owner uint32
		pid   int
		token string
	)
	if _, err := fmt.Sscanf(draft.Name(), draftLayout, &owner, &pid, &token); err != nil {
		return false
	}
	if info, err := draft.Info(); err == nil && time.Since(info.ModTime()) > draftLifetime {
		return true
	}
	return owner == computer() && !running(pid)
}
