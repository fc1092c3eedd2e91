//go:build unix

package tui_test

import (
	"os"
	"testing"

	"farebench/internal/ptytest"
)

func TestAPasteWithoutBracketsIsTakenAsAPaste(t *testing.T) {
	s := openWorked(t)
	for _, ladder := range []string{"Class\tFare\rY\t379\rS\t89\rX\t59\r", "class,fare\r\nY,379\r\nS,89\r\nX,59\r\n", "Y 379\nS 89\nX 59"} {
		s.Burst(ladder)
		s.See("3 fares")
		s.Press("esc")
		s.SeeNo("3 fares")
	}
	s.SeeNo("unsaved")
	s.Burst("0\t60\t100\r")
	s.SeeLine("Optimal price", "95.22", "160.43", "203.91")
}

func TestABurstOfKeysNeverSavesExportsOrDiscards(t *testing.T) {
	s := openWorked(t)
	before, _ := os.ReadDir(s.Dir)
	saved := read(t, s.Dir, "work.scenarios")
	s.Burst("60\r")
	s.SeeLine("Optimal price", "160.43")
	for _, word := range []string{"sales\r", "Sunday\r", "xmas\r", "Xmas\r", "qdx\r"} {
		s.Burst(word)
		s.See("came too fast")
		s.Press("esc")
		s.SeeNo("came too fast")
	}
	after, _ := os.ReadDir(s.Dir)
	if len(after) != len(before) || read(t, s.Dir, "work.scenarios") != saved {
		t.Errorf("the folder went from %v to %v", before, after)
	}
}

func TestCellsAreCopiedAndPastedWithADecimalComma(t *testing.T) {
	t.Parallel()
	s := open(t, ptytest.Setup{Dir: workedFolder(t), Env: []string{"LC_NUMERIC=de_DE.UTF-8"}}, "work.scenarios")
	s.Paste("20,125\n")
	s.Press("y")
	s.SeeClipboard("20,125")
	s.SeeLine("Optimal price", "117.09")
}
