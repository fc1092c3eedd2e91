package view

import (
	"slices"
	"strings"
)

// Paste is the name of the key that carries pasted text.
const Paste = "paste"

// A Key is one keypress, or a paste.
type Key struct {
	Name string // as Bubble Tea writes it: "a", "A", "space", "enter", "esc", "ctrl+s", "shift+left", "pgdown"
	Text string // what it types, if anything
	// InBurst marks a key that came among others, too fast to have been typed.
	InBurst bool
}

// A Binding ties keys to an action and to the words for it.
type Binding struct {
	Keys  []string // with none, the binding only describes what a TextReceiver takes
	Label string   // the keys as the footer shows them, if not the first of Keys
	Short string   // a word or two for the footer; with none, only the help lists the binding
	Help  string   // a phrase for the help, such as "Copy the scenario"
	Off   string   // why the action cannot be taken now; pressing the key says so
	Do    func()
	DoKey func(name string) // instead of Do, for keys that differ in what they do
	// Deliberate marks an action that undo cannot take back, such as writing a file. A key in a burst never starts it.
	Deliberate bool
}

var arrows = strings.NewReplacer("pgup", "pgup", "pgdown", "pgdn", "left", "←", "right", "→", "up", "↑", "down", "↓")

// Caption is the keys as the footer shows them.
func (b Binding) Caption() string {
	if b.Label != "" {
		return b.Label
	}
	return arrows.Replace(b.Keys[0])
}

var arrowNames = strings.NewReplacer("←↑↓→", "arrows", "←→", "left/right", "↑↓", "up/down", "↑ ↓", "up/down")

// InWords spells out the arrows of the label, for ASCII, where they would look like the keys < > ^ and v.
func (b Binding) InWords() Binding {
	b.Label = arrowNames.Replace(b.Label)
	return b
}

// AllKeys is the keys as the help shows them.
func (b Binding) AllKeys() string {
	if len(b.Keys) == 0 {
		return b.Label
	}
	return arrows.Replace(strings.Join(b.Keys, " "))
}

// Press runs the first of the bindings that has the key, and reports whether there was one.
func (s *Session) Press(bindings []Binding, key Key) bool {
	i := slices.IndexFunc(bindings, func(b Binding) bool { return slices.Contains(b.Keys, key.Name) })
	if i < 0 {
		return false
	}
	switch b := bindings[i]; {
	case b.Off != "":
		s.Warn(b.Off)
	case b.Deliberate && key.InBurst:
		s.Message = Message{"These keys came too fast to have been typed, so " + key.Name + " and the keys after it were ignored. Press it on its own.", Failure}
	case b.DoKey != nil:
		b.DoKey(key.Name)
	default:
		b.Do()
	}
	return true
}

// Offer gives a key to a pane, and reports whether it took it.
func (s *Session) Offer(p Pane, key Key) bool {
	if receiver, ok := p.(TextReceiver); ok && receiver.Type(key) {
		return true
	}
	return s.Press(p.Keys(), key)
}

// Arrows binds the four arrows and hjkl.
func Arrows(short, help string, move func(dx, dy int)) Binding {
	across, along := LeftRight("", "", func(d int) { move(d, 0) }), UpDown("", "", func(d int) { move(0, d) })
	return Binding{
		Keys: []string{"left", "down", "up", "right", "h", "j", "k", "l"}, Label: "←↑↓→", Short: short, Help: help,
		DoKey: func(name string) {
			if slices.Contains(across.Keys, name) {
				across.DoKey(name)
			} else {
				along.DoKey(name)
			}
		},
	}
}

// UpDown binds ↑, ↓, k and j.
func UpDown(short, help string, move func(by int)) Binding {
	return Pair("↑↓", short, help, move, "up", "down", "k", "j")
}

// LeftRight binds ←, →, h and l.
func LeftRight(short, help string, move func(by int)) Binding {
	return Pair("←→", short, help, move, "left", "right", "h", "l")
}

// Pair binds keys that step back (-1) and forth (1), given in that order, pair after pair.
func Pair(label, short, help string, step func(by int), keys ...string) Binding {
	return Binding{Keys: keys, Label: label, Short: short, Help: help, DoKey: func(name string) {
		step(slices.Index(keys, name)%2*2 - 1)
	}}
}
