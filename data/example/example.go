// Package example writes an invented port on the Makran coast. No part of it describes a real place.
package example

import (
	"embed"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/portrisk/portrisk/internal/valid"
)

// parts joined in order make the study file; files are copied as they are.
//
//go:embed parts files
var embedded embed.FS

// generators each write one or more files into a folder. The files of this package add their own.
var generators []func(dir string) error

// Write writes the example into dir, which must be empty or absent, and returns its study file's path.
func Write(dir string) (string, error) {
	entries, err := os.ReadDir(dir)
	if len(entries) > 0 || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", valid.Problems{{File: dir, Message: "is not an empty folder; name a new one, so that nothing is overwritten"}}
	}
	files, err := fs.Sub(embedded, "files")
	if err != nil {
		return "", err
	}
	if err := os.CopyFS(dir, files); err != nil {
		return "", err
	}
	for _, generate := range generators {
		if err := generate(dir); err != nil {
			return "", err
		}
	}
	parts, err := embedded.ReadDir("parts")
	if err != nil {
		return "", err
	}
	var text []byte
	for _, part := range parts {
		more, err := embedded.ReadFile("parts/" + part.Name())
		if err != nil {
			return "", err
		}
		text = append(text, more...)
	}
	file := filepath.Join(dir, "study.yaml")
	return file, os.WriteFile(file, text, 0o644)
}
