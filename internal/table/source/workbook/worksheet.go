package workbook

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"farebench/internal/table/celltext"
	"farebench/internal/table/source"
	"farebench/internal/table/values"
)

// A sheetParser reads one worksheet's XML.
// The row reader of excelize gives neither a cell's type nor an error for a sheet that is cut short, and both are needed.
type sheetParser struct {
	book     *book
	sheet    *source.Sheet
	headOnly bool
	at       source.At
	merges   [][2]source.At
	stale    []staleFormula

	// The cell being read.
	kind                 string
	style                numberStyle
	value, formula       []byte
	hasValue, hasFormula bool
	into                 *[]byte // where text goes
	phonetic             bool
}

// A staleFormula has no value that can be trusted.
type staleFormula struct {
	at    source.At
	style numberStyle
}

func (p *sheetParser) parse(r io.Reader) error {
	decoder := xml.NewDecoder(r)
	p.at.Row = -1
	for depth := 0; ; {
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.StartElement:
			if p.headOnly && len(p.sheet.Rows) > source.MaxTitleRows {
				return nil
			}
			depth++
			err = p.start(token)
		case xml.CharData:
			if p.into != nil && !p.phonetic {
				*p.into = append(*p.into, token...)
			}
		case xml.EndElement:
			if depth--; depth == 0 {
				_, err := io.Copy(io.Discard, r) // the checksum is tested at the end
				return err
			}
			err = p.end(token.Name.Local)
		}
		if errors.Is(err, io.EOF) {
			return io.ErrUnexpectedEOF
		} else if err != nil {
			return err
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func isTrue(value string) bool { return value == "1" || value == "true" }

func (p *sheetParser) start(element xml.StartElement) error {
	switch element.Name.Local {
	case "row":
		p.startRow(element)
	case "c":
		return p.startCell(element)
	case "v", "t":
		p.into, p.hasValue = &p.value, true
	case "f":
		p.into, p.hasFormula = &p.formula, true
	case "rPh":
		p.phonetic = true
	case "col":
		first, _ := strconv.Atoi(attribute(element, "min"))
		last, _ := strconv.Atoi(attribute(element, "max"))
		for column := max(first, 1); isTrue(attribute(element, "hidden")) && column <= last && len(p.sheet.HiddenColumns) < source.MaxColumns; column++ {
			p.sheet.HiddenColumns = append(p.sheet.HiddenColumns, column-1)
		}
	case "mergeCell":
		from, to, _ := strings.Cut(attribute(element, "ref"), ":")
		first, err := parseAddress(from)
		if last, lastErr := parseAddress(to); err == nil && lastErr == nil {
			p.merges = append(p.merges, [2]source.At{first, last})
		}
	}
	return nil
}

func parseAddress(address string) (source.At, error) {
	column, row, err := excelize.CellNameToCoordinates(address)
	return source.At{Row: row - 1, Column: column - 1}, err
}

func (p *sheetParser) startRow(element xml.StartElement) {
	p.at = source.At{Row: p.at.Row + 1, Column: -1}
	if number, err := strconv.Atoi(attribute(element, "r")); err == nil {
		p.at.Row = number - 1
	}
	if isTrue(attribute(element, "hidden")) {
		p.sheet.HiddenRows = append(p.sheet.HiddenRows, p.at.Row)
	}
}

func (p *sheetParser) startCell(element xml.StartElement) (err error) {
	p.at.Column++
	if address := attribute(element, "r"); address != "" {
		p.at, err = parseAddress(address)
	}
	p.kind, p.style = attribute(element, "t"), numberStyle{}
	if style, err := strconv.Atoi(attribute(element, "s")); err == nil && style >= 0 && style < len(p.book.styles) {
		p.style = p.book.styles[style]
	}
	p.value, p.formula, p.hasValue, p.hasFormula = p.value[:0], p.formula[:0], false, false
	return err
}

func (p *sheetParser) end(name string) error {
	p.into = nil
	switch name {
	case "rPh":
		p.phonetic = false
	case "c":
		cell, err := p.cell(string(p.value))
		if err != nil {
			return err
		}
		if p.hasFormula {
			p.sheet.Formulas[p.at] = string(p.formula)
			if p.isStale(cell) {
				p.stale = append(p.stale, staleFormula{p.at, p.style})
				cell = values.Cell{Text: "=" + string(p.formula), Type: values.ErrorCell}
			}
		}
		if cell.Text != "" {
			return p.set(p.at, cell)
		}
	}
	return nil
}

// isStale detects a formula saved by a program that cannot calculate.
// Such programs leave no value, or leave 0 and ask for all to be calculated.
func (p *sheetParser) isStale(cell values.Cell) bool {
	if cell.Text == "" {
		return p.kind != "str" || !p.hasValue
	}
	return p.book.recalculate && cell.Type == values.NumberCell && cell.Number == 0
}

func (p *sheetParser) cell(value string) (values.Cell, error) {
	switch {
	case value == "":
		return values.Cell{}, nil
	case p.kind == "s":
		index, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || index < 0 || index >= len(p.book.strings) {
			return values.Cell{}, fmt.Errorf("the text of cell %s is missing", p.at.Address())
		}
		return values.Cell{Text: p.book.strings[index]}, nil
	case p.kind == "b":
		return values.Cell{Text: strings.ToUpper(strconv.FormatBool(isTrue(value)))}, nil
	case p.kind == "e":
		return values.Cell{Text: value, Type: values.ErrorCell}, nil
	case p.kind == "d":
		return isoCell(strings.TrimSpace(value)), nil
	case p.kind == "" || p.kind == "n":
		return p.style.cell(value, p.book.epoch), nil
	}
	return values.Cell{Text: cellText(value)}, nil
}

var errTooManyCells = errors.New("too many cells")

// set grows the sheet to hold a cell. Empty cells that only carry a style never come here.
func (p *sheetParser) set(at source.At, cell values.Cell) error {
	if at.Row < 0 || at.Row >= excelize.TotalRows || at.Column < 0 || at.Column >= source.MaxColumns {
		return errors.New("a cell lies outside the sheet")
	}
	rows := p.sheet.Rows
	if grow := at.Row + 1 - len(rows); grow > 0 {
		rows, p.book.cells = append(rows, make([][]values.Cell, grow)...), p.book.cells+grow
		if at.Row > 0 {
			rows[at.Row] = make([]values.Cell, 0, min(len(rows[at.Row-1]), 64))
		}
	}
	if grow := at.Column + 1 - len(rows[at.Row]); grow > 0 {
		rows[at.Row], p.book.cells = append(rows[at.Row], make([]values.Cell, grow)...), p.book.cells+grow
	}
	if p.book.cells > source.MaxSheetCells {
		return errTooManyCells
	}
	rows[at.Row][at.Column], p.sheet.Rows = cell, rows
	return nil
}

// fillMerges copies each merged range's value to its other cells, as far as the sheet has data.
func (p *sheetParser) fillMerges() error {
	width := 0
	for _, row := range p.sheet.Rows {
		width = max(width, len(row))
	}
	for _, merge := range p.merges {
		cell := p.sheet.Cell(merge[0])
		cell.Merged = true
		for row := merge[0].Row; cell.Text != "" && row <= merge[1].Row && row < len(p.sheet.Rows); row++ {
			for column := merge[0].Column; column <= merge[1].Column && column < width; column++ {
				p.book.cells++
				if err := p.set(source.At{Row: row, Column: column}, cell); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// cellText undoes the _x000D_ by which a workbook writes a control code.
func cellText(text string) string {
	var plain strings.Builder
	for {
		at := strings.Index(text, "_x")
		if at < 0 || at+len("_x000D_") > len(text) {
			break
		}
		code, err := strconv.ParseUint(text[at+2:at+6], 16, 16)
		if err != nil || text[at+6] != '_' {
			plain.WriteString(text[:at+2])
			text = text[at+2:]
			continue
		}
		plain.WriteString(text[:at] + string(rune(code)))
		text = text[at+7:]
	}
	return celltext.Trim(plain.String() + text)
}
