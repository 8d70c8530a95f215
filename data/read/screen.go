package read

import (
	"bufio"
	"os"
	"regexp"
	"strings"

	"github.com/portrisk/portrisk/internal/gdal"
)

var (
	remoteSource = regexp.MustCompile(`(?i)<Source(?:Filename|Dataset)[^>]*>[^<]*(?:/vsi|://|&#)`)
	esriHeader   = regexp.MustCompile(`(?i)^\s*(ncols|nrows)\s`)
)

// screen refuses a grid that GDAL would misread, or that would lead it to the network or out of an upload's folder.
func (r *Raster) screen() error {
	start := head(r.File, 1<<20)
	text, _ := decodeText([]byte(start[:min(len(start), 64)]), nil)
	switch virtual := strings.Contains(start, "<VRTDataset"); {
	case virtual && r.File.folder != "":
		return r.File.problemf(0, "cannot be read in an uploaded study, since a VRT names other files; list its grids in the study instead")
	case virtual && remoteSource.MatchString(start):
		return r.File.problemf(0, "refers to a source that is not a plain local file; download the grid and name it")
	case r.File.folder != "" && strings.Contains(start, "\x89HDF") && !gdal.CanConfine():
		return r.File.problemf(0, "is NetCDF-4, which can link to other files, and this server cannot confine it; upload it as GeoTIFF")
	case esriHeader.MatchString(start):
		return r.screenASCII()
	case esriHeader.MatchString(text):
		return r.File.problemf(1, "is an ESRI ASCII grid in UTF-16 or with a byte-order mark; save it as plain ANSI text")
	}
	return nil
}

// screenASCII refuses words, which GDAL reads as 0, and more values than the header allows, which it shears into rows.
func (r *Raster) screenASCII() error {
	if size, _ := r.File.size(); size > maxUnzippedBytes {
		return r.File.problemf(0, "has more than the limit of %d MB for a text grid; convert it to GeoTIFF", maxUnzippedBytes>>20)
	}
	file, err := os.Open(r.File.Resolved)
	if err != nil {
		return err
	}
	defer file.Close()
	words := bufio.NewScanner(file)
	words.Split(bufio.ScanWords)
	header, values := map[string]float64{}, 0
	for words.Scan() {
		word := words.Bytes()
		if isGridValue(word) {
			values++
			continue
		}
		name := strings.ToLower(string(word))
		if values > 0 || !esriKey.MatchString(name) || !words.Scan() {
			return r.File.problemf(0, "has %.20q as value %d; write a missing cell as the header's NODATA_value", name, values+1)
		}
		header[name], _ = plainNumber(words.Text())
	}
	if want := header["ncols"] * header["nrows"]; float64(values) != want {
		return r.File.problemf(0, "cannot be read: its header promises %.0f values, and it has %d; copy or export it again", want, values)
	}
	return nil
}

var esriKey = regexp.MustCompile(`^(ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata_value)$`)

func isGridValue(word []byte) bool {
	digits := 0
	for _, c := range word {
		switch {
		case c >= '0' && c <= '9':
			digits++
		case !strings.ContainsRune("+-.,eE", rune(c)):
			return string(word) == "nan" || string(word) == "NaN"
		}
	}
	return digits > 0
}

// head returns the first bytes of a file, or "" if it cannot be read.
func head(file Path, size int) string {
	f, err := os.Open(file.Resolved)
	if err != nil {
		return ""
	}
	defer f.Close()
	buffer := make([]byte, size)
	n, _ := f.Read(buffer)
	return string(buffer[:n])
}
