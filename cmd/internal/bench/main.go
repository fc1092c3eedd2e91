//go:build unix

// Bench measures the real program against its targets, and against R's mgcv. Run it through `make bench`.
//
//	bench [-seeds N] WORKBENCH [PART...]
//
// It prints each figure beside its target, and exits with 1 if any is missed.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
)

type part struct {
	name, title string
	needsPeer   bool
	run         func(*bench) error
}

var parts = []part{
	{"accuracy", "Accuracy on markets with a known truth", true, (*bench).accuracy},
	{"speed", "The whole fit process, against mgcv's time to read and fit", true, (*bench).speed},
	{"turbulence", "A market in which demand collapses", true, (*bench).turbulence},
	{"folds", "Cross-validation against the baselines", false, (*bench).folds},
	{"scale", "The paper's study: 112 segments", false, (*bench).scale},
	{"queries", "A million queries", false, (*bench).queries},
	{"network", "The paper's rollout: 5,040 segments", false, (*bench).network},
	{"go", "The packages' own benchmarks", false, (*bench).goBenchmarks},
}

type bench struct {
	ctx       context.Context
	workbench string
	scratch   string
	seeds     int
	misses    int
}

func main() {
	log.SetFlags(0)
	seeds := flag.Int("seeds", 8, "the most seeds of each reference market; the targets are for 8")
	flag.Parse()
	if flag.NArg() == 0 || *seeds < 1 {
		log.Fatal("usage: bench [-seeds N] WORKBENCH [PART...]")
	}
	if err := measure(flag.Arg(0), flag.Args()[1:], *seeds); err != nil {
		log.Fatal(err)
	}
}

func measure(workbench string, names []string, seeds int) (err error) {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	b := &bench{ctx: ctx, seeds: seeds}
	if b.workbench, err = filepath.Abs(workbench); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "farebench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if slices.ContainsFunc(chosen, func(p part) bool { return p.needsPeer }) {
		if err := b.checkPeer(); err != nil {
			return err
		}
	}
	if _, err := b.run("go", "build", "-o", b.path("market"), "reference/market.go"); err != nil {
		return err
	}
	fmt.Printf("%s/%s, %d cores. All markets are simulated.\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, p := range chosen {
		fmt.Printf("\n%s (%s)\n", p.title, p.name)
		if err := p.run(b); err != nil {
			return err
		}
	}
	if b.misses > 0 {
		return fmt.Errorf("\nTargets missed: %d", b.misses)
	}
	return nil
}

func choose(names []string) ([]part, error) {
	if len(names) == 0 {
		return parts, nil
	}
	var known []string
	for _, p := range parts {
		known = append(known, p.name)
	}
	var chosen []part
	for _, name := range names {
		at := slices.Index(known, name)
		if at < 0 {
			return nil, fmt.Errorf("there is no part %q. Choose from: %s", name, strings.Join(known, " "))
		}
		chosen = append(chosen, parts[at])
	}
	return chosen, nil
}

func (b *bench) path(names ...string) string {
	return filepath.Join(append([]string{b.scratch}, names...)...)
}

// report prints one figure beside its target.
func (b *bench) report(what, figure, target string, met bool) {
	verdict := "ok"
	if !met {
		verdict = "MISS"
		b.misses++
	}
	fmt.Printf("  %-4s  %-34s  %-44s  %s\n", verdict, what, figure, target)
}

// note prints a figure that has no target.
func (b *bench) note(what, figure string) {
	fmt.Printf("  %-4s  %-34s  %s\n", "", what, figure)
}

func (b *bench) under(what string, figure, limit float64, unit string) {
	b.report(what, fmt.Sprintf("%.4g %s", figure, unit), fmt.Sprintf("under %g %s", limit, unit), figure < limit)
}
