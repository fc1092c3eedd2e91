package link

import (
	"os"
	"path/filepath"
)

// Relative writes the path of target with forward slashes, from the folder of file where it can.
func Relative(file, target string) string {
	target = filepath.Join(folderOf(target), filepath.Base(target))
	if relative, err := filepath.Rel(folderOf(file), target); err == nil {
		target = relative
	}
	return filepath.ToSlash(target)
}

// Resolve is the reverse of Relative.
func Resolve(file, path string) string {
	if path = filepath.FromSlash(path); filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folderOf(file), path)
}

// folderOf is a file's folder with symbolic links followed, because the system resolves .. from there.
func folderOf(file string) string {
	folder := filepath.Dir(Absolute(file))
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		return resolved
	}
	return folder
}

// Absolute is the full path, or the path itself when the working folder is unknown.
func Absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// SameFile reports whether two paths lead to one file that exists.
func SameFile(a, b string) bool {
	first, errFirst := os.Stat(a)
	second, errSecond := os.Stat(b)
	return errFirst == nil && errSecond == nil && os.SameFile(first, second)
}
