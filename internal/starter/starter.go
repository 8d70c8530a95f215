// Package starter writes the first files of a user's own study.
package starter

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"text/template"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/study"
	"github.com/portrisk/portrisk/internal/valid"
)

// Options describes a study on the user's terrain.
type Options struct {
	Terrain []string
	CRS     string    // of the files that name none
	Area    []float64 // nil, or west, south, east and north
}

var (
	//go:embed study.yaml.tmpl
	studyText     string
	studyTemplate = template.Must(template.New("study").Funcs(template.FuncMap{"quote": strconv.Quote}).Parse(studyText))

	notInName = regexp.MustCompile(`[^a-z0-9]+`)
)

// WriteStudy writes dir/study.yaml, which names the terrain files where they lie. It returns the
// file's path, and what the user must still confirm or mend in it.
func WriteStudy(ctx context.Context, dir string, options Options) (file string, notes []string, err error) {
	if len(options.Terrain) == 0 || options.Area != nil && len(options.Area) != 4 {
		return "", nil, valid.Problems{{Message: "give --terrain FILE, and an --area, if any, as west,south,east,north"}}
	}
	folder, err := filepath.Abs(dir)
	if err != nil {
		return "", nil, err
	}
	var grids []read.RasterFile
	for _, name := range options.Terrain {
		grid, err := terrainFile(ctx, folder, name, options.CRS)
		if err != nil {
			return "", nil, err
		}
		if grids = append(grids, grid); grid.CRS != "" && options.CRS == "" {
			notes = append(notes, fmt.Sprintf("%s names no coordinate system. Its coordinates look like degrees, so the study says crs: %s; make sure of that.", name, grid.CRS))
		}
	}
	title := filepath.Base(folder)
	name := strings.Trim(notInName.ReplaceAllString(strings.ToLower(title), "-"), "-")
	var text bytes.Buffer
	err = studyTemplate.Execute(&text, map[string]any{"Name": cmp.Or(name[:min(len(name), 63)], "port"), "Title": title, "Terrain": grids, "Area": options.Area})
	if err != nil {
		return "", nil, err
	}
	if file, err = create(dir, "study.yaml", text.Bytes()); err != nil {
		return "", nil, err
	}
	if _, err = study.Load(ctx, file); valid.IsBadInput(err) {
		return file, append(notes, "Before the study can run, mend this:\n"+err.Error()), nil
	}
	return file, append(notes, "The run-up of 5 m is a trial value. Replace it with your coast's."), err
}

// terrainFile gives a file its path from the study's folder, and a CRS if it names none.
func terrainFile(ctx context.Context, folder, name, crs string) (read.RasterFile, error) {
	absolute, err := filepath.Abs(name)
	if err != nil {
		return read.RasterFile{}, err
	}
	relative, err := filepath.Rel(folder, absolute)
	if err != nil {
		relative = absolute
	}
	grid := read.RasterFile{File: read.Path{Name: filepath.ToSlash(relative), Resolved: name}}
	probe := grid
	probe.Positive = "up" // that doubt is for the check of the whole study to raise
	_, err = read.OpenRaster(ctx, probe)
	problems, _ := errors.AsType[valid.Problems](err)
	switch {
	case len(problems) == 0:
		return grid, err
	case problems[0].Key == "crs":
		probe.CRS = cmp.Or(crs, read.LonLat)
		if _, err := read.OpenRaster(ctx, probe); err == nil || crs != "" {
			grid.CRS = probe.CRS
		}
	case problems[0].Key == "file":
		return grid, valid.Problems{{File: name, Message: "is not a file; check the path after --terrain"}}
	}
	return grid, nil
}

// create writes a file that must not exist yet.
func create(dir, name string, content []byte) (string, error) {
	path := filepath.Join(dir, name)
	err := os.MkdirAll(dir, 0o755)
	var file *os.File
	if err == nil {
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	}
	if errors.Is(err, fs.ErrExist) {
		return "", valid.Problems{{File: path, Message: "exists already; name another folder, so that nothing is overwritten"}}
	} else if err != nil {
		return "", valid.Problems{{File: path, Message: fmt.Sprintf("cannot be written (%v); name another folder", errors.Unwrap(err))}}
	}
	_, err = file.Write(content)
	return path, errors.Join(err, file.Close())
}
