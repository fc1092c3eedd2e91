package ladder

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"farebench/internal/table"
)

// chooseSheets keeps the sheets that hold the ladders: one, or several that are for different markets.
func (r *reader) chooseSheets(findings []finding) ([]finding, error) {
	findings = r.prefer(findings, func(f finding) bool { return len(f.entries) > 0 || f.err != nil && f.evidence >= classCodes }, "")
	findings = r.prefer(findings, func(f finding) bool { return f.evidence > bareValues }, "")
	findings = r.prefer(findings, func(f finding) bool { return !f.grid.sheet.Hidden }, "is hidden")
	findings = r.prefer(findings, finding.hasFareLabels, "looks less like a ladder")
	if len(findings) == 0 {
		return nil, fmt.Errorf("%s %w. Give it a column of classes and a column of fares, or name them with --column class=HEADER and --column fare=HEADER.", r.name, ErrNone)
	}
	r.applyTitles(findings)
	if len(findings) > 1 && !areForDifferentMarkets(findings) {
		var names []string
		for _, f := range findings {
			names = append(names, fmt.Sprintf("%q", f.grid.sheet.Name))
		}
		return nil, fmt.Errorf("%s: the sheets %s each hold a ladder. Choose one, as in --sheet %s.", r.name, some(names), shellWord(findings[0].grid.sheet.Name))
	}
	for _, f := range findings {
		if f.err != nil {
			return nil, f.err
		} else if len(f.entries) == 0 {
			return nil, r.errorf(f.grid, "no class has a fare. Enter each class's fare as a number.")
		}
	}
	return findings, nil
}

// hasFareLabels reports whether a sheet has headers for its fares or names for its markets.
func (f finding) hasFareLabels() bool {
	if f.evidence >= bothHeaders || marketIn(f.grid.sheet.Name) != "" || f.first == nil {
		return true
	}
	return f.first.fares[0].role == fareRole || slices.ContainsFunc(f.entries, func(e entry) bool { return e.hasMarket })
}

// prefer keeps the findings that pass a test, or all if none passes. Given a reason, it adds a notice about those
// dropped.
func (r *reader) prefer(findings []finding, test func(finding) bool, reason string) []finding {
	if !slices.ContainsFunc(findings, test) {
		return findings
	}
	return slices.DeleteFunc(findings, func(f finding) bool {
		if !test(f) && reason != "" {
			r.notice(f.grid, "this sheet %s, and was not read. Choose it with --sheet.", reason)
		}
		return !test(f)
	})
}

// applyTitles gives fares the market that their title or their sheet names, when there are several to tell apart.
func (r *reader) applyTitles(findings []finding) {
	titles := make(map[string]bool)
	for _, f := range findings {
		for i := range f.entries {
			if e := &f.entries[i]; !e.hasMarket {
				e.title = cmp.Or(e.title, marketIn(f.grid.sheet.Name))
				titles[strings.ToUpper(e.title)] = true
			}
		}
	}
	for _, f := range findings {
		for i := range f.entries {
			switch e := &f.entries[i]; {
			case e.hasMarket || e.title == "":
			case len(titles) > 1:
				e.market, e.hasMarket = e.title, true
			case i == 0:
				r.notice(f.grid, "only a title names %s, so the ladder serves every market. To keep it to one, add a column of markets.", e.title)
			}
		}
	}
}

func areForDifferentMarkets(findings []finding) bool {
	sheetOf := make(map[string]*grid)
	for _, f := range findings {
		if len(f.entries) == 0 && marketIn(f.grid.sheet.Name) == "" {
			return false
		}
		for _, e := range f.entries {
			key := marketKey(marketName(e.market))
			isDefault := everyMarket.has(table.Key(f.grid.sheet.Name))
			if other := sheetOf[key]; other != nil && other != f.grid || !e.hasMarket && !isDefault {
				return false
			}
			sheetOf[key] = f.grid
		}
	}
	return true
}
