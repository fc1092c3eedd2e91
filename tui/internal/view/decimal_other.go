//go:build !windows

package view

// systemDecimalMark is empty, since terminals pass the regional settings on in the environment.
func systemDecimalMark() string { return "" }
