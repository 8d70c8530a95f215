package wording

import (
	"strings"
	"testing"
)

func TestPatternsCarryNamesSignsAndInnerPhrases(t *testing.T) {
	plain := strings.NewReplacer("\u2068", "", "\u2069", "", "\u200e", "")
	for english, want := range map[string]string{
		"Code 889, eq. 6-3":                            "ضابطهٔ ۸۸۹، رابطهٔ ۶-۳",
		"the yield coefficient is 0.156, in bearing":   "ضریب تسلیم ۰٫۱۵۶ است، در باربری",
		"heights are above the ground, at -1.5 m":      "ارتفاع\u200cها از سطح زمین در تراز −۱٫۵ متر هستند",
		`the study has no site "yard #2*"`:             "مطالعه ساختگاه «yard #2*» را ندارد",
		"category 1 is exempt":                         "ردهٔ ۱ معاف است",
		"a sentence of 3 words that nobody translated": "a sentence of 3 words that nobody translated",
	} {
		if got := plain.Replace(For("fa").byPattern(english)); got != want {
			t.Errorf("%s: got %q, want %q", english, got, want)
		}
		if got := For("en").byPattern(english); got != english {
			t.Errorf("English became %q", got)
		}
	}
}
