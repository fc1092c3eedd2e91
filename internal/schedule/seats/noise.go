package seats

import "math"

// Noise is how far bookings stray from their expected number. The zero value is Poisson bookings with a known mean.
//
// Under a seat limit noise costs revenue: a weak flight leaves seats empty, and a strong one has no more to sell.
type Noise struct {
	// Dispersion is the variance of a day's bookings over their mean. Above 1, as when people book in parties, the
	// bookings are negative binomial.
	Dispersion float64
	// Strength is the variance of an unknown factor, with mean 1, on the demand of all the days.
	Strength float64
}

// A level is one value of the unknown factor on demand, with its chance.
type level struct{ factor, chance float64 }

// levels stand for a lognormal factor by three-point Gauss-Hermite quadrature. Their mean is exactly 1.
func (n Noise) levels() []level {
	if !(n.Strength > 0) {
		return []level{{1, 1}}
	}
	ratio := math.Exp(math.Sqrt(3 * math.Log1p(n.Strength)))
	middle := 6 / (1/ratio + 4 + ratio)
	return []level{{middle / ratio, 1. / 6}, {middle, 4. / 6}, {middle * ratio, 1. / 6}}
}

// A counts is the distribution of a day's bookings for any mean: negative binomial, or Poisson as its limit.
// With P(k) the chance of k bookings, P(0) = exp(−decay·mean), and P(k+1) = P(k)·(mean·single + k·more)/(k+1).
type counts struct{ decay, single, more float64 }

var poisson = counts{decay: 1, single: 1}

func (n Noise) counts() counts {
	if !(n.Dispersion > 1) {
		return poisson
	}
	return counts{math.Log(n.Dispersion) / (n.Dispersion - 1), 1 / n.Dispersion, 1 - 1/n.Dispersion}
}

// chances lists the chances of 0, 1, 2 ... bookings, up to most or until the rest is negligible. The last element takes
// in the rest, so that they sum to 1. The list reuses the memory of room.
func (c counts) chances(room []float64, mean float64, most int, negligible float64) []float64 {
	const underflows = -700 // the logarithm below which a chance is no float64
	list, logChance := room[:0], -c.decay*mean
	chance, rest := math.Exp(logChance), 1.0
	for k := 0; k < most && (k == 0 || rest-chance > negligible); k++ {
		list, rest = append(list, chance), rest-chance
		ratio := (mean*c.single + float64(k)*c.more) / float64(k+1)
		if chance *= ratio; logChance < underflows {
			logChance += math.Log(ratio)
			chance = math.Exp(logChance)
		}
	}
	return append(list, rest)
}

// Sold is the expected number of a Poisson day's bookings that find a seat.
func Sold(mean float64, seats int) float64 {
	if seats == Unlimited {
		return mean
	}
	chances := poisson.chances(make([]float64, 0, 32), mean, seats, 1e-6)
	if len(chances) <= seats {
		return mean
	}
	sold := 0.0
	for k, chance := range chances {
		sold += float64(k) * chance
	}
	return sold
}
