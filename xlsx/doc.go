// Package xlsx takes scenarios to Excel and back, and reads fare ladders as analysts save them.
package xlsx
