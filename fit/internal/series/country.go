package series

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"golang.org/x/text/language"

	"farebench/internal/table"
)

// countryKey is the same for a country's English name and its ISO codes of two and three letters.
func countryKey(country string) string {
	if region, err := language.ParseRegion(country); err == nil && len(country) <= 3 {
		if name, ok := countryNames()[region.Canonicalize().String()]; ok {
			return name
		}
	}
	return table.Key(strings.ReplaceAll(strings.ReplaceAll(country, "&", "and"), "St. ", "Saint "))
}

func isCountry(name string) bool {
	return slices.Contains(slices.Collect(maps.Values(countryNames())), countryKey(name))
}

// countryNames gives the key of each two-letter code's name.
var countryNames = sync.OnceValue(func() map[string]string {
	names := map[string]string{}
	for entry := range strings.SplitSeq(countries, ",") {
		if code, name, ok := strings.Cut(strings.TrimSpace(entry), " "); ok {
			names[code] = table.Key(name)
		}
	}
	return names
})

// countries names each ISO code, for the wide files, which have no codes.
// The package x/text/language/display has such names too, but slows the start of every command.
const countries = `
AD Andorra, AE United Arab Emirates, AF Afghanistan, AG Antigua and Barbuda, AI Anguilla, AL Albania, AM Armenia,
AO Angola, AR Argentina, AS American Samoa, AT Austria, AU Australia, AW Aruba, AZ Azerbaijan,
BA Bosnia and Herzegovina, BB Barbados, BD Bangladesh, BE Belgium, BF Burkina Faso, BG Bulgaria, BH Bahrain,
BI Burundi, BJ Benin, BL Saint Barthélemy, BM Bermuda, BN Brunei, BO Bolivia, BQ Bonaire Sint Eustatius and Saba,
BR Brazil, BS Bahamas, BT Bhutan, BW Botswana, BY Belarus, BZ Belize, CA Canada, CC Cocos (Keeling) Islands,
CD Democratic Republic of Congo, CF Central African Republic, CG Congo, CH Switzerland, CI Côte d’Ivoire,
CK Cook Islands, CL Chile, CM Cameroon, CN China, CO Colombia, CR Costa Rica, CU Cuba, CV Cape Verde, CW Curaçao,
CX Christmas Island, CY Cyprus, CZ Czechia, DE Germany, DJ Djibouti, DK Denmark, DM Dominica, DO Dominican Republic,
DZ Algeria, EC Ecuador, EE Estonia, EG Egypt, EH Western Sahara, ER Eritrea, ES Spain, ET Ethiopia, FI Finland,
FJ Fiji, FK Falkland Islands, FM Micronesia (country), FO Faeroe Islands, FR France, GA Gabon, GB United Kingdom,
GD Grenada, GE Georgia, GF French Guiana, GG Guernsey, GH Ghana, GI Gibraltar, GL Greenland, GM Gambia, GN Guinea,
GP Guadeloupe, GQ Equatorial Guinea, GR Greece, GT Guatemala, GU Guam, GW Guinea-Bissau, GY Guyana, HK Hong Kong,
HN Honduras, HR Croatia, HT Haiti, HU Hungary, ID Indonesia, IE Ireland, IL Israel, IM Isle of Man, IN India, IQ Iraq,
IR Iran, IS Iceland, IT Italy, JE Jersey, JM Jamaica, JO Jordan, JP Japan, KE Kenya, KG Kyrgyzstan, KH Cambodia,
KI Kiribati, KM Comoros, KN Saint Kitts and Nevis, KP North Korea, KR South Korea, KW Kuwait, KY Cayman Islands,
KZ Kazakhstan, LA Laos, LB Lebanon, LC Saint Lucia, LI Liechtenstein, LK Sri Lanka, LR Liberia, LS Lesotho,
LT Lithuania, LU Luxembourg, LV Latvia, LY Libya, MA Morocco, MC Monaco, MD Moldova, ME Montenegro,
MF Saint Martin (French part), MG Madagascar, MH Marshall Islands, MK North Macedonia, ML Mali, MM Myanmar,
MN Mongolia, MO Macao, MP Northern Mariana Islands, MQ Martinique, MR Mauritania, MS Montserrat, MT Malta,
MU Mauritius, MV Maldives, MW Malawi, MX Mexico, MY Malaysia, MZ Mozambique, NA Namibia, NC New Caledonia, NE Niger,
NF Norfolk Island, NG Nigeria, NI Nicaragua, NL Netherlands, NO Norway, NP Nepal, NR Nauru, NU Niue, NZ New Zealand,
OM Oman, PA Panama, PE Peru, PF French Polynesia, PG Papua New Guinea, PH Philippines, PK Pakistan, PL Poland,
PM Saint Pierre and Miquelon, PN Pitcairn, PR Puerto Rico, PS Palestine, PT Portugal, PW Palau, PY Paraguay, QA Qatar,
RE Réunion, RO Romania, RS Serbia, RU Russia, RW Rwanda, SA Saudi Arabia, SB Solomon Islands, SC Seychelles, SD Sudan,
SE Sweden, SG Singapore, SH Saint Helena, SI Slovenia, SK Slovakia, SL Sierra Leone, SM San Marino, SN Senegal,
SO Somalia, SR Suriname, SS South Sudan, ST São Tomé and Príncipe, SV El Salvador, SX Sint Maarten (Dutch part),
SY Syria, SZ Eswatini, TC Turks and Caicos Islands, TD Chad, TG Togo, TH Thailand, TJ Tajikistan, TK Tokelau, TL Timor,
TM Turkmenistan, TN Tunisia, TO Tonga, TR Turkey, TT Trinidad and Tobago, TV Tuvalu, TW Taiwan, TZ Tanzania,
UA Ukraine, UG Uganda, US United States, UY Uruguay, UZ Uzbekistan, VA Vatican, VC Saint Vincent and the Grenadines,
VE Venezuela, VG British Virgin Islands, VI United States Virgin Islands, VN Vietnam, VU Vanuatu, WF Wallis and Futuna,
WS Samoa, XK Kosovo, YE Yemen, YT Mayotte, ZA South Africa, ZM Zambia, ZW Zimbabwe,
`
