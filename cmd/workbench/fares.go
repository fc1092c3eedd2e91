package main

import (
	"farebench/fit"
	"farebench/internal/workspace"
)

// takeFares moves a ladder from the files into the options, if the bookings need its fares.
func (f *readingFlags) takeFares(paths []string, options fit.Options) ([]string, fit.Options, error) {
	paths, o, err := workspace.Options{Fit: options, Ladder: f.ladderOptions()}.TakeFares(paths)
	return paths, o.Fit, err
}
