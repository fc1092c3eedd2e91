// Package modelview is the Model view: the evidence behind the selected scenario's segment, its cross-validation, and
// the way to fit the model again.
package modelview

import (
	"slices"

	"farebench/fit/model"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
)

// A View is the Model: a list of pages, beside the selected one.
type View struct {
	session *view.Session
	page    int         // an index into pages
	menu    list.Cursor // follows page, among the headings too
	scroll  int         // of a page of text
	slice   int         // which of an effect's slices has its band drawn

	model  *model.Model
	entry  int
	report *model.Report
	err    error // why there is no report
	pages  []page

	refit      job
	validation validation
}

// A page is one line of the list. It has a chart, or else text.
type page struct {
	group, label, title, hint string
	chart                     func(canvas.Canvas)
	text                      func(*document)
	keys                      func() []view.Binding
}

// New makes the view.
func New(s *view.Session) *View { return &View{session: s} }

// Title implements view.View.
func (v *View) Title() string { return "Model" }

func (v *View) refresh() {
	s := v.session
	m, r := s.Book.Source().Model, s.Result()
	if r.Err != nil {
		v.model, v.entry, v.report, v.err = m, -1, nil, r.Err
		return
	}
	entry, _ := m.Find(r.Forecast.Flight) // a flight that was priced has a segment
	if m == v.model && entry == v.entry {
		return
	}
	v.model, v.entry = m, entry
	v.report, v.err = nil, nil
	pages := v.sensitivityPages()
	if !m.Entries()[entry].FromTable {
		if v.report, v.err = m.Report(entry); v.err != nil {
			return
		}
		pages = append(pages, v.listPages()...)
	}
	if v.pages != nil {
		v.page = max(slices.IndexFunc(pages, func(p page) bool { return p.title == v.pages[v.page].title }), 0)
	}
	v.pages = pages
}

func (v *View) listPages() []page {
	return slices.Concat([]page{
		{label: "Summary", title: "Summary", hint: "What the fit found, in plain words.", text: v.writeSummary},
		{label: "Coefficients", title: "Coefficients", hint: "The estimates of the price model and the demand model, with standard errors.", text: v.writeEstimates},
		{label: "Cross-validation", title: "Cross-validation", hint: "How the model forecasts flights that it has not seen, against three baselines.", text: v.writeValidation, keys: v.validationKeys},
		{label: "Data and settings", title: "Data and settings", hint: "What the segment was fitted on, and how.", text: v.writeOrigin},
	}, v.turbulencePages(), v.effectPages(), v.checkPages())
}

func (v *View) turn(to int) {
	if to = max(min(to, len(v.pages)-1), 0); to != v.page {
		v.page, v.scroll = to, 0
	}
}

// Keys implements view.Pane.
func (v *View) Keys() []view.Binding {
	v.refresh()
	if v.err != nil {
		return v.fitKeys()
	}
	var own []view.Binding
	if keys := v.pages[v.page].keys; keys != nil {
		own = keys()
	}
	return slices.Concat(own, v.fitKeys(), v.pageKeys())
}

// Sections implements view.Sectioned.
func (v *View) Sections() []view.Section {
	v.refresh()
	return []view.Section{
		{Title: "Model", Keys: slices.Concat(v.pageKeys(), v.sliceKeys(), v.fitKeys())},
		{Title: "Model: cross-validation", Keys: v.validationKeys()},
		{Title: "Model: fitting again", Keys: new(form).Keys()},
	}
}

func (v *View) pageKeys() []view.Binding {
	const lines = 8
	scroll := view.Pair("pgdn", "scroll", "Scroll a long page", func(by int) { v.scroll += lines * by }, "pgup", "pgdown")
	if v.err != nil || v.pages[v.page].text == nil {
		scroll.Short = ""
	}
	return []view.Binding{
		view.UpDown("page", "Choose a page", func(by int) { v.turn(v.page + by) }),
		scroll,
		view.Pair("", "", "Go to the first or the last page", func(by int) { v.turn(by * len(v.pages)) }, "home", "end"),
	}
}

// Hint implements view.Pane.
func (v *View) Hint() string {
	if v.refresh(); v.err != nil {
		return "Choose another segment in the Markets view, or press f to fit the model again."
	}
	return v.pages[v.page].hint
}

// Draw implements view.Pane.
func (v *View) Draw(c canvas.Canvas) {
	v.refresh()
	if v.refit.running() {
		var foot canvas.Canvas
		c, foot = c.SplitY(c.H - 4)
		v.drawRefit(foot)
	}
	if v.err != nil {
		c.Box(v.session.Book.Name(v.session.Selected), true).Paragraph(0, view.Sentence(v.err), c.Theme.Error)
		return
	}
	if c.W >= 64 {
		var menu canvas.Canvas
		menu, c = c.SplitX(min(max(c.W/4, 24), 40))
		v.drawMenu(menu)
	}
	if p := v.pages[v.page]; p.text != nil {
		v.drawText(c, p)
	} else {
		v.drawCharts(c)
	}
}

func (v *View) drawMenu(box canvas.Canvas) {
	var lines []int // indexes into pages; below zero, the heading of page -line
	for i, p := range v.pages {
		if i > 0 && p.group != v.pages[i-1].group {
			lines = append(lines, -i)
		}
		lines = append(lines, i)
	}
	v.menu.At = slices.Index(lines, v.page)
	box.Box(v.model.Entries()[v.entry].Key.String(), true)
	c := box.Inset(1, 1)
	v.menu.Draw(c, len(lines), func(line canvas.Canvas, i int) {
		at := lines[i]
		line.OnClick(func(int, int) { v.turn(max(at, -at)) })
		if at < 0 {
			line.Text(1, 0, v.pages[-at].group, c.Theme.Heading)
			return
		}
		line.Text(1+min(len(v.pages[at].group), 1), 0, v.pages[at].label, c.Theme.Text)
		if at == v.page {
			list.Select(line)
		}
	})
	c.OnWheel(func(_, dy int) { v.turn(v.page + dy) })
	v.menu.Scrollbar(box, len(lines))
}

// drawCharts draws the selected chart and, as far as there is room, the others of its group.
func (v *View) drawCharts(c canvas.Canvas) {
	const narrowest, lowest = 60, 15
	group := v.pages[v.page].group
	first := slices.IndexFunc(v.pages, func(p page) bool { return p.group == group })
	count := 1
	for first+count < len(v.pages) && v.pages[first+count].group == group {
		count++
	}
	down := min(max(c.H/lowest, 1), count)
	across := min(max(c.W/narrowest, 1), (count+down-1)/down)
	down = min(down, (count+across-1)/across)
	skipped := (v.page - first) / (across * down) * (across * down)
	for k := range min(across*down, count-skipped) {
		at, x, y := first+skipped+k, k%across, k/across
		box := c.Sub(x*c.W/across, y*c.H/down, (x+1)*c.W/across-x*c.W/across, (y+1)*c.H/down-y*c.H/down)
		box.OnClick(func(int, int) { v.turn(at) })
		v.pages[at].chart(box.Box(v.pages[at].title, at == v.page && across*down > 1))
	}
	c.OnWheel(func(_, dy int) { v.turn(v.page + dy) })
}
