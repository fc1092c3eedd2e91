package main

import (
	"fmt"
	"strings"

	"farebench/fit/validate"
	"farebench/xlsx"
)

func saveValidation(path string, result *validate.Result, files []string, options validate.Options) error {
	method := fmt.Sprintf("Each model forecast flights that it was not fitted to: %d folds of whole flights from %s, chosen with seed %d. Lower is better.",
		options.Folds, strings.Join(files, ", "), options.Seed)
	if options.WhatIf {
		method += " The workbench forecasts leave out the first-stage residual."
	}
	ranking := xlsx.Table{
		Name: "Ranking", Title: "Cross-validation: average over the segments", Notes: []string{result.Verdict(), method},
		Columns: scoreColumns("Model"), Highlight: result.Average[0].Model,
	}
	for _, score := range result.Average {
		appendScore(ranking.Columns, score, score.Model)
	}
	bySegment := xlsx.Table{Name: "Segments", Title: "Cross-validation: each segment", Columns: scoreColumns("Segment", "Model"), Highlight: ranking.Highlight}
	eachScore(result, func(segment string, score validate.Score) {
		appendScore(bySegment.Columns, score, segment, score.Model)
	})
	notes := xlsx.Table{Name: "Notes", Title: "What the names mean", Notes: []string{
		"workbench: the demand model of Farebench, after Meyer, Kauermann, Alder and Cleophas (2024).",
		"fcst: multipliers for days to departure, weekday, hour and month, and a FRAT5 sell-up curve.",
		"em: a choice model of fares and days to departure, fitted by expectation maximisation.",
		"wp: the mean bookings at each fare.",
	}}
	for i, m := range validate.Measures() {
		ranking.Charts = append(ranking.Charts, xlsx.Chart{Title: m.Label + " (lower is better)", Values: []int{1 + i}})
		notes.Notes = append(notes.Notes, m.Label+": "+m.Help)
	}
	notes.Notes = append(notes.Notes, result.Notices...)
	return xlsx.SaveTables(path, ranking, bySegment, notes)
}

func scoreColumns(labels ...string) (columns []xlsx.Column) {
	for _, label := range labels {
		columns = append(columns, xlsx.Column{Header: label})
	}
	for _, m := range validate.Measures() {
		columns = append(columns, xlsx.Column{Header: m.Label, Format: "0.0000"})
	}
	return columns
}

func appendScore(columns []xlsx.Column, score validate.Score, labels ...string) {
	for i, label := range labels {
		columns[i].Text = append(columns[i].Text, label)
	}
	for i, m := range validate.Measures() {
		column := &columns[len(labels)+i]
		column.Numbers = append(column.Numbers, m.Of(score))
	}
}
