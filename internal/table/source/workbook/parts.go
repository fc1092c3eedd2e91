package workbook

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"farebench/internal/table/celltext"
	"farebench/internal/table/values"
)

// open calls read on a part of the archive.
func (b *book) open(name string, read func(io.Reader) error) error {
	part := b.parts[strings.ToLower(name)]
	if part == nil {
		return fmt.Errorf("its part %s is missing", celltext.Quote(name))
	}
	r, err := part.Open()
	if err != nil {
		return err
	}
	return errors.Join(read(r), r.Close())
}

func decodeInto[T any](target *T) func(io.Reader) error {
	return func(r io.Reader) error { return xml.NewDecoder(r).Decode(target) }
}

// A relationship links one part of the archive to another.
type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// relationships reads the links of a part, or of the whole archive for "". Their targets are made full names.
func (b *book) relationships(part string) ([]relationship, error) {
	var file struct {
		Links []relationship `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := b.open(folder+"_rels/"+name+".rels", decodeInto(&file))
	for i, link := range file.Links {
		target, absolute := strings.CutPrefix(link.Target, "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		file.Links[i].Target = target
	}
	return file.Links, err
}

// mainPart is the part that lists the sheets. Excel's own name for it serves if the archive does not say.
func (b *book) mainPart() string {
	links, _ := b.relationships("")
	for _, link := range links {
		if path.Base(link.Type) == "officeDocument" {
			return link.Target
		}
	}
	return "xl/workbook.xml"
}

// readIndex reads the list of sheets, and the strings and styles that they share.
func (b *book) readIndex(indexPart string) error {
	var index struct {
		Properties struct {
			Date1904 string `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			Full string `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	links, err := b.relationships(indexPart)
	err = cmp.Or(b.open(indexPart, decodeInto(&index)), err)
	if isTrue(index.Properties.Date1904) {
		b.epoch = values.Epoch1904
	}
	b.recalculate = isTrue(index.Calculation.Full)
	worksheets := map[string]string{}
	for _, link := range links {
		switch kind, part := path.Base(link.Type), link.Target; {
		case kind == "worksheet":
			worksheets[link.ID] = part
		case b.parts[strings.ToLower(part)] == nil:
		case kind == "sharedStrings":
			err = errors.Join(err, b.open(part, b.readStrings))
		case kind == "styles":
			err = errors.Join(err, b.open(part, b.readStyles))
		}
	}
	for _, sheet := range index.Sheets {
		if part, ok := worksheets[sheet.ID]; ok { // else a chart
			delete(worksheets, sheet.ID)
			b.tabs = append(b.tabs, tab{sheet.Name, part, sheet.State == "hidden" || sheet.State == "veryHidden"})
		}
	}
	return err
}

func (b *book) readStrings(r io.Reader) error {
	var shared struct {
		Items []struct {
			Text string   `xml:"t"`
			Runs []string `xml:"r>t"`
		} `xml:"si"`
	}
	err := xml.NewDecoder(r).Decode(&shared)
	for _, item := range shared.Items {
		b.strings = append(b.strings, cellText(item.Text+strings.Join(item.Runs, "")))
	}
	return err
}
