//go:build unix

// Bench measures the real program against its targets, and against R's mgcv. Run it through `make bench`.
//
//	bench [-seeds N] [-estimates FILE] [-alone] WORKBENCH [PART...]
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
	peer        peerUse
	run         func(*bench) error
}

// A peerUse says what a part does without mgcv.
type peerUse int

const (
	noPeer       peerUse = iota
	showsPeer            // its targets stand without mgcv
	comparesPeer         // its targets are multiples of mgcv's figures
)

var parts = []part{
	{"accuracy", "Accuracy on markets with a known truth", comparesPeer, (*bench).accuracy},
	{"worlds", "Prices where the bidprice follows a flight's own sales", showsPeer, (*bench).worlds},
	{"routes", "Prices where demand is not exponential", noPeer, (*bench).routes},
	{"weekdays", "Weekdays that share their curves, against separate ones", noPeer, (*bench).weekdays},
	{"sellers", "Other sellers and families of curves, from the project's simulator", noPeer, (*bench).sellers},
	{"advice", "A quarter sold by following the advice every day", noPeer, (*bench).advice},
	{"ladders", "Five designed fares against five even ones, on the true demand", noPeer, (*bench).ladders},
	{"speed", "The whole fit process, against mgcv's time to read and fit", comparesPeer, (*bench).speed},
	{"turbulence", "A market in which demand collapses", comparesPeer, (*bench).turbulence},
	{"folds", "Cross-validation against the baselines", noPeer, (*bench).folds},
	{"scale", "The paper's study: 112 segments", noPeer, (*bench).scale},
	{"queries", "A million queries", noPeer, (*bench).queries},
	{"network", "The paper's rollout: 5,040 segments", noPeer, (*bench).network},
	{"go", "The packages' own benchmarks", noPeer, (*bench).goBenchmarks},
}

type bench struct {
	ctx       context.Context
	workbench string
	scratch   string
	seeds     int
	estimates string // the table of routes
	alone     bool   // without mgcv
	misses    int
}

func main() {
	log.SetFlags(0)
	b := new(bench)
	flag.IntVar(&b.seeds, "seeds", 8, "the most seeds of each reference market; the targets are for 8")
	flag.StringVar(&b.estimates, "estimates", "", "the table of routes that reference/mixture.go reads")
	flag.BoolVar(&b.alone, "alone", false, "leave out mgcv, and the parts whose targets rest on it")
	flag.Parse()
	if flag.NArg() == 0 || b.seeds < 1 {
		log.Fatal("usage: bench [-seeds N] [-estimates FILE] [-alone] WORKBENCH [PART...]")
	}
	if err := b.measure(flag.Arg(0), flag.Args()[1:]); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) measure(workbench string, names []string) (err error) {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	b.ctx = ctx
	if b.workbench, err = filepath.Abs(workbench); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp("", "farebench-"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	if !b.alone && slices.ContainsFunc(chosen, func(p part) bool { return p.peer != noPeer }) {
		if err := b.checkPeer(); err != nil {
			return err
		}
	}
	fmt.Printf("%s/%s, %d cores. All markets are simulated.\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	for _, p := range chosen {
		fmt.Printf("\n%s (%s)\n", p.title, p.name)
		if b.alone && p.peer == comparesPeer {
			b.note("not measured", "its targets need mgcv")
		} else if err := p.run(b); err != nil {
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
