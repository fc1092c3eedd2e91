package phrase

import (
	"errors"
	"fmt"
	"io/fs"
	"testing"
)

func TestPhrases(t *testing.T) {
	abc := []string{"a", "b", "c"}
	for _, c := range []struct{ got, want string }{
		{List(nil, "or"), ""},
		{List(abc[:1], "or"), "a"},
		{List(abc, "or"), "a, b or c"},
		{Some(abc, 3), "a, b, c"},
		{Some(abc, 2), "a, b and 1 more"},
		{All(abc, 3), "a, b and c"},
		{All(abc, 1), "a and 2 more"},
		{Capitalised(""), ""},
		{Capitalised("élan vital"), "Élan vital"},
		{Shortened("Zürich", 6), "Zürich"},
		{Shortened("Zürich", 2), "Zü…"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}

func TestCauseFitsWithinASentence(t *testing.T) {
	system := errors.New("Access is denied.")
	cause := Cause(fmt.Errorf("read: %w", &fs.PathError{Op: "open", Path: "a", Err: system}))
	if cause.Error() != "Access is denied" || !errors.Is(cause, system) {
		t.Errorf("got %q", cause)
	}
}
