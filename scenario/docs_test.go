package scenario

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

var update = flag.Bool("update", false, "rewrite the generated table of docs/scenarios.md")

// nameAndLabel leaves out a label that only repeats the name.
func nameAndLabel(f *Field) string {
	if plainName(f.Label) == f.Name {
		return "`" + f.Name + "`"
	}
	return "`" + f.Name + "`, " + f.Label
}

func inputTable() string {
	table := "| Name and label | Steps and bounds | Meaning |\n|---|---|---|\n"
	for _, in := range builtInInputs(nil, 100) {
		steps := strings.ReplaceAll(in.FormatChange(Number(in.Step), Number(0))+"/"+in.FormatChange(Number(in.BigStep), Number(0)), "+", "")
		limits := steps + "; " + in.Entry(Number(in.Min)) + " to " + in.Entry(Number(in.Max))
		switch {
		case in.Unit == Label:
			limits = strings.Join(in.Choices, ", ")
		case in.Min == -mostMoney, in.Unit == Date, in.Unit == Clock:
			limits = steps
		case in.Max == mostMoney:
			limits = steps + "; from 0"
		}
		table += fmt.Sprintf("| %s | %s | %s |\n", nameAndLabel(&in.Field), limits, in.Help)
	}
	return table
}

func TestTheManualListsTheDeclaredFields(t *testing.T) {
	const path = "../docs/scenarios.md"
	data, err := os.ReadFile(path)
	must(t, err)
	manual := strings.ReplaceAll(string(data), "\r\n", "\n")
	const start, end = "<!-- generated: inputs -->\n", "<!-- end of inputs -->"
	before, rest, _ := strings.Cut(manual, start)
	_, after, _ := strings.Cut(rest, end)
	want := before + start + inputTable() + end + after
	for _, f := range slices.Concat(declareOutputs(100), declareSeatOutputs(100)) {
		if !strings.Contains(after, "`"+f.Name+"`") {
			t.Errorf("%s does not explain the result %s", path, f.Name)
		}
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
