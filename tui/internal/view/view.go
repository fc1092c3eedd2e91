// Package view defines the interfaces between the shell and its views, and the state that they share.
package view

import "farebench/tui/internal/canvas"

// A Pane is a view or a dialog. It takes the mouse through the canvas, as it draws.
type Pane interface {
	// Draw makes the whole picture anew, after every event. The canvas can have any size, down to nothing.
	Draw(c canvas.Canvas)
	// Keys are those that apply now, the most useful first. They make the footer and the help.
	Keys() []Binding
	// Hint is one line that explains what is selected.
	Hint() string
}

// A View is one tab of the workbench.
type View interface {
	Pane
	Title() string
}

// A TextReceiver is a pane that takes text. It is offered each key and paste before any binding, and says if it took it.
type TextReceiver interface {
	Type(key Key) bool
}

// An Editor is a view that at times takes every letter as text. The footer then leaves the shell's keys out.
type Editor interface {
	Editing() bool
}

// A Sectioned is a view with more keys than apply at any one time. The help lists its sections in place of Keys.
type Sectioned interface {
	Sections() []Section
}

// A Section is a titled list of keys.
type Section struct {
	Title string
	Keys  []Binding
}

// Sections are all the keys of a view.
func Sections(v View) []Section {
	if sectioned, ok := v.(Sectioned); ok {
		return sectioned.Sections()
	}
	return []Section{{Title: v.Title(), Keys: v.Keys()}}
}
