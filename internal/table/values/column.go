package values

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"farebench/internal/table/celltext"
)

// A Column holds one field's cells of one block.
type Column struct {
	Spec    Spec
	allowed FormatSet
	epoch   int
	Divisor float64
	Evidence

	Values []float64
	// alternatives hold, by format, the values of the ambiguous cells, and NaN for the others. They are empty until needed.
	alternatives [maxFormats][]float64
	Errors       []CellError

	Codes      []int32
	Labels     []string         // cleaned, by code
	index      map[string]int32 // by raw text
	TotalCodes []int32          // codes of the labels that mark a total
	last       string           // the raw label of the row before
}

// A CellError is a cell that could not be read.
type CellError struct {
	Row     int
	Problem string // the cause, then the remedy
}

// A Spec says how the cells of a column are to be read.
type Spec struct {
	Kind       Kind
	Blanks     []string // words that mean an empty cell here, beside NA, null and the like
	DashIsZero bool     // otherwise a dash is an empty cell
	Months     bool     // a date may be a month, which stands for its first day
}

// NewColumn returns an empty column. The epoch is the day number of Excel's serial 0.
func NewColumn(spec Spec, chosen Formats, epoch int) *Column {
	return &Column{Spec: spec, allowed: spec.Kind.Allowed(chosen), epoch: epoch, Divisor: 1}
}

func resize[T int32 | float64](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/8)
	}
	return s[:n]
}

// Reset makes room for a new block of n rows, each of which must then be put.
func (c *Column) Reset(n int) {
	c.Evidence = Evidence{Possible: c.allowed}
	c.Errors = c.Errors[:0]
	if c.Spec.Kind == Label {
		c.Codes, c.Labels, c.TotalCodes, c.index = resize(c.Codes, n), c.Labels[:0], c.TotalCodes[:0], map[string]int32{}
		return
	}
	c.Values = resize(c.Values, n)
	for format := range c.alternatives {
		c.alternatives[format] = c.alternatives[format][:0]
	}
}

// Empty reports whether a row has no value.
func (c *Column) Empty(row int) bool {
	if c.Spec.Kind == Label {
		return c.Labels[c.Codes[row]] == ""
	}
	return math.IsNaN(c.Values[row])
}

// Put reads the raw text of a cell. Rows are put in order.
func (c *Column) Put(row int, text string) {
	switch c.Spec.Kind {
	case Label:
		c.PutLabel(row, text)
	case Date:
		c.putPlain(row, text, isoDate(text))
	case Time:
		c.putPlain(row, text, plainTime(text))
	default:
		c.PutNumber(row, text)
	}
}

// Repeat gives a row the value of the one above, if that has one.
func (c *Column) Repeat(row int) bool {
	c.Values[row] = c.Values[row-1]
	if c.Ambiguous.Row > 0 {
		for format := range c.alternatives {
			if values := c.alternatives[format]; len(values) > 0 {
				values[row] = values[row-1]
			}
		}
	}
	return !math.IsNaN(c.Values[row])
}

// putPlain takes a value that a fast path read, or NaN where that failed.
func (c *Column) putPlain(row int, text string, value float64) {
	if c.Values[row] = value; math.IsNaN(value) {
		c.putFormatted(row, text)
	}
}

// PutNumber is Put for a column of numbers or money.
func (c *Column) PutNumber(row int, text string) {
	value, pointed, ok := plainNumber(text)
	switch {
	case ok && !pointed:
		c.Values[row], c.hundreds = value, c.hundreds || value >= 100
	case ok && c.Possible == 1<<decimalPoint:
		c.Values[row] = value
	case text == "":
		c.Values[row] = math.NaN()
	default:
		c.putFormatted(row, text)
	}
}

// PutLabel is Put for a column of labels.
func (c *Column) PutLabel(row int, text string) {
	if row > 0 && text == c.last {
		c.Codes[row] = c.Codes[row-1]
		return
	}
	code, known := c.index[text]
	if !known {
		raw := strings.Clone(text)
		label := c.clean(row, raw)
		code = int32(len(c.Labels))
		c.index[raw], c.Labels = code, append(c.Labels, label)
		if celltext.IsTotal(label) {
			c.TotalCodes = append(c.TotalCodes, code)
		}
	}
	c.Codes[row], c.last = code, text
}

// clean records the first cell that is not UTF-8. A cell that is not Windows-1252 either replaces it.
func (c *Column) clean(row int, raw string) string {
	text, legacy := celltext.Clean(raw)
	if legacy {
		if celltext.NotWestern(raw) && !celltext.NotWestern(c.NotUTF8.Text) {
			c.NotUTF8 = Example{}
		}
		c.NotUTF8.keepFirst(row+1, raw, &unreadable)
	}
	return text
}

