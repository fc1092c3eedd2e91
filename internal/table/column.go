package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A column holds one field's cells of one block.
type column struct {
	spec    Spec
	allowed formatSet
	epoch   int
	divisor float64
	evidence

	values []float64
	// alternatives hold, by format, the values of the cells in doubt, and NaN for the others. They are empty until needed.
	alternatives [maxFormats][]float64
	faults       []CellError

	codes  []int32
	labels []string         // cleaned, by code
	index  map[string]int32 // by raw text
	totals []int32          // codes of the labels that mark a total
	last   string           // the raw label of the row before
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

// newColumn returns an empty column. The epoch is the day number of Excel's serial 0.
func newColumn(spec Spec, chosen Formats, epoch int) *column {
	return &column{spec: spec, allowed: spec.Kind.allowed(chosen), epoch: epoch, divisor: 1}
}

func resize[T int32 | float64](s []T, n int) []T {
	if cap(s) < n {
		return make([]T, n, n+n/8)
	}
	return s[:n]
}

// reset makes room for a new block of n rows, each of which must then be put.
func (c *column) reset(n int) {
	c.evidence = evidence{possible: c.allowed}
	c.faults = c.faults[:0]
	if c.spec.Kind == Label {
		c.codes, c.labels, c.totals, c.index = resize(c.codes, n), c.labels[:0], c.totals[:0], map[string]int32{}
		return
	}
	c.values = resize(c.values, n)
	for format := range c.alternatives {
		c.alternatives[format] = c.alternatives[format][:0]
	}
}

func (c *column) empty(row int) bool {
	if c.spec.Kind == Label {
		return c.labels[c.codes[row]] == ""
	}
	return math.IsNaN(c.values[row])
}

// put reads the raw text of a cell. Rows are put in order.
func (c *column) put(row int, text string) {
	switch c.spec.Kind {
	case Label:
		c.putLabel(row, text)
	case Date:
		c.putPlain(row, text, isoDate(text))
	case Time:
		c.putPlain(row, text, plainTime(text))
	default:
		c.putNumber(row, text)
	}
}

// repeat gives a row the value of the one above, if that has one.
func (c *column) repeat(row int) bool {
	c.values[row] = c.values[row-1]
	if c.doubt.row > 0 {
		for format := range c.alternatives {
			if values := c.alternatives[format]; len(values) > 0 {
				values[row] = values[row-1]
			}
		}
	}
	return !math.IsNaN(c.values[row])
}

// putPlain takes a value that a fast path read, or NaN where that failed.
func (c *column) putPlain(row int, text string, value float64) {
	if c.values[row] = value; math.IsNaN(value) {
		c.putWritten(row, text)
	}
}

func (c *column) putNumber(row int, text string) {
	value, pointed, ok := plainNumber(text)
	switch {
	case ok && !pointed:
		c.values[row], c.hundreds = value, c.hundreds || value >= 100
	case ok && c.possible == 1<<decimalPoint:
		c.values[row] = value
	case text == "":
		c.values[row] = math.NaN()
	default:
		c.putWritten(row, text)
	}
}

func (c *column) putLabel(row int, text string) {
	if row > 0 && text == c.last {
		c.codes[row] = c.codes[row-1]
		return
	}
	code, known := c.index[text]
	if !known {
		raw := strings.Clone(text)
		label := c.clean(row, raw)
		code = int32(len(c.labels))
		c.index[raw], c.labels = code, append(c.labels, label)
		if IsTotal(label) {
			c.totals = append(c.totals, code)
		}
	}
	c.codes[row], c.last = code, text
}

// clean remembers the first cell that is not UTF-8, or better, one that is not Windows-1252 either.
func (c *column) clean(row int, raw string) string {
	text, legacy := clean(raw)
	if legacy {
		if notWestern(raw) && !notWestern(c.legacy.text) {
			c.legacy = witness{}
		}
		c.legacy.testify(row+1, raw, &unreadable)
	}
	return text
}

// putWritten reads a value that is not in the plainest form.
func (c *column) putWritten(row int, raw string) {
	text := c.clean(row, raw)
	if c.spec.DashIsZero && IsDash(text) {
		c.values[row] = 0
		c.dash.testify(row+1, text, &unreadable)
		return
	}
	if text == "" || !isDigit(text[0]) && (equalsAny(text, blanks) || IsDash(text) || equalsAny(text, c.spec.Blanks)) {
		c.values[row] = math.NaN()
		return
	}
	var r reading
	switch c.spec.Kind {
	case Date:
		if r = readDate(text, c.epoch); c.spec.Months && math.IsNaN(r[dayFirst]) && math.IsNaN(r[monthFirst]) {
			r = certain(readMonth(text))
		}
	case Time:
		r = readTime(text)
		c.padded = c.padded || len(text) > 3 && isMark(text[len(text)-3]) && text[len(text)-1] == '0'
	default:
		var currency string
		if r, currency = readNumber(text, c.spec.Kind); currency != "" {
			c.weighCurrency(row+1, currency)
		}
		if c.divisor > 1 && strings.Contains(text, "%") { // so that rescale does not divide it again
			r[decimalPoint], r[decimalComma] = r[decimalPoint]*c.divisor, r[decimalComma]*c.divisor
		}
		c.hundreds = c.hundreds || r[decimalPoint] == r[decimalComma] && r[decimalPoint] >= 100
	}
	c.sample.testify(row+1, text, &r)
	c.putReading(row, text, &r)
}

func (c *column) putReading(row int, text string, r *reading) {
	fitting, differ := r.fits(c.allowed)
	if fitting == 0 {
		c.refuse(row, text, r)
		return
	}
	c.weigh(row+1, text, r, fitting, differ)
	c.values[row] = r[fitting.first()]
	for format, value := range r {
		if c.spec.Kind == Time && fitting != c.allowed && int(value)%5 != 0 {
			c.offGrid |= 1 << format
		}
		if differ && c.possible.has(format) && value != c.values[row] {
			c.alternative(format)[row] = value
		}
	}
}

func (c *column) alternative(format int) []float64 {
	if len(c.alternatives[format]) == 0 {
		c.alternatives[format] = resize(c.alternatives[format], len(c.values))
		for i := range c.values {
			c.alternatives[format][i] = math.NaN()
		}
	}
	return c.alternatives[format]
}

// settle gives the cells in doubt their values in the chosen format.
func (c *column) settle(format int) {
	for row, value := range c.alternatives[format] {
		if !math.IsNaN(value) {
			c.values[row] = value
		}
	}
}

func (c *column) rescale() {
	if c.divisor == 1 {
		return
	}
	for row, value := range c.values {
		if value != 0 { // which would turn into -0
			c.values[row] = value / c.divisor
		}
	}
}

func (c *column) refuse(row int, text string, r *reading) {
	f := c.spec.Kind.family()
	c.values[row] = math.NaN()
	problem := fmt.Sprintf("%s is not %s. %s", quote(text), f.noun, f.remedy)
	if fitting, _ := r.fits(c.spec.Kind.allowed(Formats{})); fitting != 0 {
		format := c.allowed.first()
		problem = fmt.Sprintf("%s is not %s written %s, as --%s %s asks.", quote(text), f.noun, f.phrases[format], f.flag, f.names[format])
	}
	c.faults = append(c.faults, CellError{row, problem})
}

// putCell reads a cell whose type the file gives.
func (c *column) putCell(row int, cell Cell) {
	kind := c.spec.Kind
	if kind == Label || cell.Type == TextCell || cell.Type == ErrorCell {
		c.put(row, cell.Text)
		return
	}
	r := unreadable
	switch {
	case cell.Type == DateCell && kind == Date:
		r = certain(plausibleDay(cell.Number))
	case cell.Type == DateCell && kind == Time:
		r = certain(minuteOf(cell.Number))
	case cell.Type == DateCell:
	case math.IsNaN(cell.Number):
		c.values[row] = cell.Number
		return
	case kind == Date:
		r = certain(numericDate(cell.Number, c.epoch))
	case kind == Time:
		r = numericTime(cell.Number, "")
	case !math.IsInf(cell.Number, 0):
		if cell.currency != "" {
			c.weighCurrency(row+1, cell.currency)
		}
		c.values[row], c.hundreds = cell.Number, c.hundreds || cell.Number >= 100
		return
	}
	if fitting, _ := r.fits(c.allowed); fitting != c.allowed || kind == Time && cell.Type == NumberCell {
		cell.Text = cell.written()
	}
	c.putReading(row, cell.Text, &r)
}

// keep drops all but the given rows, which are in order.
func (c *column) keep(rows []int32) {
	if c.spec.Kind == Label {
		c.codes = gather(c.codes, rows)
		return
	}
	c.values = gather(c.values, rows)
	for format, values := range c.alternatives {
		if len(values) > 0 {
			c.alternatives[format] = gather(values, rows)
		}
	}
}

func gather[T int32 | float64](s []T, rows []int32) []T {
	for i, row := range rows {
		s[i] = s[row]
	}
	return s[:len(rows)]
}

// supposing returns a copy with the values that a format would give.
func (c *column) supposing(format int) *column {
	trial := *c
	trial.values = slices.Clone(c.values)
	trial.settle(format)
	return &trial
}
