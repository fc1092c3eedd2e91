package model

// A Verdict answers, in plain words, whether a segment's prices can be used.
type Verdict struct {
	Grade Grade `json:"grade"`
	// Headline is the answer and its main reason, in one or two sentences.
	Headline string `json:"headline"`
	// Reasons say what the price slope rests on, and any reasons to doubt it, as sentences.
	Reasons []string `json:"reasons,omitempty"`
}

// A Grade sums up a Verdict.
type Grade string

// The grades.
const (
	Usable     Grade = "usable"
	UseCare    Grade = "use with care"
	Unreliable Grade = "unreliable"   // every forecast carries the caveat UnreliableFit
	NotJudged  Grade = "not judged"   // the segment was fitted by a release that gave no verdict
	Given      Grade = "from a table" // a table of sensitivities gives the price slope
)

// notJudged is the verdict of a segment of format 1.
var notJudged = Verdict{Grade: NotJudged, Headline: refitNotice}

const refitNotice = "This fit is from an earlier Farebench, which ignored that prices follow a flight's own sales. " +
	"Its prices can be far too high. Fit the model again."
