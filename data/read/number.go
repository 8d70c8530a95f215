package read

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/portrisk/portrisk/internal/valid"
)

// A mark is a set of the decimal marks that a table may be using.
type mark uint8

const (
	pointMark mark = 1 << iota
	commaMark
	eitherMark = pointMark | commaMark
)

var marks = map[string]mark{"point": pointMark, "comma": commaMark}

func validateDecimal(decimal string) error {
	var problems valid.Problems
	if decimal != "" {
		problems.OneOf("decimal", decimal, "point", "comma")
	}
	return problems.Err()
}

var (
	withPoint = regexp.MustCompile(`^[-+]?(?:\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?(?:[eEdD][-+]?\d+)?$`)
	withComma = regexp.MustCompile(`^[-+]?(?:\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?(?:[eEdD][-+]?\d+)?$`)

	// A Persian typist's slash marks decimals, but in a sum of money it marks thousands.
	slashedThousands = regexp.MustCompile(`^[1-9]\d{0,2}/\d00$`)

	fromPersian = strings.NewReplacer("٬", " ", "،", ",")
	fromPoint   = strings.NewReplacer(",", "", " ", "", "'", "", "’", "", "d", "e", "D", "e")
	fromComma   = strings.NewReplacer(".", "", ",", ".", " ", "", "'", "", "’", "", "d", "e", "D", "e")
)

// readings returns a text's value with a decimal point and with a decimal comma. One that makes no sense is NaN.
func readings(text string) (point, comma float64) {
	point, comma = math.NaN(), math.NaN()
	if v, ok := plainNumber(text); ok {
		switch dot := strings.IndexByte(text, '.'); {
		case dot < 0:
			return v, v
		case len(text)-dot != 4:
			return v, comma
		}
	}
	if !isASCII(text) {
		persian := strings.ContainsAny(text, "۰۱۲۳۴۵۶۷۸۹")
		text = fromPersian.Replace(latinDigits(tidy(text)))
		if persian && slashedThousands.MatchString(text) {
			return point, comma
		} else if persian {
			text = strings.Replace(text, "/", "٫", 1) // as Persian typists write the decimal mark
		}
		if whole, fraction, ok := strings.Cut(text, "٫"); ok {
			if v, _ := readings(latinDigits(whole) + "." + fraction); !strings.Contains(fraction, "٫") {
				return v, v
			}
		}
	}
	if v, ok := plainNumber(fromPoint.Replace(text)); ok && withPoint.MatchString(text) {
		point = v
	}
	if v, ok := plainNumber(fromComma.Replace(text)); ok && withComma.MatchString(text) {
		comma = v
	}
	return point, comma
}

// plainNumber is strconv.ParseFloat for finite decimals only.
func plainNumber(text string) (float64, bool) {
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil && finite(v) && !strings.ContainsAny(text, "xX_")
}

// evidence returns the decimal mark that a text can only have been written with, or 0.
func evidence(text string) mark {
	switch point, comma := readings(text); {
	case math.IsNaN(point) == math.IsNaN(comma):
		return 0
	case math.IsNaN(comma):
		return pointMark
	}
	return commaMark
}

var (
	errNotNumber  = errors.New("give a number, with no unit")
	errNotDecimal = errors.New("give a number, with a point for decimals and no unit")
)

// parseNumber reads a text in a table that shows the given decimal marks. Where the table shows none,
// a lone point is a decimal point unless the table is one of semicolons.
func parseNumber(text string, shown mark, semicolons bool) (float64, error) {
	point, comma := readings(text)
	switch {
	case math.IsNaN(point) && math.IsNaN(comma):
		return 0, errNotNumber
	case math.IsNaN(comma) || point == comma:
		return point, nil
	case math.IsNaN(point) || shown == commaMark:
		return comma, nil
	case shown == pointMark || shown == 0 && !semicolons && strings.Contains(text, "."):
		return point, nil
	}
	return 0, fmt.Errorf("that is %s with decimal: point and %s with decimal: comma; set the one that the file uses",
		strconv.FormatFloat(point, 'f', -1, 64), strconv.FormatFloat(comma, 'f', -1, 64))
}

// isBlank reports whether a cell that should hold a number says that it has none.
func isBlank(text string) bool {
	switch strings.ToLower(text) {
	case "", "-", "--", "—", "–", "na", "n/a", "#n/a", "nan", "null", "none", "ندارد", "نامشخص":
		return true
	}
	return false
}

var (
	// sexagesimal matches degrees, then minutes and seconds if there are any, with a hemisphere at either end.
	sexagesimal = regexp.MustCompile(`(?i)^([NSEW])?\s*([-+])?(\d{1,3}(?:[.,]\d+)?)` +
		`(?:(?:\s*[°º˚d:]\s*|\s+|-)(?:(\d{1,2}(?:[.,]\d+)?)(?:(?:\s*['′’:]\s*|\s+|-)(?:(\d{1,2}(?:[.,]\d+)?)\s*(?:["″”]|''|′′|’’)?)?)?)?)?\s*([NSEW])?$`)
	hemispheres = strings.NewReplacer("شمالی", "N", "جنوبی", "S", "شرقی", "E", "غربی", "W", "درجه", "°", "دقیقه", "'", "ثانیه", `"`, "٫", ".", "/", ".")
)

// parseDegrees reads an angle in degrees, minutes and seconds, and returns its hemisphere's letter if it has one.
func parseDegrees(text string) (degrees float64, hemisphere string, ok bool) {
	match := sexagesimal.FindStringSubmatch(hemispheres.Replace(latinDigits(tidy(text))))
	if match == nil || strings.HasSuffix(text, "-") {
		return 0, "", false
	}
	hemisphere = strings.ToUpper(match[1] + match[6])
	fractional := false
	for k, part := range match[3:6] {
		if part == "" {
			break
		}
		v, _ := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64) // the pattern admits only numbers
		if fractional || k > 0 && v >= 60 {
			return 0, "", false
		}
		degrees, fractional = degrees+v/math.Pow(60, float64(k)), v != math.Trunc(v)
	}
	if match[2] == "-" || hemisphere == "S" || hemisphere == "W" {
		degrees = -degrees
	}
	return degrees, hemisphere, len(hemisphere) <= 1 && (match[2] != "-" || hemisphere != "N" && hemisphere != "E")
}
