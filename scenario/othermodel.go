package scenario

import (
	"fmt"
	"slices"
	"sync"

	"farebench/fit/model"
	"farebench/internal/safetext"
	"farebench/scenario/internal/link"
)

// A boundModel is a model, and the slot of the sheet that feeds each of its covariates and factors.
type boundModel struct {
	*model.Model
	covariates, factors []int // noSlot where the sheet has no such input
}

// bind matches a model's columns with the sheet's inputs by their headers.
func (p *pricer) bind(m *model.Model) *boundModel {
	slot := func(header string, unit Unit) int {
		if at := slices.IndexFunc(p.inputs, func(in *Input) bool { return in.Header == header && in.Unit == unit }); at >= 0 {
			return p.inputs[at].slot
		}
		return noSlot
	}
	bound := &boundModel{Model: m}
	for _, c := range m.Inputs.Covariates {
		bound.covariates = append(bound.covariates, slot(c.Name, Quantity))
	}
	for _, f := range m.Inputs.Factors {
		bound.factors = append(bound.factors, slot(f.Name, Label))
	}
	return bound
}

// otherModels holds the models that scenarios name, each opened once.
type otherModels struct {
	mu     sync.Mutex
	byPath map[string]openedModel
}

type openedModel struct {
	model *boundModel
	err   error
}

func (p *pricer) otherModel(path string) (*boundModel, error) {
	p.others.mu.Lock()
	defer p.others.mu.Unlock()
	opened, known := p.others.byPath[path]
	if !known {
		var m *model.Model
		if m, opened.err = p.openModel(path); opened.err == nil {
			opened.model = p.bind(m)
		}
		p.others.byPath[path] = opened
	}
	return opened.model, opened.err
}

func (p *pricer) openModel(path string) (*model.Model, error) {
	if p.source.OpenModel != nil {
		return p.source.OpenModel(path)
	}
	return model.Open(path)
}

// ModelPath is the file of the model that scenario i names. It is empty when the scenario has the sheet's model.
func (s *Sheet) ModelPath(i int) string { return s.contents.Scenarios[i].Model }

// SetModel prices scenario i with the model in a file, on the same flights as the sheet's model. An empty path gives it the
// sheet's model again. Other scenarios do not follow it in this, even when it is the baseline.
func (b *Book) SetModel(i int, path string) error {
	sheet := *b.Sheet
	if path != "" {
		m, err := b.openModel(path)
		if err != nil {
			return err
		}
		path = link.Absolute(path)
		// The file may have changed since it was last named, and the sheets kept for undo must not.
		if known, err := b.otherModel(path); err != nil || known.Fingerprint() != m.Fingerprint() {
			sheet.pricer = newPricer(b.source)
		}
	}
	b.commit(sheet.with(func(c *Contents) { c.Scenarios[i].Model = path }), Edit{What: "change the model of " + b.Name(i), Scenario: i})
	return nil
}

// Model is the model that priced the result.
func (r *Result) Model() *model.Model { return r.model.Model }

func (s *Sheet) modelNotices() (notices []string) {
	for i := range s.columns {
		if path := s.ModelPath(i); path != "" && s.columns[i].model == nil {
			_, err := s.otherModel(path)
			notices = append(notices, safetext.Line(fmt.Sprintf("%s has no price: %v", s.Name(i), err)))
		}
	}
	return notices
}
