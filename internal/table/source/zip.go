package source

import (
	"archive/zip"
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
)

const maxArchiveDepth = 2

// otherEndings are those of files that are surely no table. Warehouses write tables with no ending at all.
var otherEndings = []string{".model", ".md", ".crc", ".log", ".pdf", ".png", ".jpg", ".docx", ".pptx", ".ini"}

// IsOtherKind reports whether a file's name shows that it holds no table.
func IsOtherKind(name string) bool {
	return slices.Contains(otherEndings, strings.ToLower(path.Ext(name)))
}

// MemberName is the name of a file in an archive, with slashes whichever system packed it.
func MemberName(f *zip.File) string { return path.Clean(strings.ReplaceAll(f.Name, `\`, "/")) }

// Zip reads the list of files in a workbook or an archive.
func (in *Input) Zip() (*zip.Reader, error) {
	data, err := in.Section()
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(data, data.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to the disk
		return nil, ReadError(in.Name, errors.New("its list of contents is missing"))
	}
	return archive, nil
}

// openZip tells a workbook from an archive of tables.
func (in *Input) openZip(encodingName string) (*Input, error) {
	archive, err := in.Zip()
	if err != nil {
		return nil, err
	}
	var unpacked uint64
	for _, f := range archive.File {
		name := MemberName(f)
		folders := strings.Split(name, "/")
		switch {
		case slices.Contains([]string{"[content_types].xml", "xl/workbook.xml", "content.xml"}, strings.ToLower(name)):
			in.Type = Workbook
			return in, nil
		case slices.Contains(folders, "_delta_log"), slices.Contains(folders, ".hoodie"), strings.HasSuffix(name, ".metadata.json"):
			return nil, fmt.Errorf("%s holds a table with a log of its versions, as Delta Lake writes. Unpack it, and give the folder.", in.Name)
		case f.FileInfo().IsDir(), IsOtherKind(name), slices.Contains(folders, "__MACOSX"), hasPrefix(path.Base(name), ".", "~"), f.UncompressedSize64 == 0:
		default:
			in.members = append(in.members, f)
			unpacked += min(f.UncompressedSize64, maxUnpackedBytes+1) // archive/zip holds each file to this size
		}
	}
	switch {
	case len(in.members) == 0:
		return nil, wrapNotTable(in.Name, "a zip archive of other files")
	case in.depth == maxArchiveDepth:
		return nil, fmt.Errorf("%s is an archive within archives. Unpack it, and give the folder.", in.Name)
	case unpacked > uint64(min(maxUnpackedBytes, FreeBytes+maxUnpackedRatio*in.Size())):
		return nil, ReadError(in.Name, errTooLarge)
	case len(in.members) == 1:
		return in.Member(0, encodingName)
	}
	in.Type = Archive
	return in, nil
}

// Members lists the names of the files in an Archive.
func (in *Input) Members() []string {
	names := make([]string, len(in.members))
	for i, f := range in.members {
		names[i] = MemberName(f)
	}
	return names
}

// Member opens one of Members. It holds only memory, and needs no closing.
func (in *Input) Member(i int, encodingName string) (*Input, error) {
	const encrypted = 1 // the bit in a file's flags
	f := in.members[i]
	name := in.Name + "/" + MemberName(f)
	r, err := f.Open()
	switch {
	case f.Flags&encrypted != 0:
		return nil, fmt.Errorf("%s is protected by a password. Unpack it, and give the files inside.", in.Name)
	case errors.Is(err, zip.ErrAlgorithm):
		return nil, fmt.Errorf("%s is packed by a method that cannot be read here. Unpack it, and give the files inside.", in.Name)
	case err != nil:
		return nil, ReadError(name, err)
	}
	member, err := newInput(name, r, encodingName, in.depth+1)
	if err == nil {
		member.packedShare *= float64(f.CompressedSize64) / float64(f.UncompressedSize64)
	}
	return member, err
}