// putFormatted reads a value that is not in the plainest form.
func (c *Column) putFormatted(row int, raw string) {
	text := c.clean(row, raw)
	if c.Spec.DashIsZero && IsDash(text) {
		c.Values[row] = 0
		c.Dash.keepFirst(row+1, text, &unreadable)
		return
	}
	if text == "" || !celltext.IsDigit(text[0]) && (celltext.EqualsAny(text, blanks) || IsDash(text) || celltext.EqualsAny(text, c.Spec.Blanks)) {
		c.Values[row] = math.NaN()
		return
	}
	var r Candidates
	switch c.Spec.Kind {
	case Date:
		if r = ReadDate(text, c.epoch); c.Spec.Months && math.IsNaN(r[DayFirst]) && math.IsNaN(r[MonthFirst]) && math.IsNaN(r[yearFirst]) {
			r = inEveryFormat(readMonth(text))
		}
		if !c.allowed.Single() {
			c.ranges.observe(row+1, text, &r)
		}
	case Time:
		r = ReadTime(text)
		c.padded = c.padded || len(text) > 3 && isMark(text[len(text)-3]) && text[len(text)-1] == '0'
	default:
		var currency string
		if r, currency = readNumber(text, c.Spec.Kind); currency != "" {
			c.observeCurrency(row+1, currency)
		}
		if c.Divisor > 1 && strings.Contains(text, "%") { // so that Rescale does not divide it again
			r[decimalPoint], r[decimalComma] = r[decimalPoint]*c.Divisor, r[decimalComma]*c.Divisor
		}
		c.hundreds = c.hundreds || r[decimalPoint] == r[decimalComma] && r[decimalPoint] >= 100
	}
	c.FirstText.keepFirst(row+1, text, &r)
	c.putCandidates(row, text, &r)
}

func (c *Column) putCandidates(row int, text string, r *Candidates) {
	fitting, differ := r.Fits(c.allowed)
	if fitting == 0 {
		c.reject(row, text, r)
		return
	}
	c.observe(row+1, text, r, fitting, differ)
	c.Values[row] = r[fitting.First()]
	for format, value := range r {
		if c.Spec.Kind == Time && fitting != c.allowed && int(value)%5 != 0 {
			c.offGrid |= 1 << format
		}
		if differ && c.Possible.Has(format) && value != c.Values[row] {
			c.alternative(format)[row] = value
		}
	}
}

func (c *Column) alternative(format int) []float64 {
	if len(c.alternatives[format]) == 0 {
		c.alternatives[format] = resize(c.alternatives[format], len(c.Values))
		for i := range c.Values {
			c.alternatives[format][i] = math.NaN()
		}
	}
	return c.alternatives[format]
}

// ApplyFormat gives the ambiguous cells their values in the chosen format.
func (c *Column) ApplyFormat(format int) {
	for row, value := range c.alternatives[format] {
		if !math.IsNaN(value) {
			c.Values[row] = value
		}
	}
}

// Rescale divides the values by Divisor.
func (c *Column) Rescale() {
	if c.Divisor == 1 {
		return
	}
	for row, value := range c.Values {
		if value != 0 { // which would turn into -0
			c.Values[row] = value / c.Divisor
		}
	}
}

func (c *Column) reject(row int, text string, r *Candidates) {
	f := c.Spec.Kind.Family()
	c.Values[row] = math.NaN()
	problem := fmt.Sprintf("%s is not %s. %s", celltext.Quote(text), f.noun, f.remedy)
	switch fitting, _ := r.Fits(f.all()); {
	case fitting == 0:
	case !c.allowed.Single():
		problem = fmt.Sprintf("%s is not %s, unless it is written %s. If it is, give --%s %s.",
			celltext.Quote(text), f.noun, f.phrases[fitting.First()], f.flag, f.names[fitting.First()])
	default:
		format := c.allowed.First()
		problem = fmt.Sprintf("%s is not %s written %s, as --%s %s asks.", celltext.Quote(text), f.noun, f.phrases[format], f.flag, f.names[format])
	}
	c.Errors = append(c.Errors, CellError{row, problem})
}

// PutCell reads a cell whose type the file gives.
func (c *Column) PutCell(row int, cell Cell) {
	kind := c.Spec.Kind
	if kind == Label || cell.Type == TextCell || cell.Type == ErrorCell {
		c.Put(row, cell.Text)
		return
	}
	r := unreadable
	switch {
	case cell.Type == DateCell && kind == Date:
		r = inEveryFormat(plausibleDay(cell.Number))
	case cell.Type == DateCell && kind == Time:
		r = inEveryFormat(minuteOf(cell.Number))
	case cell.Type == DateCell:
	case math.IsNaN(cell.Number):
		c.Values[row] = cell.Number
		return
	case kind == Date:
		r = inEveryFormat(numericDate(cell.Number, c.epoch))
	case kind == Time:
		r = numericTime(cell.Number, "")
	case !math.IsInf(cell.Number, 0):
		if cell.Currency != "" {
			c.observeCurrency(row+1, cell.Currency)
		}
		c.Values[row], c.hundreds = cell.Number, c.hundreds || cell.Number >= 100
		return
	}
	if fitting, _ := r.Fits(c.allowed); fitting != c.allowed || kind == Time && cell.Type == NumberCell {
		cell.Text = cell.Format()
	}
	c.putCandidates(row, cell.Text, &r)
}

// Keep drops all but the given rows, which are in order.
func (c *Column) Keep(rows []int32) {
	if c.Spec.Kind == Label {
		c.Codes = Gather(c.Codes, rows)
		return
	}
	c.Values = Gather(c.Values, rows)
	for format, values := range c.alternatives {
		if len(values) > 0 {
			c.alternatives[format] = Gather(values, rows)
		}
	}
}

// Gather keeps the given elements of s, in place. The rows are in order.
func Gather[T int32 | float64](s []T, rows []int32) []T {
	for i, row := range rows {
		s[i] = s[row]
	}
	return s[:len(rows)]
}

// WithFormat returns a copy with the values that a format would give.
func (c *Column) WithFormat(format int) *Column {
	trial := *c
	trial.Values = slices.Clone(c.Values)
	trial.ApplyFormat(format)
	return &trial
}
