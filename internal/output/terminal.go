package output

import (
	"io"
	"os"
	"strings"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
)

// TerminalWidth is 0 for anything but a terminal of known size.
func TerminalWidth(out io.Writer) (width int) {
	if file, ok := out.(*os.File); ok {
		width, _, _ = term.GetSize(file.Fd())
	}
	return width
}

// Wrap breaks a line at spaces only, so that flags and markets stay whole.
func Wrap(line string, width int) string {
	var wrapped strings.Builder
	used := 0
	for word := range strings.FieldsSeq(line) {
		size := ansi.StringWidth(word)
		if used > 0 && used+1+size > width {
			wrapped.WriteByte('\n')
			used = 0
		} else if used > 0 {
			wrapped.WriteByte(' ')
			used++
		}
		wrapped.WriteString(word)
		used += size
	}
	return wrapped.String()
}
