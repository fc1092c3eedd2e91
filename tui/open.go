package tui

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"farebench/fit"
	"farebench/internal/numfmt"
	"farebench/internal/workspace"
	"farebench/scenario"
	"farebench/tui/internal/departures"
	"farebench/tui/internal/sheet"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

func (s *shell) start() {
	s.withColumns(s.options.Files, s.openFirstFiles, s.failToStart)
}

func (s *shell) failToStart(err error) { s.quitting, s.failure = true, err }

func (s *shell) openFirstFiles() {
	files := s.session.Files
	var cancelled func()
	if len(s.options.Files) > 0 {
		cancelled = func() { s.failToStart(context.Canceled) }
	}
	s.wait("Opening "+describeFiles(s.options.Files), cancelled, func(ctx context.Context, progress func(fit.Progress)) func() {
		o, err := workspace.Open(ctx, s.options.Files, files, progress)
		if err != nil {
			return s.orPickAgain(files, s.options.Files, err, s.start, func() { s.failToStart(err) })
		}
		o.Notices = append(files.PickedNotices(s.options.Files...), o.Notices...)
		return func() { s.begin(o) }
	})
}

func describeFiles(paths []string) string {
	switch len(paths) {
	case 0:
		return "the sample"
	case 1:
		return filepath.Base(paths[0])
	}
	return numfmt.Count(len(paths), "file")
}

// begin shows the first book. Dialogs come up in the reverse of the order in which they open.
func (s *shell) begin(o *workspace.State) {
	session := s.session
	session.Book, session.Recent, session.Files = o.Book, o.Recent, o.Options
	s.sheet = sheet.New(session, s.options.Ladder)
	s.views = s.makeViews()
	if len(o.Recent) > 0 {
		session.Showing = comparingView
	}
	s.takeFlights(o.Flights)
	for _, l := range slices.Backward(o.Ladders) {
		sheet.Preview(session, filepath.Base(l.Path), l.Reading, true)
	}
	welcome := ""
	if len(s.options.Files) == 0 {
		welcome, o.Notices = "This sample is simulated. Press + to raise the bidprice, or o to open a file.", nil
	}
	if s.noRecovery != nil {
		o.Notices = append(o.Notices, view.Sentence(s.noRecovery))
	}
	s.announce(welcome, o.Notices)
	if s.recovery != nil {
		s.offerDrafts(s.recovery.Abandoned())
	}
}

// takeFlights sets the open flights, and shows the Departures view if the user asked for them. An empty source keeps
// the present flights, except that the sample's flights are dropped when the sample model is replaced.
func (s *shell) takeFlights(source workspace.FlightSource) {
	switch session := s.session; {
	case !source.None():
		if session.Flights, session.Notices = &source, nil; source.Asked {
			session.Showing = departures.Title
		}
	case session.Flights != nil && session.Flights.IsSample() && !session.Book.Source().Sample:
		session.Flights = nil
	}
}

func (s *shell) pointToFitNotices() string {
	if count := len(s.session.FitNotices()); count > 0 && s.session.Showing != departures.Title {
		return "The fit left " + numfmt.Count(count, "note") + " on how far to trust it: press w in the Sheet."
	}
	return ""
}

// comparingView shows recent bookings against the model.
const comparingView = "Markets"

// announce shows what was done, and any notices. If they are too long for the message lines, it opens a page with them
// and with the fit's notices.
func (s *shell) announce(done string, notices []string) {
	const longest = 230
	switch text := strings.TrimSpace(strings.Join(notices, " ") + " " + strings.TrimSpace(done+" "+s.pointToFitNotices())); {
	case len(notices) == 0:
		s.session.Say(text)
	case len(text) <= longest:
		s.session.Warn(text)
	case s.session.Showing == departures.Title && s.session.Flights != nil: // a page would cover the worklist
		s.session.Notices = notices
		s.session.Warn(strings.TrimSpace(done + " Opening the files left " + numfmt.Count(len(notices), "notice") + ": press w to read."))
	default:
		widget.Tell(s.session, "Notices", strings.TrimSpace(strings.Join(slices.Concat([]string{done}, notices, s.session.FitNotices()), "\n\n")))
	}
}

func (s *shell) pickFile() {
	widget.PickFile(s.session, "Open", "A model, bookings, a schedule, a fare ladder, scenarios or an exported workbook.", s.folder, s.matchAndOpen)
}

// read does one slow step of opening a file. A failure changes nothing.
func (s *shell) read(path string, step func(context.Context, func(fit.Progress)) (then func(), err error)) {
	cancelled := func() { s.session.Say("Cancelled. Nothing has changed.") }
	files := s.session.Files
	s.wait("Opening "+filepath.Base(path), cancelled, func(ctx context.Context, progress func(fit.Progress)) func() {
		then, err := step(ctx, progress)
		if err != nil {
			return s.orPickAgain(files, []string{path}, err, func() { s.matchAndOpen(path) }, func() { widget.Tell(s.session, "Not opened", view.Sentence(err)) })
		}
		return then
	})
}

