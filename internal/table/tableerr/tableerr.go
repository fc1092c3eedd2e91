// Package tableerr holds the causes of errors that the parts of the table reader share.
package tableerr

import (
	"errors"
	"fmt"
)

// The causes that a caller may act on. The errors that wrap them have messages of their own.
var (
	ErrEmpty      = errors.New("empty file")
	ErrNoHeader   = errors.New("no header with the required columns") // it may be another kind of table
	ErrHeaderless = fmt.Errorf("rows of data with no header above them: %w", ErrNoHeader)
	ErrAmbiguous  = errors.New("only a flag can settle the sheet, column or format")
)

type wrapped struct {
	cause   error
	message string
}

func (e wrapped) Error() string { return e.message }

func (e wrapped) Unwrap() error { return e.cause }

// Wrap returns an error with a message of its own, for which errors.Is finds the cause.
func Wrap(cause error, message string) error { return wrapped{cause, message} }

// Ambiguous returns an error that wraps ErrAmbiguous.
func Ambiguous(format string, args ...any) error {
	return wrapped{ErrAmbiguous, fmt.Sprintf(format, args...)}
}
