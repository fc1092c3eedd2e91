package marketname

import "testing"

func TestKeyAndSameAgreeOnWhichSpellingsAreOneMarket(t *testing.T) {
	markets := [][]string{
		{"BOS-AUS", "bos/aus", "BOSAUS", " Bos – Aus ", "BOS.AUS", "BOS→AUS"},
		{"AUS-BOS"},
		{"BOS-AUS 2"},
		{"Zürich-Köln", "ZÜRICH KÖLN"},
		{""},
	}
	for i, spellings := range markets {
		for j, others := range markets {
			for _, a := range spellings {
				for _, b := range others {
					if want := i == j; Same(a, b) != want || (Key(a) == Key(b)) != want {
						t.Errorf("%q and %q: Same is %v and the keys are %q and %q, want one market: %v", a, b, Same(a, b), Key(a), Key(b), want)
					}
				}
			}
		}
	}
}
