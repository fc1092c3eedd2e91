package sheet

import "github.com/xuri/excelize/v2"

// Number formats. The date and the time are the same in every locale.
const (
	DateFormat = `ddd\ d\ mmm\ yyyy`
	TimeFormat = "hh:mm"
	TextFormat = "@" // what is typed into the cell stays text
)

// A Style is how a cell is drawn. The zero value is plain.
type Style struct {
	Look   Look
	Format string
	Side   Side
	Wrap   bool
}

// A Side is where a value sits in its cell. Left unset, text goes left and numbers go right.
type Side string

// The sides.
const (
	Left  Side = "left"
	Right Side = "right"
)

// A Look is a named style, which says what a cell is for.
type Look int

// The looks.
const (
	Plain   Look = iota
	Title        // of a sheet
	Lead         // the conclusion, under a title
	Note         // small print, under a title or a table
	Warning      // small print that must be read
	Caption      // of one table among several
	Header       // of a column
	Section      // a band that heads some rows
	Body         // a cell of a table
	Key          // a cell of a table that holds the answer
	Quiet        // a cell of a table that matters less
	Marked       // a cell of a table that is picked out
	Input        // to be typed over
	Fixed        // an input that the formulas cannot follow
)

const (
	fontName  = "Calibri"
	inkColour = "1F2933"
	navy      = "1F3A5F"
	grey      = "6B7480"
	hairline  = "D9DEE4"
	red       = "B3261E"
)

type paint struct {
	ink, fill    string
	size         float64
	bold, italic bool
	ruled        bool
}

// paints follow the convention of financial models: blue on pale yellow marks an input.
var paints = [...]paint{
	Plain:   {ink: inkColour, size: 11},
	Title:   {ink: navy, size: 16, bold: true},
	Lead:    {ink: inkColour, size: 13, bold: true},
	Note:    {ink: grey, size: 10},
	Warning: {ink: red, size: 10},
	Caption: {ink: navy, size: 12, bold: true},
	Header:  {ink: "FFFFFF", fill: navy, size: 11, bold: true},
	Section: {ink: navy, fill: "DDE6F0", size: 10, bold: true},
	Body:    {ink: inkColour, size: 11, ruled: true},
	Key:     {ink: inkColour, size: 11, bold: true, ruled: true},
	Quiet:   {ink: grey, size: 10, ruled: true},
	Marked:  {ink: inkColour, fill: "DDEFE0", size: 11, bold: true, ruled: true},
	Input:   {ink: "0B3FC4", fill: "FFF9E0", size: 11, ruled: true},
	Fixed:   {ink: inkColour, fill: "F1F3F5", size: 11, italic: true, ruled: true},
}

func (s Style) forExcel() *excelize.Style {
	p := paints[s.Look]
	style := &excelize.Style{
		Font:      &excelize.Font{Family: fontName, Size: p.size, Color: p.ink, Bold: p.bold, Italic: p.italic},
		Alignment: &excelize.Alignment{Horizontal: string(s.Side), Vertical: "center", WrapText: s.Wrap},
		Fill:      solid(p.fill),
	}
	if s.Side == Left {
		style.Alignment.Indent = 1
	}
	if p.ruled {
		style.Border = []excelize.Border{{Type: "bottom", Color: hairline, Style: 1}}
	}
	if s.Format != "" {
		style.CustomNumFmt = &s.Format
	}
	return style
}

func solid(colour string) excelize.Fill {
	if colour == "" {
		return excelize.Fill{}
	}
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

// An Accent is the formatting that a Condition applies to its cells.
type Accent int

// The accents.
const (
	Dimmed Accent = iota
	Struck
	Picked
)

func (a Accent) forExcel() *excelize.Style {
	switch a {
	case Struck:
		return &excelize.Style{Font: &excelize.Font{Color: grey, Strike: true}}
	case Picked:
		return &excelize.Style{Font: &excelize.Font{Color: inkColour, Bold: true}, Fill: solid(paints[Marked].fill)}
	default:
		return &excelize.Style{Font: &excelize.Font{Color: "7C8591"}}
	}
}
