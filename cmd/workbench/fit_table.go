package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"farebench/fit"
	"farebench/fit/model"
	"farebench/internal/workspace"
	"farebench/scenario"
)

// fitFiles fits bookings. Among them may be a table of sensitivities, which then replaces the fitted sensitivities.
// With no bookings, the table applies to a model among the files, or else to the earlier model, or else is the model
// itself.
func fitFiles(cmd *cobra.Command, files []string, options fit.Options) (m *model.Model, err error) {
	o := workspace.Options{Fit: options}
	at := slices.IndexFunc(files, o.HoldsSensitivities)
	if at < 0 {
		return fit.Files(cmd.Context(), files, options)
	}
	others := slices.Delete(slices.Clone(files), at, at+1)
	if second := slices.IndexFunc(others, o.HoldsSensitivities); second >= 0 {
		return nil, fmt.Errorf("%s and %s each hold %s. Name only one of them.", files[at], others[second], workspace.Sensitivities)
	}
	switch {
	case len(others) == 0:
		m = options.Earlier
	case len(others) == 1 && workspace.HoldsModel(others[0]):
		m, err = model.Open(others[0])
	default:
		m, err = fit.Files(cmd.Context(), others, options)
	}
	if err != nil {
		return nil, err
	}
	source, notices, err := o.WithSensitivities(cmd.Context(), scenario.Source{Model: m}, files[at])
	notify(cmd, notices...)
	return source.Model, err
}
