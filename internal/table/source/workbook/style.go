package workbook

import (
	"encoding/xml"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"farebench/internal/table/celltext"
	"farebench/internal/table/values"
)

// A numberStyle is what a cell's number format says of its meaning.
type numberStyle struct {
	date     bool
	currency string
}

// cell makes a cell of a stored number.
func (s numberStyle) cell(value string, epoch int) values.Cell {
	number, err := strconv.ParseFloat(strings.TrimSpace(value), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return values.Cell{Text: celltext.Trim(value)}
	}
	cell := values.Cell{Number: number, Type: values.NumberCell, Currency: s.currency}
	if s.date {
		cell = values.Cell{Number: number + float64(epoch), Type: values.DateCell}
	}
	cell.Text = cell.Format()
	return cell
}

func (b *book) readStyles(r io.Reader) error {
	var styles struct {
		Formats []struct {
			ID   int    `xml:"numFmtId,attr"`
			Code string `xml:"formatCode,attr"`
		} `xml:"numFmts>numFmt"`
		Cells []struct {
			Format int `xml:"numFmtId,attr"`
		} `xml:"cellXfs>xf"`
	}
	err := xml.NewDecoder(r).Decode(&styles)
	custom := map[int]numberStyle{}
	for _, f := range styles.Formats {
		custom[f.ID] = styleOf(f.Code)
	}
	for _, cell := range styles.Cells {
		style, ok := custom[cell.Format]
		if id := cell.Format; !ok { // the built-in dates and times of ECMA-376, part 1, 18.8.30
			style.date = 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58
		}
		b.styles = append(b.styles, style)
	}
	return err
}

// literals are the parts of a number format that are shown as they are, or not at all.
var literals = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|(\\.)+|[_*].|[$€£¥]|\b[A-Z]{3}\b`)
})

func styleOf(code string) numberStyle {
	var style numberStyle
	positive, _, _ := strings.Cut(code, ";")
	rest := literals().ReplaceAllStringFunc(positive, func(literal string) string {
		word := literal
		if symbol, ok := strings.CutPrefix(literal, "[$"); ok {
			word, _, _ = strings.Cut(strings.TrimSuffix(symbol, "]"), "-")
		}
		if currency := values.Currency(strings.Trim(strings.ReplaceAll(word, `\`, ""), `" `)); currency != "" {
			style.currency = currency
		}
		return ""
	})
	style.date = strings.ContainsAny(strings.ToLower(rest), "ymdhs")
	return style
}

// Serial reads the text of a date cell of Strict Open XML as other workbooks store it: days since Excel's day 0 in the
// 1900 date system, to the millisecond.
func Serial(text string) (serial float64, ok bool) {
	const milliseconds = 24 * 60 * 60 * 1000
	cell := isoCell(text)
	return math.Round((cell.Number-values.Epoch1900)*milliseconds) / milliseconds, cell.Type == values.DateCell
}

// isoCell makes a cell of a date, a time or both as Strict Open XML stores them, in ISO 8601. A time with no date is
// on Excel's day 0, as it is in other workbooks. A zone is ignored, since Excel has none.
func isoCell(text string) values.Cell {
	const day = 24 * time.Hour
	cell := values.Cell{Type: values.DateCell, Number: values.Epoch1900}
	date, clock, _ := strings.Cut(text, "T")
	if strings.Contains(date, ":") {
		date, clock = "", date
	}
	var err error
	if date == "P" { // a duration, such as PT7H30M
		length, parseErr := time.ParseDuration(strings.ToLower(clock))
		cell.Number, clock, err = cell.Number+float64(length)/float64(day), "", parseErr
	} else if date != "" {
		midnight, parseErr := time.Parse(time.DateOnly, strings.TrimSuffix(date, "Z"))
		cell.Number, err = float64(midnight.Unix()/86400), parseErr
	}
	if zone := strings.IndexAny(clock, "Z+-"); zone >= 0 {
		clock = clock[:zone]
	}
	if len(clock) == len("07:30") {
		clock += ":00"
	}
	if clock != "" && err == nil {
		var moment time.Time
		moment, err = time.Parse(time.DateTime, "1970-01-01 "+clock)
		cell.Number += float64(moment.UnixNano()) / float64(day)
	}
	if err != nil || text == "" {
		return values.Cell{Text: text}
	}
	cell.Text = cell.Format()
	return cell
}
