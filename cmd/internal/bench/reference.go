//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
)

// A market is a folder that reference/market.go wrote.
type market string

func (m market) file(name string) string { return filepath.Join(string(m), name) }
func (m market) bookings() string        { return m.file("bookings.csv") }
func (m market) model() string           { return m.file("fitted.model") }

// market generates a reference market, once for all parts.
func (b *bench) market(shape string, seed, segments int) (market, error) {
	folder := b.path(fmt.Sprintf("%s-%d-%d", shape, seed, segments))
	if _, err := os.Stat(folder); err == nil {
		return market(folder), nil
	}
	_, err := b.run(b.path("market"), "-shape", shape, "-seed", strconv.Itoa(seed), "-segments", strconv.Itoa(segments), "-out", folder)
	return market(folder), err
}

func (b *bench) checkPeer() error {
	_, err := b.run("Rscript", "-e", "library(mgcv); library(data.table)")
	if err == nil {
		_, err = b.run("python3", "--version")
	}
	if err != nil {
		return fmt.Errorf(`%w
The comparison needs R with mgcv and data.table, and Python 3. On Debian or Ubuntu:
    apt-get install r-cran-mgcv r-cran-data.table libopenblas0-pthread python3
These parts run without them:
    make bench PARTS="folds scale queries network go"`, err)
	}
	return nil
}

var peerTime = regexp.MustCompile(`([0-9.]+) s to read and fit`)

// peer has mgcv answer the market's queries. Its time is by its own clock, without starting R or answering.
func (b *bench) peer(m market) (answers string, u usage, err error) {
	answers = m.file("mgcv.csv")
	// These two would keep OpenBLAS from choosing its fastest code for this processor.
	u, err = b.runInto(answers, "env", "-u", "OPENBLAS_CORETYPE", "-u", "OPENBLAS_L2_SIZE", "Rscript", "reference/mgcv.R", string(m))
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

// A score is what reference/score.py makes of a set of answers.
type score struct {
	MarginLost  float64 `json:"margin_lost"`
	DemandError float64 `json:"demand_error"`
	Unusable    int     `json:"unusable"`
}

func (b *bench) score(m market, answers string) (s score, err error) {
	var out bytes.Buffer
	if _, err := b.runTo(&out, "python3", "reference/score.py", string(m), answers); err != nil {
		return s, err
	}
	return s, json.Unmarshal(out.Bytes(), &s)
}
