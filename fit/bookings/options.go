package bookings

// Options say how to read bookings. The zero value reads an ordinary file.
// A model file keeps them, so that it can be fitted again.
type Options struct {
	Columns    []Column `json:"columns,omitempty"`
	Covariates []string `json:"covariates,omitempty"`  // headers of further numeric columns
	Factors    []string `json:"factors,omitempty"`     // headers of further columns of labels
	CaseCounts bool     `json:"case_counts,omitempty"` // also read ocov and dcov, as covariates, when they are there
}

// A Column names the header that plays a role, such as "price".
type Column struct {
	Role   string `json:"role"`
	Header string `json:"header"`
}
