package numfmt

// Count writes a number and a noun whose plural takes an s, as in 1 row or 3,600 rows.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Fixed(float64(n), 0) + " " + noun
}
