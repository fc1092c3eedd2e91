package scenario

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

var update = flag.Bool("update", false, "rewrite the generated tables of docs/scenarios.md")

func inputTable() string {
	table := "| Name | Label | Owner | Steps | Bounds | Meaning |\n|---|---|---|---|---|---|\n"
	for _, in := range builtInInputs(nil, 100) {
		steps := strings.ReplaceAll(in.FormatChange(Number(in.Step), Number(0))+", "+in.FormatChange(Number(in.BigStep), Number(0)), "+", "")
		bounds := in.Entry(Number(in.Min)) + " to " + in.Entry(Number(in.Max))
		switch {
		case in.Unit == Label:
			steps, bounds = "", cmp.Or(strings.Join(in.Choices, ", "), "those of the model")
		case in.Min == -mostMoney:
			bounds = "any"
		case in.Max == mostMoney:
			bounds = "0 or more"
		}
		owner := ""
		if in.Group != flightGroup {
			owner = strings.ToLower(in.Group)
		}
		table += fmt.Sprintf("| `%s` | %s | %s | %s | %s | %s |\n", in.Name, in.Label, owner, steps, bounds, in.Help)
	}
	return table
}

func resultTable() string {
	table := "| Name | Label | Meaning |\n|---|---|---|\n"
	for _, f := range slices.Concat(declareOutputs(100), declareSeatOutputs(100)) {
		table += fmt.Sprintf("| `%s` | %s | %s |\n", f.Name, f.Label, f.Help)
	}
	return table
}

func TestTheManualListsTheDeclaredFields(t *testing.T) {
	const path = "../docs/scenarios.md"
	data, err := os.ReadFile(path)
	must(t, err)
	manual := strings.ReplaceAll(string(data), "\r\n", "\n")
	want := manual
	for name, table := range map[string]string{"inputs": inputTable(), "results": resultTable()} {
		start, end := "<!-- generated: "+name+" -->\n", "<!-- end of "+name+" -->"
		before, rest, _ := strings.Cut(want, start)
		_, after, _ := strings.Cut(rest, end)
		want = before + start + table + end + after
	}
	if *update {
		must(t, os.WriteFile(path, []byte(want), 0o666))
	} else if manual != want {
		t.Errorf("%s has drifted. Run: go test ./scenario -run TestTheManual -update", path)
	}
}

func TestHelpFitsOneLineOfASmallScreen(t *testing.T) {
	b := networkBook()
	fields := slices.Concat(b.Outputs(), b.SeatOutputs())
	for _, in := range b.Inputs() {
		fields = append(fields, &in.Field)
	}
	for _, f := range fields {
		if length := utf8.RuneCountInString(f.Help); length == 0 || length > 78 {
			t.Errorf("the help of %s has %d characters", f.Name, length)
		}
	}
}
