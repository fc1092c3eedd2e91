package tui_test

import (
	"context"
	"errors"
	"log"

	"farebench/fit"
	"farebench/samples"
	"farebench/scenario"
	"farebench/tui"
)

// A workbench that knows only the sample's model. It needs a terminal, so the example has no output to check.
func ExampleRun() {
	err := tui.Run(context.Background(), tui.Options{
		Identify: func(string) (tui.Kind, error) { return 0, errors.New("this workbench opens no files.") },
		Open: func(context.Context, []string, func(fit.Progress)) (*scenario.Book, []string, error) {
			m, err := samples.Model()
			if err != nil {
				return nil, nil, err
			}
			return scenario.New(scenario.Source{Model: m, Sample: true}, samples.Ladders()), nil, nil
		},
	})
	if err != nil {
		log.Fatal(err)
	}
}