func (s *shell) openFile(path string) {
	s.folder = filepath.Dir(path)
	files := s.session.Files.Beside(s.session.Book.Source().Model)
	s.read(path, func(context.Context, func(fit.Progress)) (func(), error) {
		switch kind, err := workspace.Identify(path, files); {
		case err != nil:
			return nil, err
		case kind == workspace.Ladder:
			reading, err := files.ReadLadders(path)
			return func() { sheet.Preview(s.session, filepath.Base(path), reading, false) }, err
		case kind == workspace.Bookings:
			return func() { s.askAboutBookings(path) }, nil
		case kind == workspace.Schedule:
			return func() { s.takeFlights(files.FlightsIn(path, kind)) }, nil
		case kind == workspace.Sensitivities:
			return func() { s.askAboutSensitivities(path) }, nil
		case kind == workspace.Model:
			return func() { s.openBook(path, s.takeModel) }, nil
		}
		return func() {
			s.unlessUnsaved("Open "+filepath.Base(path), func() { s.openBook(path, s.takeBook) })
		}, nil
	})
}

func (s *shell) askAboutBookings(path string) {
	s.session.Open(&widget.Question{
		Session: s.session, Title: filepath.Base(path),
		Text: "These are bookings. Fit a new model to them, compare them with the open model to see whether demand has moved, or list their open flights?",
		Answers: []widget.Answer{
			{Key: "f", Label: "fit", Do: func() { s.openBook(path, s.takeModel) }},
			{Key: "c", Label: "compare", Do: func() { s.session.Recent, s.session.Showing = []string{path}, comparingView }},
			{Key: "d", Label: "departures", Do: func() { s.takeFlights(s.session.Files.FlightsIn(path, workspace.Bookings)) }},
		},
	})
}

func (s *shell) openBook(path string, take func(*scenario.Book) (notices []string), with ...string) {
	openModel, files := s.session.Book.Source().Path, s.session.Files
	s.read(path, func(ctx context.Context, progress func(fit.Progress)) (func(), error) {
		opened, err := workspace.Open(ctx, append(with, path), files, progress)
		if errors.Is(err, scenario.ErrModelLost) && openModel != "" {
			return func() {
				text := filepath.Base(path) + " was made with a model that cannot be found. Price its scenarios with " + openModel + "?"
				widget.Confirm(s.session, "Model not found", text, "use that model", func() { s.openBook(path, take, openModel) })
			}, nil
		}
		return func() {
			notices := slices.Concat(files.PickedNotices(path), opened.Notices, take(opened.Book))
			s.takeFlights(opened.Flights)
			s.keepWork()
			s.announce("Opened "+filepath.Base(path)+".", notices)
		}, err
	})
}

func (s *shell) takeBook(book *scenario.Book) (notices []string) {
	s.session.Book, s.session.Selected, s.session.Recent, s.workbook = book, book.Baseline(), nil, ""
	return nil
}

// takeModel prices the open scenarios with another book's model. Those that came with the sample are not kept,
// unless they have been worked on.
func (s *shell) takeModel(other *scenario.Book) (notices []string) {
	book := s.session.Book
	ofSample := book.Source().Sample && book.Path() == ""
	if ofSample && !book.Unsaved() && len(book.Contents().Ladders) == 0 {
		return s.takeBook(other)
	}
	book.SetSource(other.Source())
	if ofSample && book.Result(book.Baseline()).Err != nil {
		s.offerFreshStart()
		return nil
	}
	for i := range book.Len() {
		if err := book.Result(i).Err; err != nil {
			return append(book.Notices(), book.Name(i)+" has no price with this model: "+err.Error())
		}
	}
	return book.Notices()
}

// offerFreshStart is for the analyst who tried the sample first, and whose own model has none of its markets.
func (s *shell) offerFreshStart() {
	book := s.session.Book
	s.session.Open(&widget.Question{
		Session: s.session, Title: "Start again?",
		Text: "The scenarios were made for the sample's flights, and this model cannot price them. Drop them and start with a new scenario, or keep them and choose another market?",
		Answers: []widget.Answer{
			{Key: "n", Label: "start a new one", Do: func() {
				s.takeBook(scenario.New(book.Source(), book.Contents().Ladders))
				s.announce("", s.session.Book.Notices())
			}},
			{Key: "k", Label: "keep them", Do: func() {
				s.session.Selected, s.session.Showing = book.Baseline(), sheet.Title
				s.sheet.GoTo(scenario.Market)
				s.announce("", book.Notices())
			}},
		},
	})
}
