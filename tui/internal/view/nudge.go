package view

import "strings"

// Nudges binds + and - to small steps of one of the selected scenario's inputs, and < and > to large ones.
func (s *Session) Nudges(input string) []Binding {
	name := strings.ToLower(s.Book.Field(input).Label)
	step := func(big bool) func(int) {
		return func(by int) { s.Failed(s.Book.Nudge(s.Selected, input, by, big)) }
	}
	return []Binding{
		Pair("+/-", name, "Adjust the scenario's "+name+" by a small step", step(false), "-", "+"),
		Pair("</>", "", "Adjust it by a large step", step(true), "<", ">"),
	}
}
