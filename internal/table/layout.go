package table

import (
	"fmt"
	"slices"

	"farebench/internal/phrase"
	"farebench/internal/table/celltext"
	"farebench/internal/table/headers"
	"farebench/internal/table/source"
	"farebench/internal/table/source/parquetfile"
	"farebench/internal/table/source/text"
	"farebench/internal/table/source/workbook"
	"farebench/internal/table/tableerr"
	"farebench/internal/table/values"
)

func openParquet(in *source.Input, m *headers.Matcher) (*layout, error) {
	s, err := parquetfile.Open(in)
	if err != nil {
		return nil, err
	}
	l := &layout{Header: m.FindHeader([][]string{s.Headers()}), source: s, epoch: values.Epoch1900}
	l.Row = -1 // the header takes no row
	if l.below, err = s.FirstRows(slices.Concat(l.Matches...)); err != nil {
		return nil, err
	}
	for _, index := range slices.Compact(slices.Concat(l.Matches...)) {
		if !s.InUTC(index) {
			continue
		}
		if at := slices.IndexFunc(l.below, func(row []string) bool { return len(row[index]) > len("2026-01-15") }); at >= 0 {
			l.notices = append(l.notices, fmt.Sprintf("%s: column %s holds moments in UTC, such as %s, and was read so. "+
				"If that is another day or hour in local time, export local dates and times.", in.Name, celltext.Quote(l.Names[index]), l.below[at][index]))
		}
	}
	return l, nil
}

// A layout says where a file's table is.
type layout struct {
	headers.Header
	source    source.Source
	below     [][]string // the first rows under the header
	sheet     string
	delimiter byte // 0 unless the file is text
	epoch     int
	notices   []string
}

// bestSheet finds the one worksheet whose header fits best. A hidden sheet serves only when no other does.
func bestSheet(in *source.Input, m *headers.Matcher, sheets []*Sheet) (*layout, error) {
	var best *Sheet
	var found headers.Header
	var rivals, lesser []string
	merit := -1
	for _, sheet := range sheets {
		h := m.FindHeader(sheet.Texts(source.MaxTitleRows))
		complete, own := h.Score > len(m.Fields), 2*h.Score+min(len(sheet.Rows), 1)
		if complete && !sheet.Hidden {
			own += 4 * len(m.Fields)
			lesser = append(lesser, celltext.Quote(sheet.Name))
		}
		if own > merit {
			best, found, merit, rivals = sheet, h, own, nil
		}
		if own == merit && complete {
			rivals = append(rivals, celltext.Quote(sheet.Name))
		}
	}
	if len(rivals) > 1 {
		return nil, tableerr.Ambiguous("%s: the sheets %s each hold such a table. Choose one with --sheet, or put all rows on one sheet.",
			in.Name, phrase.List(rivals, "and"))
	}
	l, err := sheetLayout(in, m, best, found)
	if err != nil {
		return nil, err
	}
	if lesser = slices.DeleteFunc(lesser, func(name string) bool { return name == celltext.Quote(best.Name) }); len(lesser) > 0 {
		l.notices = append(l.notices, fmt.Sprintf("%s was read, as it has more of the known columns than %s. Choose another with --sheet.",
			source.SheetPlace(in.Name, best.Name), phrase.List(lesser, "and")))
	}
	return l, nil
}

// openSheets finds every visible worksheet with a whole header if o asks for all, and else the one that fits best.
func openSheets(in *source.Input, m *headers.Matcher, o Options) (layouts []*layout, err error) {
	sheets, err := workbook.Read(in, o.workbook())
	if err != nil {
		return nil, err
	}
	for _, sheet := range sheets {
		if !o.allSheets || sheet.Hidden {
			continue
		}
		if h := m.FindHeader(sheet.Texts(source.MaxTitleRows)); h.Score > len(m.Fields) {
			l, err := sheetLayout(in, m, sheet, h)
			if err != nil {
				return nil, err
			}
			layouts = append(layouts, l)
		}
	}
	if layouts != nil {
		return layouts, nil
	}
	l, err := bestSheet(in, m, sheets)
	return []*layout{l}, err
}

func sheetLayout(in *source.Input, m *headers.Matcher, sheet *Sheet, found headers.Header) (*layout, error) {
	for field, columns := range found.Matches {
		if len(columns) == 1 && m.Fields[field].Kind == Date {
			if err := sheet.CheckSwappedDates(found.Row+1, columns[0]); err != nil {
				return nil, err
			}
		}
	}
	l := &layout{
		Header: found, sheet: sheet.Name, epoch: sheet.Epoch, notices: sheet.Notices,
		source: source.FromRows(sheet.Rows[found.Row+1:], in.Size()),
		below:  sheet.Texts(found.Row + 1 + source.MaxTitleRows)[found.Row+1:],
	}
	hidden := slices.DeleteFunc(slices.Clone(sheet.HiddenRows), func(row int) bool {
		return row <= found.Row || row >= len(sheet.Rows) || len(sheet.Rows[row]) == 0
	})
	if len(hidden) > 0 {
		l.notices = append(l.notices, fmt.Sprintf("%s: hidden and filtered rows count like the others. There are %d, from row %d on.",
			source.SheetPlace(in.Name, sheet.Name), len(hidden), hidden[0]+1))
	}
	return l, nil
}

// openText finds the delimiter and the header, and leaves the source at the row below it.
func openText(in *source.Input, m *headers.Matcher) (*layout, error) {
	s, err := text.Open(in)
	if err != nil {
		return nil, err
	}
	best := &layout{source: s, epoch: values.Epoch1900}
	for i, delimiter := range s.Delimiters() {
		rows := s.FirstRows(delimiter)
		if h := m.FindHeader(rows); i == 0 || h.Score > best.Score || h.Score == best.Score && len(best.Names) == 1 {
			best.Header, best.delimiter, best.below = h, delimiter, rows[h.Row+1:]
		}
		if best.Score > len(m.Fields)+1 {
			break
		}
	}
	return best, s.Start(best.delimiter, best.Row, len(best.Names))
}
