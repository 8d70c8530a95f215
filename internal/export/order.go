package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/portrisk/portrisk/data/read"
	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/internal/report"
	"github.com/portrisk/portrisk/internal/valid"
)

// An Order is an export to a file, whose extension gives the format.
type Order struct {
	Request
	Study string // a study's name, or its file
	Run   int64  // 0 for the published one
	File  string
	// Asset and Language belong to a report.
	Asset, Language string
}

const reportFormat = "html"

var otherExtensions = map[string]string{"tiff": "tif", "json": "geojson", "htm": reportFormat}

// Fill writes the file, and returns the run that it is of.
func (o Order) Fill(ctx context.Context, s *store.Store) (*store.Run, error) {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(o.File), "."))
	o.Format = cmp.Or(otherExtensions[extension], extension)
	var problems valid.Problems
	problems.OneOf("the extension of --out", o.Format, append(Formats(), reportFormat)...)
	if o.Format == reportFormat && o.Layer+o.Scenario+o.Quantity != "" || o.Format != reportFormat && o.Asset+o.Language != "" {
		problems.Addf("", "--asset and --lang are for an .html report, and --layer, --scenario and --quantity for the other formats")
	}
	if len(problems) > 0 {
		return nil, problems
	}
	run, err := o.findRun(ctx, s)
	if err != nil {
		return nil, err
	}
	if o.Format != reportFormat {
		_, err := o.Resolve(run)
		if faults, ok := errors.AsType[valid.Problems](err); ok {
			for k := range faults {
				faults[k].Key = "--" + faults[k].Key
			}
			return nil, faults
		}
		return run, replace(o.File, func(w io.Writer) error { return Write(ctx, w, s, run, o.Request) })
	}
	whole, err := s.Load(ctx, run)
	if err != nil {
		return nil, err
	}
	return run, replace(o.File, func(w io.Writer) error {
		return report.Write(w, whole, report.Options{Language: cmp.Or(o.Language, "en"), Asset: o.Asset})
	})
}

func (o Order) findRun(ctx context.Context, s *store.Store) (*store.Run, error) {
	name := o.Study
	if filepath.Ext(name) != "" { // no study's name has a point
		var keys struct {
			Name string `json:"name"`
		}
		if _, err := read.Decode(name, &keys); err != nil {
			return nil, err
		}
		name = keys.Name
	}
	run, err := s.Run(ctx, name, o.Run)
	if !errors.Is(err, store.ErrNotFound) {
		return run, err
	}
	studies, err := s.Studies(ctx)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, study := range studies {
		names = append(names, study.Study)
	}
	if slices.Contains(names, name) {
		return nil, valid.Problems{{Key: "--run", Message: fmt.Sprintf("%s has no run %d; leave it out for the published one", name, o.Run)}}
	}
	return nil, valid.Problems{{Message: fmt.Sprintf("no study %q is stored%s; assess it first with 'portrisk run', in the same --data-dir", name, valid.Suggest(name, names))}}
}

// replace writes a file beside its final name and then renames it, so that a failure leaves an earlier file whole.
func replace(file string, write func(io.Writer) error) error {
	unwritable := func(err error) error {
		return valid.Problems{{File: file, Message: "cannot be written (" + errors.Unwrap(err).Error() + "); name a file in a folder that you can write to"}}
	}
	draft, err := os.CreateTemp(filepath.Dir(file), ".portrisk-*")
	if err != nil {
		return unwritable(err)
	}
	defer os.Remove(draft.Name())
	if err := cmp.Or(write(draft), draft.Chmod(0o644), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), file); err != nil {
		return unwritable(err)
	}
	return nil
}
