//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
)

func (b *bench) folds() error {
	for _, shape := range []string{"od8", "od3"} {
		m, err := b.market(shape, 1, 1)
		if err != nil {
			return err
		}
		var out bytes.Buffer
		u, err := b.runTo(&out, b.workbench, "validate", m.bookings(), "--folds", "10", "--format", "json")
		if err != nil {
			return err
		}
		if shape == "od8" {
			b.under(shape+": ten folds of four models", u.seconds, 5, "s")
		}
		var rows []foldErrors
		if err := json.Unmarshal(out.Bytes(), &rows); err != nil {
			return err
		}
		b.reportLowest(shape+": RMSLE", rows, func(r foldErrors) float64 { return r.RMSLE })
		b.reportLowest(shape+": SMAPE", rows, func(r foldErrors) float64 { return r.SMAPE })
	}
	return nil
}

type foldErrors struct {
	Model        string
	RMSLE, SMAPE float64
}

func (b *bench) reportLowest(what string, rows []foldErrors, measure func(foldErrors) float64) {
	ours, best, rival := math.NaN(), math.Inf(1), ""
	for _, row := range rows {
		if row.Model == "workbench" {
			ours = measure(row)
		} else if measure(row) < best {
			best, rival = measure(row), row.Model
		}
	}
	b.report(what, fmt.Sprintf("%.4f, best baseline %.4f (%s)", ours, best, rival), "the lowest", rival != "" && ours < best)
}
