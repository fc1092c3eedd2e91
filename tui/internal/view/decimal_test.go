package view

import "testing"

func TestCopiedNumbersTakeTheDecimalMarkOfTheLocale(t *testing.T) {
	t.Parallel()
	const points = "Rev. 1.5\t131.51\t-0.125\n8.5%\t15.01.2026\t07:30\t12"
	const commas = "Rev. 1.5\t131,51\t-0,125\n8,5%\t15.01.2026\t07:30\t12"
	for locale, want := range map[string]string{
		"de_DE.UTF-8": commas, "fr_FR@euro": commas, "pt_BR": commas, "de_CH.UTF-8": points, "es_MX.UTF-8": points, "en_GB": points, "C": points,
	} {
		mark := UsersDecimalMark(func(name string) string { return map[string]string{"LC_NUMERIC": locale, "LANG": "it_IT"}[name] })
		if got := mark.ForCopy(points); got != want || mark.FromPaste(got) != points {
			t.Errorf("%s: copied %q, and pasted back %q", locale, got, mark.FromPaste(got))
		}
	}
}
