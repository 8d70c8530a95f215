package read

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A header is the name of a file's column, taken apart.
type header struct {
	text  string // as written
	whole string // folded
	stem  string // folded, without its unit or whatever is in brackets
	unit  string // folded; what is in brackets, known as a unit or not
}

var bracketed = regexp.MustCompile(`^(.+?)\s*[(\[]([^)\]]*)[)\]]?[\s*:]*$`)

func parseHeader(text string) header {
	text = strings.ToValidUTF8(text[:min(len(text), 400)], "") // any row may be tried as the header
	h := header{text: tidy(text), whole: Fold(text)}
	if match := bracketed.FindStringSubmatch(h.text); match != nil {
		h.stem, h.unit = Fold(match[1]), Fold(match[2])
		for _, word := range words(match[2]) { // as in "m above datum" and "million USD"
			if _, known := units[h.unit]; !known && (units[word].quantity == "length" && !strings.Contains(match[2], "/") || units[word].quantity == "multiple") {
				h.unit = word
			}
		}
		return h
	}
	h.stem = h.whole
	all := words(text)
	for first := max(1, len(all)-2); first < len(all); first++ {
		suffix := strings.Join(all[first:], "")
		if _, known := units[suffix]; known {
			h.stem, h.unit = strings.Join(all[:first], ""), suffix
			break
		}
	}
	return h
}

func parseHeaders(names []string) []header {
	headers := make([]header, len(names))
	for k, name := range names {
		headers[k] = parseHeader(name)
	}
	return headers
}

// is reports whether the header is one of some folded names, with or without a unit.
func (h header) is(names []string) bool {
	return h.whole != "" && (slices.Contains(names, h.whole) || slices.Contains(names, h.stem))
}

// mentions reports whether any word of the header is one of some folded names.
func (h header) mentions(names []string) bool {
	return slices.ContainsFunc(words(h.text), func(word string) bool { return slices.Contains(names, word) })
}

// lengthIn returns the unit of length among some words, as in "feet above MLLW", or "".
func lengthIn(text string) string {
	for _, word := range words(text) {
		if units[word].quantity == "length" && !strings.Contains(text, "/") {
			return word
		}
	}
	return ""
}

const currency = `(usd|eur|gbp|jpy|cny|inr|pkr|aed|omr|irr|rials?|tomans?|ریال|تومان)`

var (
	bareCurrency = regexp.MustCompile(`^` + currency + `$`)
	// scaledMoney matches the short ways to write thousands and millions, which differ from one trade to the next.
	scaledMoney = regexp.MustCompile(`^` + currency + `?(k|mm?|mn|mio|mln|mill?|b|bn|bln)` + currency + `?$|(^|\D)1?000`)
)

// factorTo returns what turns the header's unit into that of one of our names.
func (h header) factorTo(name string) (float64, error) {
	ours := parseHeader(name)
	from, known := units[h.unit]
	to, hasUnit := units[ours.unit]
	switch {
	case h.unit == "" || h.whole == ours.whole || h.unit == ours.unit:
		return 1, nil
	case !hasUnit && from.quantity == "multiple":
		return from.size, nil
	case !hasUnit && from.quantity == "share" && (strings.HasSuffix(name, "ratio") || strings.HasSuffix(name, "fraction")):
		return from.size, nil
	case !hasUnit && !scaledMoney.MatchString(h.unit): // a currency or a remark
		return 1, nil
	case known && from.quantity == to.quantity:
		return from.size / to.size, nil
	case from.quantity == "mass" && to.quantity == "force":
		return from.size * gravity / to.size, nil
	}
	return 0, fmt.Errorf("the unit of the column %q cannot be turned into that of %s; convert the column, and head it %[2]s", h.text, name)
}

// withoutPercent takes the sign off a cell such as "12 %", and returns what turns the rest into the unit of one of our names.
func withoutPercent(text, name string) (rest string, factor float64, ok bool) {
	rest = strings.TrimRight(text, "%٪ ")
	switch ours := parseHeader(name); {
	case rest == strings.TrimRight(text, " "):
		return text, 1, false
	case units[ours.unit].quantity == "share":
		return rest, 1, true
	default:
		return rest, 0.01, ours.unit == ""
	}
}

// The names of the columns that hold a position, folded.
var (
	longitudeNames = []string{"lon", "long", "longitude", "lng", "londd", "طولجغرافیایی"}
	latitudeNames  = []string{"lat", "latitude", "latdd", "عرضجغرافیایی"}
	eastingNames   = []string{"x", "easting", "eastings", "east", "utmx", "utme", "xutm", "xcoord", "xcoordinate", "pointx", "مختصاتx", "شرقی"}
	northingNames  = []string{"y", "northing", "northings", "north", "utmy", "utmn", "yutm", "ycoord", "ycoordinate", "pointy", "مختصاتy", "شمالی"}
	geometryNames  = []string{"wkt", "geometry", "geom", "thegeom", "wktgeom", "هندسه"}
)

// synonyms gives other names for a column of any table, by the stem of ours.
var synonyms = map[string][]string{
	"id":           {"asset id", "code", "identifier", "شناسه", "کد"},
	"name":         {"asset name", "title", "label", "نام", "عنوان"},
	"kind":         {"type", "asset type", "structure type", "نوع", "نوع سازه"},
	"section":      {"cross section", "section name", "مقطع"},
	"site":         {"site name", "ساختگاه", "سایت"},
	"grade":        {"performance grade", "درجه", "درجه عملکرد", "رده"},
	"value":        {"replacement value", "replacement cost", "asset value", "ارزش"},
	"storeys":      {"stories", "floors", "no stories", "number of storeys", "number of stories", "طبقات", "تعداد طبقات"},
	"people":       {"population", "residents", "occupants", "جمعیت", "تعداد نفرات"},
	"riskcategory": {"گروه خطرپذیری"},
	"construction": {"مصالح", "نوع ساخت"},
	"depth":        {"عمق"},
	"elevation":    {"elev", "level", "تراز"},
	"height":       {"ارتفاع"},
	"width":        {"عرض"},
	"distance":     {"chainage", "فاصله"},
	"thickness":    {"ضخامت"},
	"runup":        {"بالاروی"},
	"unitweight":   {"وزن مخصوص"},
	"friction":     {"friction angle", "phi", "زاویه اصطکاک"},
	"cohesion":     {"چسبندگی"},
	"fines":        {"fines content", "ریزدانه"},
}
