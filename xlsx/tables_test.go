package xlsx_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"farebench/xlsx"
)

func ranking() xlsx.Table {
	return xlsx.Table{
		Name: "Ranking & errors", Title: "Cross-validation", Notes: []string{"Lower is better."}, Highlight: "workbench",
		Columns: []xlsx.Column{
			{Header: "Model", Text: []string{"workbench", "=1+1", "wp"}},
			{Header: "RMSE", Numbers: []float64{1.25, math.NaN(), 3.5}, Format: "0.000"},
		},
		Charts: []xlsx.Chart{{Title: "Error <by> model", Values: []int{1}}},
	}
}

func TestTablesKeepTextAsTextAndDrawTheirChart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "tables.xlsx")
	if err := xlsx.SaveTables(path, ranking()); err != nil {
		t.Fatal(err)
	}
	file, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, _ := file.GetRows("Ranking & errors")
	want := [][]string{{"Model", "RMSE"}, {"workbench", "1.250"}, {"=1+1"}, {"wp", "3.500"}}
	if !slices.EqualFunc(rows[3:], want, slices.Equal) {
		t.Errorf("rows = %q, want %q", rows[3:], want)
	}
	if formula, _ := file.GetCellFormula("Ranking & errors", "A6"); formula != "" {
		t.Errorf("text became the formula %q", formula)
	}
	chart, _ := file.Pkg.Load("xl/charts/chart1.xml")
	for _, part := range []string{"Error &lt;by&gt; model", "&#39;Ranking &amp; errors&#39;!$B$5:$B$7", `<c:pt idx="2"><c:v>3.5</c:v>`} {
		if !strings.Contains(string(chart.([]byte)), part) {
			t.Errorf("the chart lacks %s", part)
		}
	}
}

func TestTablesRefuseAChartOfNoColumn(t *testing.T) {
	table := ranking()
	table.Charts[0].Values = []int{2}
	if err := xlsx.SaveTables(filepath.Join(t.TempDir(), "tables.xlsx"), table); err == nil {
		t.Error("a chart of a missing column was saved")
	}
}
