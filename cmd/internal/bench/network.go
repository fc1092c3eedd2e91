//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"farebench/internal/ptytest"
)

const networkMarkets = 720 // of seven weekdays each

func networkMarket(n int) string { return fmt.Sprintf("AAA-%03d", n) }

func (b *bench) network() error {
	folder, path := b.path("network"), b.path("network.model")
	if err := b.writeNetwork(folder); err != nil {
		return err
	}
	u, err := b.fitAll(7*networkMarkets, path, folder, "--by", "market,weekday")
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err = errors.Join(err, os.RemoveAll(folder)); err != nil {
		return err
	}
	b.note("fit, 1,200 rows a segment", fmt.Sprintf("%.4g s, %.0f MB; a model of %.0f MB", u.seconds, u.megabytes, float64(info.Size())/1e6))
	if u, err = b.typical("price", path); err != nil {
		return err
	}
	b.note("one price", fmt.Sprintf("%.3f s, %.0f MB", u.seconds, u.megabytes))

	var starts, waits []float64
	for range 3 {
		err := ptytest.Outside(func(host ptytest.T) error {
			start, wait := b.onScreen(host, path)
			starts, waits = append(starts, start), append(waits, wait)
			return nil
		})
		if err != nil {
			return err
		}
	}
	slices.Sort(starts)
	slices.Sort(waits)
	b.under("from start to a price on screen", starts[1], 0.3, "s")
	b.under("longest wait for a key in Markets", waits[1], 0.1, "s")
	return nil
}

// writeNetwork copies a third of one small market's rows under many names, a file for each.
func (b *bench) writeNetwork(folder string) error {
	week, err := b.market("tiny", 1, 7)
	if err != nil {
		return err
	}
	var header []byte
	var rows [][]byte // without their market
	count := 0
	err = eachRow(week.bookings(), func(h, row []byte) error {
		if count++; count%3 == 0 {
			header, rows = h, append(rows, bytes.Clone(row[bytes.IndexByte(row, ','):]))
		}
		return nil
	})
	if err = errors.Join(err, os.Mkdir(folder, 0o777)); err != nil {
		return err
	}
	for n := range networkMarkets {
		name := []byte(networkMarket(n))
		file, err := createCSV(fmt.Sprintf("%s/%s.csv", folder, name), header)
		if err != nil {
			return err
		}
		for _, row := range rows {
			file.add(slices.Concat(name, row))
		}
		if err := file.close(); err != nil {
			return err
		}
	}
	return nil
}

// onScreen opens a model in a terminal, goes to the Markets view, and filters it while it is still pricing.
// It returns the seconds to the first price, and the longest from a key to its effect.
func (b *bench) onScreen(host ptytest.T, path string) (start, longest float64) {
	began := time.Now()
	terminal := ptytest.Start(host, ptytest.Setup{Width: 140, Height: 40}, b.workbench, path)
	terminal.See("Optimal price")
	start = time.Since(began).Seconds()
	press := func(key string, shows func(screen string) bool) {
		began := time.Now()
		terminal.Press(key)
		terminal.Until("the effect of "+key, shows)
		longest = max(longest, time.Since(began).Seconds())
	}
	press("shift+tab", func(screen string) bool { return strings.Contains(screen, networkMarket(1)+" Mon") })
	press("end", func(screen string) bool { return strings.Contains(screen, networkMarket(networkMarkets-1)+" Sun") })
	press("/", func(screen string) bool { return strings.Contains(screen, "stop typing") })
	terminal.Type("AAA-34")
	press("5", func(screen string) bool {
		return strings.Contains(screen, networkMarket(345)+" Mon") && !strings.Contains(screen, networkMarket(344))
	})
	return start, longest
}
