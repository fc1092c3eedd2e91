package widget

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"farebench/internal/atomicfile"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
)

type prompt struct {
	session     *view.Session
	title, text string
	field       Field
	accept      func(string) error
	refusal     string
}

// Ask opens a prompt for one line of text. When accept refuses the entry, the prompt stays, with the reason.
func Ask(s *view.Session, title, text, suggestion string, accept func(entry string) error) {
	p := &prompt{session: s, title: title, text: text, accept: accept}
	p.field.Suggest(suggestion)
	s.Open(p)
}

// AskPath asks for a file to write, until it gets one that can be written. It adds the extension to a name without it.
func AskPath(s *view.Session, title, text, suggestion, extension string, use func(path string) error) {
	Ask(s, title, text, suggestion, func(typed string) error {
		path := Path(typed)
		if path == "" || os.IsPathSeparator(path[len(path)-1]) {
			return errors.New("type a name for the file.")
		}
		if !strings.EqualFold(filepath.Ext(path), extension) {
			path += extension
		}
		if err := atomicfile.Check(path); err != nil {
			return err
		}
		return use(path)
	})
}

func (p *prompt) Draw(c canvas.Canvas) {
	w := textWidth(c)
	text, style := p.text, c.Theme.Dim
	if p.refusal != "" {
		text, style = p.refusal, c.Theme.Error
	}
	inside := Window(c, p.title, w, len(canvas.Wrap(text, w))+2)
	p.field.Draw(inside)
	inside.Paragraph(2, text, style)
}

func (p *prompt) Type(key view.Key) bool {
	p.refusal = ""
	return p.field.Type(key)
}

func (p *prompt) Keys() []view.Binding {
	return []view.Binding{{Keys: []string{"enter"}, Short: "accept", Do: p.submit}, Cancel(p.session, p)}
}

func (p *prompt) submit() {
	p.session.Close(p)
	if err := p.accept(strings.TrimSpace(p.field.String())); err != nil {
		p.refusal = view.Sentence(err)
		p.session.Open(p)
	}
}

func (p *prompt) Hint() string { return "" }
