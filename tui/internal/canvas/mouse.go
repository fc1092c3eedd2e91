package canvas

import "slices"

type zone struct {
	area  Canvas
	click func(x, y int)
	wheel func(dx, dy int)
}

// OnClick answers clicks on the canvas until the next frame, in its own coordinates. The last drawn wins.
func (c Canvas) OnClick(do func(x, y int)) {
	c.screen.zones = append(c.screen.zones, zone{area: c, click: do})
}

// OnWheel answers the wheel over the canvas until the next frame. A notch down is dy 1, and one to the right dx 1.
func (c Canvas) OnWheel(do func(dx, dy int)) {
	c.screen.zones = append(c.screen.zones, zone{area: c, wheel: do})
}

// ForgetMouseZones makes all that was drawn so far ignore the mouse.
func (s *Screen) ForgetMouseZones() { s.zones = s.zones[:0] }

// Click passes a click to what was drawn there.
func (s *Screen) Click(x, y int) {
	for _, z := range slices.Backward(s.zones) {
		if z.click != nil && z.area.has(x-z.area.left, y-z.area.top) {
			z.click(x-z.area.left, y-z.area.top)
			return
		}
	}
}

// Wheel passes a turn of the wheel to what was drawn there.
func (s *Screen) Wheel(x, y, dx, dy int) {
	for _, z := range slices.Backward(s.zones) {
		if z.wheel != nil && z.area.has(x-z.area.left, y-z.area.top) {
			z.wheel(dx, dy)
			return
		}
	}
}
