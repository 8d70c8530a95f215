package read

import (
	"html"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// sidecars gives the extensions of the files that belong with a file, by its own. Any grid may also have those under "".
var sidecars = map[string][]string{
	".shp": {".shx", ".dbf", ".prj", ".cpg"},
	".dbf": {".cpg"},
	"":     {".prj", ".hdr", ".tfw", ".wld", ".pgw", ".j2w", ".sgrd", ".rdc", ".gri", ".ige"},
}

var (
	vrtSource    = regexp.MustCompile(`<SourceFilename[^>]*>([^<]+)<`)
	windowsDrive = regexp.MustCompile(`^[A-Za-z]:/`)
)

func (d decoder) path(key string, n *node, into *Path) {
	if d.scalar(key, n, reflect.ValueOf(&into.Name).Elem()); n.shape != scalar {
		return
	}
	name := strings.ReplaceAll(into.Name, `\`, "/")
	path := Path{Name: into.Name, Resolved: name, folder: d.file.folder}
	if !filepath.IsAbs(name) {
		path.Resolved = filepath.Join(filepath.Dir(d.file.Resolved), name)
	}
	all := []Path{path}
	if path.confined() {
		all = append(all, path.companions()...)
	}
	switch {
	case strings.Contains(name, "://") || strings.HasPrefix(name, "/vsi"):
		d.addf(key, "is %q, but only files on this machine are read; download it, and give its path", into.Name)
	case windowsDrive.MatchString(name):
		d.addf(key, "is %q, on a Windows drive; copy the file beside this one, and give its name", into.Name)
	case path.folder != "" && filepath.IsAbs(name), slices.ContainsFunc(all, func(p Path) bool { return !p.confined() }):
		d.addf(key, "is %q, which leads outside the study's folder; put the file inside, and give a relative path", into.Name)
	default:
		*into, d.Paths = path, append(d.Paths, all...)
	}
}

// companions lists the existing files that GDAL reads along with this one.
func (p Path) companions() (found []Path) {
	add := func(name, resolved string) {
		if info, err := os.Stat(resolved); err == nil && info.Mode().IsRegular() && resolved != p.Resolved {
			found = append(found, Path{Name: name, Resolved: resolved, folder: p.folder})
		}
	}
	extensions, listed := sidecars[p.extension()]
	if !listed || p.extension() == "" {
		extensions = sidecars[""]
	}
	stem := func(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }
	for _, extension := range extensions {
		add(stem(p.Name)+extension, stem(p.Resolved)+extension)
		add(stem(p.Name)+strings.ToUpper(extension), stem(p.Resolved)+strings.ToUpper(extension))
	}
	for _, extension := range []string{".aux.xml", ".msk"} {
		add(p.Name+extension, p.Resolved+extension)
	}
	if p.extension() != ".vrt" || p.folder != "" { // a confined study cannot use one
		return found
	}
	for _, match := range vrtSource.FindAllStringSubmatch(head(p, 1<<20), -1) {
		source := Path{Name: html.UnescapeString(match[1])}
		if source.Resolved = source.Name; !filepath.IsAbs(source.Name) {
			source.Name, source.Resolved = filepath.Join(filepath.Dir(p.Name), source.Name), filepath.Join(filepath.Dir(p.Resolved), source.Name)
		}
		if add(source.Name, source.Resolved); source.extension() != ".vrt" {
			found = append(found, source.companions()...)
		}
	}
	return found
}

// confined reports whether the path stays in its folder, if it has one, when links are followed.
func (p Path) confined() bool {
	if p.folder == "" {
		return true
	}
	// Of a file that does not exist, the nearest folder that does is what a message could tell of.
	for path := p.absolute(); ; path = filepath.Dir(path) {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			relative, err := filepath.Rel(p.folder, target)
			return err == nil && filepath.IsLocal(relative) && (relative != "." || path != p.absolute())
		} else if path == filepath.Dir(path) {
			return false
		}
	}
}

func realPath(path string) (string, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(absolute)
}
