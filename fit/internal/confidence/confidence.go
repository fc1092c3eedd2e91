// Package confidence holds the width of the intervals that a fit reports.
package confidence

// Z95 is the half-width of a 95% interval, in standard errors.
const Z95 = 1.959963984540054
