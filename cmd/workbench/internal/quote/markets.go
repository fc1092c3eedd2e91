package quote

import (
	"cmp"

	"farebench/internal/marketname"
)

// learnMarkets indexes the model's markets. Two that differ only in their marks have to be spelt out.
func (r *queryReader) learnMarkets(names []string) {
	r.markets, r.spellings = map[string]string{}, map[string]string{}
	for _, name := range names {
		key := marketname.Key(name)
		if _, taken := r.markets[key]; taken {
			name = ""
		}
		r.markets[key] = name
	}
}

// respell writes BOS/AUS or BOSAUS as the model does.
func (r *queryReader) respell(markets []string) {
	var written, spelt string
	for i, market := range markets {
		if market != written {
			if written, spelt = market, r.spellings[market]; spelt == "" && market != "" {
				spelt = cmp.Or(r.markets[marketname.Key(market)], market)
				r.spellings[market] = spelt
			}
		}
		markets[i] = spelt
	}
}
