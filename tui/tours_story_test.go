//go:build unix

package tui_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync"
	"testing"

	"farebench/internal/longtest"
	"farebench/internal/ptytest"
)

var (
	tourStep = regexp.MustCompile("(?m)^\\| (`[^|]*) \\|")
	tourKey  = regexp.MustCompile("`([^`]+)`")
	keyNames = map[string]string{"enter": "enter", "esc": "esc", "home": "home", "tab": "tab", "space": "space", "→": "right", "↓": "down"}
)

// sampleFolder lies beside the program, and is removed with it.
var sampleFolder = sync.OnceValues(func() (string, error) {
	folder := filepath.Join(filepath.Dir(binary), "demo")
	return folder, exec.Command(binary, "sample", folder).Run()
})

// takeTour presses the keys in a tour's tables. After each step it waits for what the step promises.
func takeTour(t *testing.T, page string, promises ...string) {
	longtest.OtherProgram(t)
	t.Parallel()
	dir := t.TempDir()
	demo, err := sampleFolder()
	must(t, errors.Join(err, os.Symlink(demo, filepath.Join(dir, "demo"))))
	steps := tourStep.FindAllStringSubmatch(read(t, "../docs", page), -1)
	if len(steps) != len(promises) {
		t.Fatalf("%s has %d steps, and %d are checked", page, len(steps), len(promises))
	}
	s := open(t, ptytest.Setup{Dir: dir})
	for i, step := range steps {
		for _, key := range tourKey.FindAllStringSubmatch(step[1], -1) {
			if name, ok := keyNames[key[1]]; ok {
				s.Press(name)
			} else {
				s.Type(key[1])
			}
		}
		if promises[i] != "" {
			s.Until(step[1]+" to show "+promises[i], regexp.MustCompile(promises[i]).MatchString)
		}
	}
	if code := s.Wait(); code != 0 {
		t.Errorf("exit code %d", code)
	}
	for _, name := range []string{"what-if.xlsx", "what-if.scenarios"} {
		if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
			t.Errorf("the tour did not leave %s: %v", name, err)
		}
	}
}

func TestTheSteeringTour(t *testing.T) {
	takeTour(t, "tour-steering.md",
		`Bidprice +23\.00`, `Bidprice +33\.00`, `Bidprice +20\.00`,
		`Scenario 4 of 4`, `Trade fair`, `ƒ 50\.00`,
		`Max bidprice`, `closes it\.`, `offered.*\n.*▸. .*closed`, `STEERING`, `gives optimal price 200\.00`, `Optimal price.* 200\.00`,
		`\[Flight\]`, `a adopt`, `Trade fair now has a bidprice`,
		`These are bookings`, `have moved beyond chance`, `Added AAA-CCC \w+ now: demand -\d+%`,
		`Saved what-if.scenarios`, `Exported to`, ``)
}

func TestThePricingTour(t *testing.T) {
	takeTour(t, "tour-pricing.md",
		`=base\+10`, `╰ =base\*1\.5`, `Low-cost rival`, `Sensitivity.* \+25%`, `(?s)Optimal price[^\n]*▼[^\n]*\n[^\n]*Demand at optimal[^\n]*▼[^\n]*▼`,
		`round-trip fares were halved`, `Loaded 1 ladder`, `Rule cost`,
		`(?s)5 fares gains.*Y pin`, `(?s)ending in 9.*Y pin.*offered on`, `Saved ladder.xlsx`, `Added the scenario Best 5 fares`, `Best 5 fares, repriced`,
		`Opened sensitivities.csv|sensitivities.csv is`, `Exported to`, ``)
}

func TestTheScheduleTour(t *testing.T) {
	takeTour(t, "tour-schedule.md",
		`=base\+10`, `Net revenue.*▼[\d,]+ .*▼[\d,]+`, `By month`, `Most to gain first · Base`,
		`price kept`, `1 accepted`, `1 overridden`, `1 skipped`, `Accepted for \d+ flights`, `Added .*Fri`,
		`gain first · \w+-\w+`, `gain first · Scenario 4`, `Wrote \d+ flights`, `Exported to`, ``)
}
