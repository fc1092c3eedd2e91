//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"farebench/fit/model"
	"farebench/internal/ptytest"
)

// A save is a command that writes one file, named last. Its two forms write different contents.
type save struct {
	name, file    string
	first, second []string
}

func saves(t *testing.T) []save {
	small, bookings := fixture(t, "b.model"), fixture(t, "b.csv")
	fit := []string{"fit", bookings, "-o"}
	plan := []string{"trial", "plan", "AAA-BBB", "--start", "2026-06-01", "--weeks"}
	validate := []string{"validate", bookings, "--endogeneity", "off", "--folds"}
	return []save{
		{"fit", "a.model", fit, []string{"fit", bookings, "--endogeneity", "off", "-o"}},
		{"update", "a.model", fit, []string{"fit", bookings, "--update", "--endogeneity", "off", "-o"}},
		{"export", "a.xlsx", []string{"export", small, "-o"}, []string{"export", small, "--set", "bidprice=60", "-o"}},
		{"validate", "a.xlsx", append(validate, "3", "-o"), append(validate, "2", "-o")},
		{"plan as CSV", "a.csv", append(plan, "20", "-o"), append(plan, "40", "-o")},
		{"plan as xlsx", "a.xlsx", append(plan, "20", "-o"), append(plan, "40", "-o")},
	}
}

// eachSave runs a test in a folder that holds what the save's first form wrote.
func eachSave(t *testing.T, test func(t *testing.T, folder string, s save, earlier string)) {
	for _, s := range saves(t) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			s.first, s.second = slices.Concat(s.first, []string{s.file}), slices.Concat(s.second, []string{s.file})
			workbench(t, folder, s.first...).ends(t, 0, "")
			test(t, folder, s, read(t, folder, s.file))
		})
	}
}

func wantOnly(t *testing.T, folder, file, contents string) {
	t.Helper()
	if read(t, folder, file) != contents {
		t.Errorf("%s has changed", file)
	}
	if entries, err := os.ReadDir(folder); err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v (%v), want only %s", entries, err, file)
	}
}

func hasDraft(folder string) bool {
	drafts, _ := filepath.Glob(filepath.Join(folder, ".farebench-*.tmp"))
	return slices.ContainsFunc(drafts, func(draft string) bool {
		info, err := os.Stat(draft)
		return err == nil && info.Size() > 0
	})
}

// killWhileSaving reports whether the kill came while the draft was on the disk. Outside Linux that takes some luck.
func killWhileSaving(t *testing.T, p *process) bool {
	killOnWrite(t, p)
	return hasDraft(p.Dir)
}

func TestAKillDuringASaveLeavesTheEarlierFileWhole(t *testing.T) {
	t.Parallel()
	eachSave(t, func(t *testing.T, folder string, s save, earlier string) {
		for attempt := 0; !killWhileSaving(t, workbench(t, folder, s.second...)); attempt++ {
			if attempt == 50 {
				stop := t.Skip
				if os.Getenv("CI") == "true" {
					stop = t.Fatal
				}
				stop("saves on this disk are too quick to be caught")
			}
			must(t, os.WriteFile(filepath.Join(folder, s.file), []byte(earlier), 0o666))
		}
		if read(t, folder, s.file) != earlier {
			t.Fatal("the earlier file has changed")
		}
		workbench(t, folder, s.second...).ends(t, 0, "")
		saved := read(t, folder, s.file)
		if saved == earlier {
			t.Error("the next save changed nothing")
		}
		wantOnly(t, folder, s.file, saved)
	})
}

// onFullDisk lets no file grow past one block.
func onFullDisk(t *testing.T, folder string, args ...string) *process {
	return command(t, folder, "/bin/sh", append([]string{"-c", `ulimit -f 1 && exec "$@"`, "sh", binary(t)}, args...)...)
}

func TestAFullDisk(t *testing.T) {
	t.Parallel()
	eachSave(t, func(t *testing.T, folder string, s save, earlier string) {
		onFullDisk(t, folder, s.second...).ends(t, exitFault, s.file+" was not saved: the disk is full")
		wantOnly(t, folder, s.file, earlier)
	})
	t.Run("sample", func(t *testing.T) {
		onFullDisk(t, t.TempDir(), "sample", "demo").ends(t, exitFault, "the disk is full")
	})
	t.Run("standard output", func(t *testing.T) {
		folder := t.TempDir()
		file, err := os.Create(filepath.Join(folder, "priced.csv"))
		must(t, err)
		p := onFullDisk(t, folder, "price", fixture(t, "b.model"), "--queries", fixture(t, "b.csv"), "--format", "csv")
		p.Stdout = file
		p.ends(t, exitFault, "the disk is full")
		must(t, file.Close())
	})
}

// closeToWriting makes a folder read-only for a process. Root may write anywhere, so there another user runs it,
// through links that it can reach. A copy of the program could fail to start with "text file busy", because a process
// that another test starts meanwhile inherits the open file.
func closeToWriting(t *testing.T, p *process) {
	const nobody = 65534
	if os.Geteuid() == 0 {
		p.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
		must(t, os.Chmod(filepath.Dir(p.Dir), 0o755))
		links := t.TempDir()
		for i, arg := range p.Args {
			if filepath.IsAbs(arg) {
				p.Args[i] = filepath.Join(links, filepath.Base(arg))
				must(t, errors.Join(os.Link(arg, p.Args[i]), os.Chmod(p.Args[i], 0o755)))
			}
		}
		p.Path = p.Args[0]
	}
	must(t, os.Chmod(p.Dir, 0o555))
	t.Cleanup(func() { must(t, os.Chmod(p.Dir, 0o755)) })
}

