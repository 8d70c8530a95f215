package read

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

// TextFile returns a file as UTF-8 with lines that end in \n. The file may be UTF-8, UTF-16, Windows-1256
// or Windows-1252. Persian and Arabic digits are left as they are.
func TextFile(file Path) (string, error) {
	text, _, err := readText(file, "", maxTextBytes)
	return text, err
}

// readText also returns the name of the code page, if it had to guess one.
func readText(file Path, declared string, limit int64) (text, guessed string, err error) {
	size, err := file.size()
	if err != nil {
		return "", "", err
	}
	if size > limit {
		return "", "", file.problemf(0, "has %d MB, and the limit for such a file is %d MB; split it, or keep only what the study needs", size>>20, limit>>20)
	}
	data, err := os.ReadFile(file.Resolved)
	if err != nil {
		return "", "", file.problemf(0, "cannot be read (%v); check its permissions", errors.Unwrap(err))
	}
	text, guessed = decodeText(data, codePage(declared))
	if strings.ContainsRune(text, 0) {
		return "", "", file.problemf(0, "is not a text file; save it as text in UTF-8")
	}
	return text, guessed, nil
}

// decodeText believes a byte-order mark first, then valid UTF-8, then the declared encoding, if there is one.
func decodeText(data []byte, declared encoding.Encoding) (text, guessed string) {
	from := wideEncoding(data)
	if from == nil && !utf8.Valid(data) {
		sound := bytes.ToValidUTF8(data, nil)
		switch strays := len(data) - len(sound); {
		case highBytes(sound) >= 4*strays: // UTF-8 with a stray byte, or a letter cut in half at the end of a field
			data = bytes.ToValidUTF8(data, []byte("\ufffd"))
		case declared != nil:
			from = declared
		default:
			from, guessed = guessCodePage(data)
		}
	}
	if from != nil {
		data, _ = from.NewDecoder().Bytes(data) // these decoders replace what is invalid, and never fail
	}
	text = strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x1a\x00")
	for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
		text = strings.ReplaceAll(text, ending, "\n")
	}
	return text, guessed
}

func highBytes(data []byte) (count int) {
	for _, b := range data {
		count += int(b >> 7)
	}
	return count
}

// wideEncoding knows UTF-16 and UTF-32 by their marks, and UTF-16 without one by where its zero bytes fall.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for k, b := range sample {
		if b == 0 {
			zeros[k%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(sample)/16 && zeros[0] <= zeros[1]/8:
		return utf16.UTF16(utf16.LittleEndian, utf16.UseBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(sample)/16 && zeros[1] <= zeros[0]/8:
		return utf16.UTF16(utf16.BigEndian, utf16.UseBOM)
	}
	return nil
}

// guessCodePage tells Persian, whose words are all high bytes, from Western text, where a high byte stands among plain letters.
func guessCodePage(data []byte) (encoding.Encoding, string) {
	var together, among int
	for k := 1; k < len(data); k++ {
		switch low, high := min(data[k-1], data[k]), max(data[k-1], data[k]); {
		case low >= 0x80:
			together++
		case high >= 0xC0 && unicode.IsLetter(rune(low)):
			among++
		}
	}
	if together > among {
		return charmap.Windows1256, "windows-1256"
	}
	return charmap.Windows1252, "windows-1252"
}

var codePageNumber = regexp.MustCompile(`^(?:ansi|cp|windows|win|oem|ibm)?[-_ ]*(\d{3,5})$`)

// codePage finds an encoding by any of the names that people and .cpg files use, or returns nil.
func codePage(name string) encoding.Encoding {
	name = strings.ToLower(strings.Trim(name, " \t\r\n\ufeff"))
	names := []string{name}
	if number := codePageNumber.FindStringSubmatch(name); number != nil {
		names = []string{"windows-" + number[1], "cp" + number[1], "iso-8859-" + strings.TrimPrefix(number[1], "8859")}
	}
	for _, name := range names {
		if found, err := htmlindex.Get(name); err == nil {
			return found
		}
		if found, err := ianaindex.IANA.Encoding(name); err == nil && found != nil {
			return found
		}
	}
	return nil
}

func guessWarning(file Path, guessed string) []string {
	if guessed == "" {
		return nil
	}
	return []string{fmt.Sprintf("%s is not UTF-8 and was read as %s: if its names look wrong, save it as UTF-8, or give a table its encoding", file.Name, guessed)}
}

// tidy trims a cell and gives its letters their Persian forms, so that what looks the same is the same.
func tidy(text string) string {
	if isASCII(text) {
		return strings.TrimSpace(text)
	}
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		switch {
		case r == 'ي' || r == 'ى':
			out.WriteRune('ی')
		case r == 'ك':
			out.WriteRune('ک')
		case r == '\u00a0' || r == '\u202f' || r == '\u2009':
			out.WriteRune(' ')
		case r == '\u200b' || r == '\ufeff' || r == 'ـ' || unicode.Is(unicode.Bidi_Control, r):
		case r >= 0xFB50 && r <= 0xFEFC && unicode.IsLetter(r) && !norm.NFKC.IsNormalString(string(r)): // a presentation form
			out.WriteString(tidy(norm.NFKC.String(string(r))))
		default:
			out.WriteRune(r)
		}
	}
	return strings.TrimSpace(out.String())
}

// latinDigits rewrites Persian, Arabic and full-width digits, and typeset minus signs.
func latinDigits(text string) string {
	if isASCII(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		for _, zero := range []rune{'۰', '٠', '０'} {
			if r >= zero && r <= zero+9 {
				return '0' + r - zero
			}
		}
		switch r {
		case '−', '–', '－':
			return '-'
		case '．':
			return '.'
		}
		return r
	}, text)
}

var wordForms = strings.NewReplacer("%", " % ", "٪", " % ", "°", " ° ", "آ", "ا", "ة", "ه", "ۀ", "ه", "ئ", "ی")

// words splits a name into lower-case runs of letters and digits. A percent or degree sign is a word.
func words(name string) []string {
	name = wordForms.Replace(norm.NFKC.String(latinDigits(tidy(name))))
	return strings.FieldsFunc(strings.ToLower(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '%' && r != '°'
	})
}

// Fold returns what two names share if they differ only in case, spacing, punctuation, the script of
// their digits, or the Arabic and Persian forms of their letters.
func Fold(name string) string { return strings.Join(words(name), "") }

func isASCII(text string) bool {
	for k := range len(text) {
		if text[k] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
