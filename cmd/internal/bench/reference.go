//go:build unix

package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// A market is a folder that one of the generators in reference/ wrote.
type market struct{ folder, generator string }

func (m market) file(name string) string { return filepath.Join(m.folder, name) }
func (m market) bookings() string        { return m.file("bookings.csv") }
func (m market) model() string           { return m.file("fitted.model") }

func (b *bench) market(shape string, seed, segments int) (market, error) {
	return b.generate("market", seed, "-shape", shape, "-segments", strconv.Itoa(segments))
}

// generate builds a generator and runs it, once for all parts.
func (b *bench) generate(generator string, seed int, flags ...string) (market, error) {
	flags = append(flags, "-seed", strconv.Itoa(seed))
	m := market{b.path(fmt.Sprintf("%s-%x", generator, sha256.Sum256([]byte(strings.Join(flags, " "))))), generator}
	if _, err := os.Stat(m.folder); err == nil {
		return m, nil
	}
	if _, err := os.Stat(b.path(generator)); err != nil {
		if _, err := b.run("go", "build", "-o", b.path(generator), "reference/"+generator+".go"); err != nil {
			return m, err
		}
	}
	_, err := b.run(b.path(generator), append(flags, "-out", m.folder)...)
	return m, err
}

func (b *bench) checkPeer() error {
	_, err := b.run("Rscript", "-e", "library(mgcv); library(data.table)")
	if err != nil {
		return fmt.Errorf(`%w
The comparison needs R with mgcv and data.table. On Debian or Ubuntu:
    apt-get install r-cran-mgcv r-cran-data.table libopenblas0-pthread
To leave it out:
    make bench MGCV=no`, err)
	}
	return nil
}

var peerTime = regexp.MustCompile(`([0-9.]+) s to read and fit`)

// peer has mgcv answer the market's queries. Its time is by its own clock, without starting R or answering.
func (b *bench) peer(m market, mode string) (answers string, u usage, err error) {
	answers = m.file("mgcv.csv")
	// These two would keep OpenBLAS from choosing its fastest code for this processor.
	u, err = b.runInto(answers, "env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", "Rscript", "reference/mgcv.R", m.folder, mode)
	if err != nil {
		return "", u, err
	}
	match := peerTime.FindStringSubmatch(u.stderr)
	if match == nil {
		return "", u, fmt.Errorf("mgcv.R gave no time:\n%s", u.stderr)
	}
	u.seconds, err = strconv.ParseFloat(match[1], 64)
	return answers, u, err
}

// ours fits the market and answers its queries. The usage is the fit's.
func (b *bench) ours(m market, flags ...string) (answers string, u usage, err error) {
	if u, err = b.run(b.workbench, append([]string{"fit", m.bookings(), "-o", m.model()}, flags...)...); err != nil {
		return "", u, err
	}
	answers = m.file("ours.csv")
	_, err = b.runInto(answers, b.workbench, "price", m.model(), "--queries", m.file("queries.csv"), "--format", "csv")
	return answers, u, err
}

// A score is what a scorer in reference/ makes of a set of answers.
type score struct {
	MarginLost float64 `json:"margin_lost"`
	// From score.py.
	DemandError float64 `json:"demand_error"`
	Unusable    int     `json:"unusable"`
	// From score_curves.py.
	PriceRatio float64 `json:"price_ratio"`
	Covered    float64 `json:"covered"`
}

func (b *bench) score(m market, answers string) (s score, err error) {
	scorer := "reference/score_curves.py"
	if m.generator == "market" {
		scorer = "reference/score.py"
	}
	var out bytes.Buffer
	if _, err := b.runTo(&out, "python3", scorer, m.folder, answers); err != nil {
		return s, err
	}
	return s, json.Unmarshal(out.Bytes(), &s)
}