func TestAFolderThatCannotBeWritten(t *testing.T) {
	t.Parallel()
	eachSave(t, func(t *testing.T, folder string, s save, earlier string) {
		p := workbench(t, folder, s.second...)
		closeToWriting(t, p)
		p.ends(t, exitFault, "saved: the folder cannot be written to")
		wantOnly(t, folder, s.file, earlier)
	})
}

// manyMarkets writes a file of small markets.
func manyMarkets(t *testing.T, first, count int) string {
	header, rows, _ := strings.Cut(read(t, fixture(t, "b.csv")), "\n")
	file := bytes.NewBufferString(header + "\n")
	for n := range count {
		file.WriteString(strings.ReplaceAll(rows, "AAA-BBB", fmt.Sprintf("AAA-%03d", first+n)))
	}
	path := filepath.Join(t.TempDir(), "bookings.csv")
	must(t, os.WriteFile(path, file.Bytes(), 0o666))
	return path
}

func TestUpdatesAtTheSameTimeLoseNoSegment(t *testing.T) {
	t.Parallel()
	const updates = 4
	folder := t.TempDir()
	var running []*process
	for n := range updates {
		running = append(running, workbench(t, folder, "fit", manyMarkets(t, n, 1), "--update", "-o", "a.model"))
	}
	for _, p := range running {
		must(t, p.Start())
	}
	for _, p := range running {
		p.ends(t, 0, "Saved a.model")
	}
	m, err := model.Open(filepath.Join(folder, "a.model"))
	must(t, err)
	if len(m.Inputs.Markets) != updates || len(m.Entries()) != updates {
		t.Errorf("the model has %d segments in %v", len(m.Entries()), m.Inputs.Markets)
	}
	wantOnly(t, folder, "a.model", read(t, folder, "a.model"))
}

func TestExportsAtTheSameTimeLeaveOneWholeWorkbook(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	export := func(bidprice string) *process {
		p := workbench(t, folder, "export", fixture(t, "b.model"), "--set", "bidprice="+bidprice, "-o", "a.xlsx")
		must(t, p.Start())
		return p
	}
	for _, p := range []*process{export("61.25"), export("72.75")} {
		p.ends(t, 0, "")
	}
	priced := workbench(t, folder, "price", "a.xlsx", "--format", "csv").ends(t, 0, "").stdout.String()
	if !strings.Contains(priced, ",61.25,") && !strings.Contains(priced, ",72.75,") {
		t.Errorf("the workbook has neither bidprice:\n%s", priced)
	}
	wantOnly(t, folder, "a.xlsx", read(t, folder, "a.xlsx"))
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	p := workbench(t, t.TempDir(), "price", fixture(t, "b.model"), "--queries", fixture(t, "b.csv"), "--format", "csv")
	p.Stdout = nil
	pipe, err := p.StdoutPipe()
	must(t, errors.Join(err, p.Start()))
	_, err = bufio.NewReader(pipe).ReadString('\n')
	must(t, errors.Join(err, pipe.Close()))
	if said := p.ends(t, 0, "").stderr.String(); strings.Contains(said, "workbench:") {
		t.Errorf("it said: %s", said)
	}
}

func TestAClosedPipeDoesNotCostAFit(t *testing.T) {
	reader, writer, err := os.Pipe()
	must(t, errors.Join(err, reader.Close()))
	p := workbench(t, t.TempDir(), "fit", fixture(t, "b.csv"), "--update", "-o", "a.model")
	p.Stdout, p.Stderr = writer, writer
	p.ends(t, 0, "")
	_, err = model.Open(filepath.Join(p.Dir, "a.model"))
	must(t, errors.Join(err, writer.Close()))
}

func TestCtrlCDuringAFit(t *testing.T) {
	folder, earlier := t.TempDir(), read(t, fixture(t, "b.model"))
	must(t, os.WriteFile(filepath.Join(folder, "a.model"), []byte(earlier), 0o666))
	terminal := ptytest.Start(t, ptytest.Setup{Dir: folder, Width: 120}, binary(t),
		"fit", manyMarkets(t, 0, 200), "--update", "--turbulence", "--price-knots", "3", "--jobs", "1", "-o", "a.model")
	terminal.See("segments", "rows", "left")
	terminal.Press("ctrl+c")
	terminal.See("interrupted. Nothing was saved")
	terminal.SeeNo("left")
	terminal.SeeRestored()
	if code := terminal.Wait(); code != exitFault {
		t.Errorf("exit code %d", code)
	}
	wantOnly(t, folder, "a.model", earlier)
}

func TestCtrlCWhileWaitingForInput(t *testing.T) {
	folder := t.TempDir()
	must(t, syscall.Mkfifo(filepath.Join(folder, "queries"), 0o666))
	p := workbench(t, folder, "price", "--queries", "queries")
	must(t, p.Start())
	pipe, err := os.OpenFile(filepath.Join(folder, "queries"), os.O_WRONLY, 0) // returns once the program has opened its end
	must(t, errors.Join(err, p.Process.Signal(os.Interrupt)))
	giveUp := time.AfterFunc(time.Minute, func() { _ = p.Process.Kill() })
	defer giveUp.Stop()
	p.ends(t, exitFault, "interrupted")
	must(t, pipe.Close())
}
