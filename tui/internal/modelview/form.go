package modelview

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"farebench/fit/model"
	"farebench/internal/calendar"
	"farebench/internal/table"
	"farebench/internal/workspace"
	"farebench/tui/internal/canvas"
	"farebench/tui/internal/list"
	"farebench/tui/internal/view"
	"farebench/tui/internal/widget"
)

// A form is the dialog of a fit's settings.
type form struct {
	session  *view.Session
	settings model.Settings
	options  []option
	cursor   list.Cursor
	start    func(model.Settings)
}

// An option is one line of the form.
type option struct {
	label, help string
	show        func() string
	step        func(by int)
}

// oneOf is an option that cycles through values. The first is shown for the zero value. The setting's present value
// is added if it is not among them.
func oneOf[T comparable](label, help string, value *T, name func(T) string, values ...T) option {
	var zero T
	if *value != zero && !slices.Contains(values, *value) {
		values = append(values, *value)
	}
	at := func() int { return max(slices.Index(values, *value), 0) }
	return option{label, help, func() string { return name(values[at()]) }, func(by int) { *value = values[(at()+by+len(values))%len(values)] }}
}

func word[T ~string](value T) string { return string(value) }

func onOff(on bool) string { return map[bool]string{true: "on", false: "off"}[on] }

func newForm(session *view.Session, h workspace.History, settings model.Settings, start func(model.Settings)) *form {
	f := &form{session: session, settings: settings, start: start}
	s := &f.settings
	f.options = []option{
		oneOf("Endogeneity", "How to allow for prices that followed demand. Off makes no correction.", &s.Endogeneity, word, model.Structural, model.Paper, model.OneStage),
		oneOf("Flight strength", "Allow for flights that sell well from start to end. With Off, prices can be far too high.", &s.Strength, word, model.StrengthAuto, model.StrengthOff),
		{"Instrument", "A column that moves the price, and not this market's demand.", s.InstrumentName, func(int) { f.askInstrument() }},
		oneOf("Smoothing", "What sets how smooth each effect is. BIC is the paper's, and smoother.", &s.Smoothing, word, model.REML, model.BIC),
		oneOf("Gamma, for BIC", "With BIC, a factor above 1 gives smoother effects.", &s.Gamma, func(x float64) string { return strconv.FormatFloat(cmp.Or(x, 1), 'g', -1, 64) }, 0, 1.4, 2),
		oneOf("Double monotone", "Let price sensitivity only fall towards departure.", &s.DoubleMonotone, onOff, false, true),
		knotsOption(s),
	}
	if h.Model.Inputs.Departure {
		f.options = append(f.options,
			oneOf("Turbulence", "Let demand, sensitivity and the booking curve move with the selling date.", &s.Turbulence, onOff, false, true),
			option{"As of", "Use nothing sold after this date.", f.showAsOf, func(int) { f.askAsOf() }},
			oneOf("History", "How far back the fit looks. The paper uses two years.", &s.HistoryDays, showHistory, 0, 730, 365, 182),
			oneOf("Data view", "Keep the rows sold in that window, or whole flights that departed in it.", &s.View, word, model.SellingDates, model.DepartureDates))
	}
	if h.Paths != nil { // the sample is fitted market by market
		by := strings.Join(s.By, ",")
		split := oneOf("Segments by", "What splits the data. Automatic is market and weekday, with shared curves.", &by,
			func(by string) string { return cmp.Or(by, "automatic") }, "", "market,weekday", "market", "none")
		step := split.step
		split.step = func(steps int) {
			step(steps)
			s.By = strings.FieldsFunc(by, func(r rune) bool { return r == ',' })
		}
		f.options = append(f.options, split)
	}
	return f
}

// knotsOption cycles through letting the data decide, an exponential curve, and a number of knots.
func knotsOption(s *model.Settings) option {
	const automatic, exponential, most = "automatic", "0, exponential", 5
	choices := []string{automatic, exponential}
	for knots := 1; knots <= most; knots++ {
		choices = append(choices, strconv.Itoa(knots))
	}
	at := func() int {
		if s.PriceKnots == 0 && !s.Exponential {
			return 0
		}
		return min(s.PriceKnots, most) + 1
	}
	return option{
		label: "Price knots", help: "The number of prices at which the slope may change. Automatic chooses it from the data.",
		show: func() string { return choices[at()] },
		step: func(by int) {
			next := (at() + by + len(choices)) % len(choices)
			s.PriceKnots, s.Exponential = max(next-1, 0), choices[next] == exponential
		},
	}
}

func (f *form) askInstrument() {
	const help = "A column of the bookings, such as transfer bookings or the arm of a price test. Leave it empty for the bidprice."
	widget.Ask(f.session, "Instrument", help, f.settings.Instrument, func(column string) error {
		if f.settings.Instrument = column; strings.EqualFold(column, "bidprice") {
			f.settings.Instrument = ""
		}
		return nil
	})
}

func showHistory(days int) string {
	if days == 0 {
		return "all"
	}
	return strconv.Itoa(days) + " days"
}

func (f *form) showAsOf() string {
	if f.settings.AsOf.IsZero() {
		return "the last sale"
	}
	return f.settings.AsOf.Format(time.DateOnly)
}

func (f *form) askAsOf() {
	widget.Ask(f.session, "As of", "The last selling date that the fit may see, as in 2026-01-15. Leave it empty for all.", "", func(entry string) error {
		if entry == "" {
			f.settings.AsOf = time.Time{}
			return nil
		}
		day, err := table.ParseDate(entry)
		if err != nil {
			return errors.New("That is not a date. Enter one as in 2026-01-15.")
		}
		f.settings.AsOf = calendar.Date(day)
		return nil
	})
}

func (f *form) Draw(c canvas.Canvas) {
	const labelWidth = 19
	inside := widget.Window(c, "Fit again", 44, len(f.options)+2)
	rows, foot := inside.SplitY(inside.H - 2)
	f.cursor.Draw(rows, len(f.options), func(line canvas.Canvas, i int) {
		o := f.options[i]
		line.Text(2, 0, o.label, c.Theme.Text)
		end := line.Text(labelWidth+2, 0, o.show(), c.Theme.Input)
		if i == f.cursor.At {
			line.Set(labelWidth, 0, '◂', c.Theme.Text)
			line.Set(end+1, 0, '▸', c.Theme.Text)
			list.Select(line)
			line.OnClick(func(int, int) { o.step(1) })
		}
	})
	foot.Text(foot.Text(0, 1, " enter ", c.Theme.Cursor)+1, 1, "fit, in the background", c.Theme.Text)
	foot.Row(1).OnClick(func(int, int) { f.accept() })
}

func (f *form) Keys() []view.Binding {
	return []view.Binding{
		view.UpDown("option", "Choose an option", func(by int) { f.cursor.Move(by, len(f.options)) }),
		view.LeftRight("change", "Change it", func(by int) { f.options[f.cursor.At].step(by) }),
		{Keys: []string{"enter"}, Short: "fit", Help: "Start the fit", Do: f.accept},
		widget.Cancel(f.session, f),
	}
}

func (f *form) accept() {
	if f.settings.Smoothing != model.BIC {
		f.settings.Gamma = 0
	}
	if f.settings.Endogeneity == model.OneStage {
		f.settings.Instrument = ""
	}
	f.session.Close(f)
	f.start(f.settings)
}

func (f *form) Hint() string { return f.options[f.cursor.At].help }
