package table

import (
	"errors"
	"fmt"
)

// The causes that a caller may act on. The errors that wrap them have messages of their own.
var (
	ErrEmpty     = errors.New("empty file")
	ErrNoHeader  = errors.New("no header with the required columns") // it may be another kind of table
	ErrAmbiguous = errors.New("only a flag can settle the sheet, column or format")
)

type explained struct {
	cause   error
	message string
}

func (e explained) Error() string { return e.message }
func (e explained) Unwrap() error { return e.cause }

// wrapCause returns an error with a message of its own, for which errors.Is finds the cause.
func wrapCause(cause error, message string) error { return explained{cause, message} }

// ambiguous returns an error that wraps ErrAmbiguous.
func ambiguous(format string, args ...any) error {
	return explained{ErrAmbiguous, fmt.Sprintf(format, args...)}
}
