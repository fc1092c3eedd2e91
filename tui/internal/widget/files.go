package widget

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/view"
)

type filePicker struct {
	session     *view.Session
	title, hint string
	pick        func(path string)

	folder string // what is typed starts from here
	typed  Field
	listed string // the folder that the list shows
	list   List
	fault  error
}

// PickFile opens a list of the files in a folder. Typing narrows it, and a typed or pasted path leads elsewhere.
func PickFile(s *view.Session, title, hint, folder string, pick func(path string)) {
	p := &filePicker{session: s, title: title, hint: hint, pick: pick}
	p.enter(folder)
	s.Open(p)
}

var shellEscape = regexp.MustCompile(`\\(.)`)

// Path reads a path as people type, paste or drop it: in quotes, with a backslash before each special
// character as a Mac terminal writes it, or starting with ~.
func Path(typed string) string {
	path := strings.TrimSpace(typed)
	if strings.IndexAny(path, `"'`) == 0 {
		path = strings.Trim(path, path[:1])
	} else if filepath.Separator == '/' {
		path = shellEscape.ReplaceAllString(path, "$1")
	}
	if rest, ok := strings.CutPrefix(path, "~"); ok && rest != "" && os.IsPathSeparator(rest[0]) {
		if home, err := os.UserHomeDir(); err == nil {
			return home + rest
		}
	}
	return path
}

func (p *filePicker) enter(folder string) {
	if whole, err := filepath.Abs(folder); err == nil {
		folder = whole
	}
	p.folder, p.typed = folder, Field{}
	p.follow()
}

// follow lists the folder that the typed text leads to, narrowed by the rest of the text.
func (p *filePicker) follow() {
	folder, name := filepath.Split(Path(p.typed.String()))
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(p.folder, folder)
	}
	if folder != p.listed {
		var entries []fs.DirEntry
		entries, p.fault = os.ReadDir(folder)
		p.listed = folder
		p.list.Fill(describe(folder, entries), 0)
	}
	p.list.Narrow(name)
	if name == "" {
		p.list.Move(1) // skip the entry for the parent folder
	}
}

const folderMark = string(filepath.Separator)

// describe lists the parent folder, the folders, then the files. Hidden ones open when their name is typed.
func describe(folder string, entries []fs.DirEntry) []Option {
	var folders, files []Option
	for _, entry := range entries {
		info, err := os.Stat(filepath.Join(folder, entry.Name()))
		switch {
		case err != nil, strings.HasPrefix(entry.Name(), "."), strings.HasPrefix(entry.Name(), "~$"):
		case info.IsDir():
			folders = append(folders, Option{Label: entry.Name() + folderMark})
		case info.Mode().IsRegular():
			detail := fileSize(info.Size()) + "  " + info.ModTime().Format(time.DateOnly)
			files = append(files, Option{Label: entry.Name(), Detail: detail})
		}
	}
	byName := func(a, b Option) int { return cmp.Compare(strings.ToLower(a.Label), strings.ToLower(b.Label)) }
	slices.SortFunc(folders, byName)
	slices.SortFunc(files, byName)
	return slices.Concat([]Option{{Label: ".." + folderMark}}, folders, files)
}

func fileSize(bytes int64) string {
	if bytes >= 1e6 {
		return fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
	}
	return fmt.Sprintf("%d kB", (bytes+999)/1000)
}

func (p *filePicker) Draw(c canvas.Canvas) {
	place := p.listed
	if canvas.Width(p.title+place) > textWidth(c)-6 {
		place = "…" + folderMark + filepath.Base(place)
	}
	p.list.Window(c, p.title+" · "+place, textWidth(c), min(max(len(p.list.options), 8), 20), &p.typed, p.accept)
}

func (p *filePicker) Type(key view.Key) bool {
	before := p.typed.String()
	if key.Name == "backspace" && before == "" {
		p.enter(filepath.Dir(p.folder))
		return true
	}
	took := p.typed.Type(key)
	if p.typed.String() != before {
		p.follow()
	}
	return took
}

func (p *filePicker) Keys() []view.Binding {
	return append(p.list.Keys(),
		view.Binding{Keys: []string{"enter"}, Short: "open", Do: p.accept},
		view.Binding{Label: "backspace", Short: "folder above"},
		Cancel(p.session, p))
}

func (p *filePicker) accept() {
	_, name := filepath.Split(Path(p.typed.String()))
	if index, ok := p.list.Selected(); ok {
		name = p.list.options[index].Label
	}
	path := filepath.Join(p.listed, name)
	switch info, err := os.Stat(path); {
	case err != nil:
		p.session.Warn("There is no " + path + ". Check the name, or pick a file from the list.")
	case info.IsDir():
		p.enter(path)
	default:
		p.session.Close(p)
		p.pick(Nearby(path))
	}
}

// Nearby shortens a path within the working folder, for messages.
func Nearby(path string) string {
	if here, err := os.Getwd(); err == nil {
		if short, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(short) {
			return short
		}
	}
	return path
}

func (p *filePicker) Hint() string {
	if p.fault != nil {
		return "This folder does not exist or cannot be read. Check the path, or go up with backspace."
	}
	return p.hint
}
