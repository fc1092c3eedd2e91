package model

import "slices"

// Inputs are what a model's forecasts can depend on: whatever its bookings held, in any segment.
type Inputs struct {
	Markets         []string    `json:"markets,omitempty"`
	Departure       bool        `json:"departure_date"`
	Hour            bool        `json:"departure_time"`
	DaysToDeparture bool        `json:"days_to_departure"`
	Covariates      []Covariate `json:"covariates,omitempty"`
	Factors         []Factor    `json:"factors,omitempty"` // those that split the data included
}

// A Covariate is a further numeric input, and its range in the data.
type Covariate struct {
	Name string  `json:"name"`
	From float64 `json:"from"`
	To   float64 `json:"to"`
}

// A Factor is a further input of labels.
type Factor struct {
	Name   string   `json:"name"`
	Levels []string `json:"levels"`
}

func (in *Inputs) covariate(name string) int {
	return slices.IndexFunc(in.Covariates, func(c Covariate) bool { return c.Name == name })
}

func (in *Inputs) factor(name string) int {
	return slices.IndexFunc(in.Factors, func(f Factor) bool { return f.Name == name })
}

func (in *Inputs) add(other Inputs) {
	in.Markets = union(in.Markets, other.Markets)
	in.Departure = in.Departure || other.Departure
	in.Hour = in.Hour || other.Hour
	in.DaysToDeparture = in.DaysToDeparture || other.DaysToDeparture
	for _, c := range other.Covariates {
		if i := in.covariate(c.Name); i >= 0 {
			in.Covariates[i] = Covariate{c.Name, min(c.From, in.Covariates[i].From), max(c.To, in.Covariates[i].To)}
		} else {
			in.Covariates = append(in.Covariates, c)
		}
	}
	for _, f := range other.Factors {
		if i := in.factor(f.Name); i >= 0 {
			in.Factors[i].Levels = union(in.Factors[i].Levels, f.Levels)
		} else {
			in.Factors = append(in.Factors, Factor{f.Name, union(nil, f.Levels)})
		}
	}
}

// union adds labels to a sorted set.
func union(set, labels []string) []string {
	for _, label := range labels {
		if at, found := slices.BinarySearch(set, label); !found {
			set = slices.Insert(set, at, label)
		}
	}
	return set
}
