package workspace

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"farebench/internal/atomicfile"
	"farebench/internal/output"
	"farebench/internal/schedule/ladders"
	"farebench/xlsx"
)

// SaveLadders writes a study's ladders with their evidence: as CSV if the path says so, and else as a workbook.
// Either opens again as those ladders.
func SaveLadders(path string, study *ladders.Study, simulated bool) error {
	if strings.EqualFold(filepath.Ext(path), ".csv") {
		return atomicfile.Write(path, func(w io.Writer) error { return study.ClassTable().Write(w, output.CSV) })
	}
	fares, totals := sheetOf("Ladder", "Fare ladder", study.ClassTable()), sheetOf("Totals", "What the ladder earns", study.MarketTable())
	fares.Notes = []string{"Judged on " + study.Basis + ". A margin is net of the variable cost and the bidprice."}
	if simulated {
		fares.Notes = append(fares.Notes, "The data are simulated.")
	}
	sheets := []xlsx.Table{fares, totals}
	sheets[1].Notes = study.AllNotices()
	first := study.Markets[0]
	if first.Designed != nil {
		sheets = append(sheets, sheetOf("Gain by size", "The best ladder of each size", study.GainTable()))
	}
	if len(study.Markets) == 1 {
		sheets[0].Notes = append(sheets[0].Notes, first.Summary())
		addChart(&sheets[0], "Where the optimal prices fall, and what is on offer", "Fare", "Share of days with the optimum just below", "Share of days on offer")
		if first.Designed != nil {
			addChart(&sheets[2], "Margin given away against continuous prices", "Size of the ladder", "Share given away")
		}
	}
	return xlsx.SaveTables(path, sheets...)
}

func sheetOf(name, title string, t ladders.Table) xlsx.Table {
	sheet := xlsx.Table{Name: name, Title: title}
	for _, c := range t {
		format := strings.TrimSuffix("#,##0."+strings.Repeat("0", c.Decimals), ".")
		if c.Share {
			format = "0.0%"
		}
		sheet.Columns = append(sheet.Columns, xlsx.Column{Header: c.Label, Text: c.Text, Numbers: c.Numbers, Format: format})
	}
	return sheet
}

// addChart draws columns as bars. It takes them by their headers.
func addChart(sheet *xlsx.Table, title, labels string, values ...string) {
	index := func(header string) int {
		return slices.IndexFunc(sheet.Columns, func(c xlsx.Column) bool { return c.Header == header })
	}
	chart := xlsx.Chart{Title: title, Labels: index(labels)}
	for _, header := range values {
		chart.Values = append(chart.Values, index(header))
	}
	sheet.Charts = append(sheet.Charts, chart)
}
