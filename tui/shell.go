package tui

import (
	"context"
	"os"
	"slices"

	tea "charm.land/bubbletea/v2"
	"github.com/atotto/clipboard"
	"github.com/charmbracelet/colorprofile"

	"farebench/scenario"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/sheet"
	"farebench/tui/internal/theme"
	"farebench/tui/internal/view"
)

// The shell is Bubble Tea's model. It passes events to the views, and draws the header and the footer around them.
type shell struct {
	ctx     context.Context
	options Options
	session *view.Session
	sheet   *sheet.View
	views   []view.View // none until the first book is open

	screen        canvas.Screen
	theme         *theme.Theme
	colours       colorprofile.Profile
	width, height int
	mouse         bool
	burst         burst
	frame         string // the last one drawn
	unchanged     bool   // the last event changed nothing, so that frame is still right

	recovery   *scenario.Recovery // nil when drafts cannot be kept
	noRecovery error
	folder     string // of the last file picked
	workbook   string // the last one exported

	quitting bool
	failure  error // why the files given at the start did not open
}

func newShell(ctx context.Context, options Options, getenv func(string) string) *shell {
	s := &shell{ctx: ctx, options: options, session: view.NewSession(ctx), theme: firstTheme(options, getenv), mouse: !options.NoMouse}
	s.session.Files, s.session.Showing = options.forFiles(), sheet.Title
	s.colours = colorprofile.TrueColor // until the terminal reports fewer
	s.session.Decimal = view.UsersDecimalMark(getenv)
	s.start()
	return s
}

// posted is the result of background work.
type posted func()

func (s *shell) listen() tea.Msg {
	select {
	case apply := <-s.session.Posted():
		return posted(apply)
	case <-s.ctx.Done():
		return nil
	}
}

func (s *shell) Init() tea.Cmd {
	if s.theme.Tone == theme.Unknown {
		return tea.Batch(s.listen, tea.RequestBackgroundColor)
	}
	return s.listen
}

func (s *shell) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	var next tea.Cmd
	switch msg := msg.(type) {
	case posted:
		msg()
		next = s.listen
	case burstEnded:
		if s.unchanged = int(msg) != s.burst.serial || len(s.burst.keys) == 0; !s.unchanged {
			s.endBurst()
		}
	case tea.KeyPressMsg:
		key := view.Key{Name: msg.String(), Text: msg.Text}
		if textOf(key) != "" {
			s.unchanged = true
			return s, s.burst.hold(key)
		}
		s.endBurst()
		s.press(key)
	default:
		s.endBurst()
		s.handle(msg)
	}
	s.keepWork()
	if s.quitting {
		return s, tea.Quit
	}
	return s, tea.Batch(next, s.sendClipboard())
}

// handle takes what the terminal sends besides keys.
func (s *shell) handle(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.PasteMsg:
		s.press(view.Key{Name: view.Paste, Text: msg.Content})
	case tea.MouseClickMsg:
		if msg.Button == tea.MouseLeft {
			s.session.Message = view.Message{}
			s.screen.Click(msg.X, msg.Y)
		}
	case tea.MouseWheelMsg:
		s.turnWheel(msg.Mouse())
	case tea.WindowSizeMsg:
		s.width, s.height = msg.Width, msg.Height
	case tea.BackgroundColorMsg:
		s.adoptBackground(msg.IsDark())
	case tea.ColorProfileMsg:
		s.colours, s.theme = msg.Profile, s.theme.For(msg.Profile)
	}
}

func (s *shell) adoptBackground(dark bool) {
	switch {
	case s.theme.Tone != theme.Unknown:
	case dark:
		s.theme = theme.New(theme.Dark, s.theme.ASCII).For(s.colours)
	default:
		s.theme = theme.New(theme.Light, s.theme.ASCII).For(s.colours)
	}
}

func (s *shell) turnWheel(m tea.Mouse) {
	var dx, dy int
	switch m.Button {
	case tea.MouseWheelUp:
		dy = -1
	case tea.MouseWheelDown:
		dy = 1
	case tea.MouseWheelLeft:
		dx = -1
	case tea.MouseWheelRight:
		dx = 1
	}
	if m.Mod.Contains(tea.ModShift) {
		dx, dy = dy, dx
	}
	s.screen.Wheel(m.X, m.Y, dx, dy)
}

// press offers a key to the dialog if there is one, and otherwise to the view and then the shell.
func (s *shell) press(key view.Key) {
	session := s.session
	session.Message = view.Message{}
	switch dialog := session.Dialog(); {
	case s.quitting:
	case dialog != nil && key.Name == "ctrl+c":
		session.Offer(dialog, view.Key{Name: "esc"})
	case dialog != nil:
		session.Offer(dialog, key)
	case !session.Offer(s.front(), key):
		session.Press(s.keys(), key)
	}
}

func (s *shell) frontIndex() int {
	return max(slices.IndexFunc(s.views, func(v view.View) bool { return v.Title() == s.session.Showing }), 0)
}

func (s *shell) front() view.View { return s.views[s.frontIndex()] }

// keepWork updates the recovery draft. It runs after every event.
func (s *shell) keepWork() {
	session := s.session
	if session.Book == nil {
		return
	}
	session.Selected = max(min(session.Selected, session.Book.Len()-1), 0)
	if s.recovery != nil {
		session.Failed(s.recovery.Keep(session.Book))
	}
}

// sendClipboard copies in two ways: through the terminal, which works over SSH, and through the system's clipboard, for
// terminals that do not support it.
func (s *shell) sendClipboard() tea.Cmd {
	text := s.session.Decimal.ForCopy(s.session.Clipboard)
	if text == "" {
		return nil
	}
	s.session.Clipboard = ""
	return tea.Batch(tea.SetClipboard(text), func() tea.Msg {
		if os.Getenv("SSH_TTY") == "" {
			_ = clipboard.WriteAll(text) // many systems have no clipboard program
		}
		return nil
	})
}

func (s *shell) View() tea.View {
	if !s.unchanged {
		s.draw(s.screen.Start(s.width, s.height, s.theme))
		s.frame = s.screen.Styled()
	}
	s.unchanged = false
	frame := tea.NewView(s.frame)
	frame.AltScreen = true
	if s.mouse {
		frame.MouseMode = tea.MouseModeCellMotion
	}
	return frame
}
