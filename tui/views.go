package tui

import "farebench/tui/internal/view"

// makeViews lists the tabs, in their order.
func (s *shell) makeViews() []view.View {
	return []view.View{s.sheet}
}
