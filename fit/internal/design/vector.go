package design

import "gonum.org/v1/gonum/floats"

// Predict sets eta to X·coefficients.
func (d *Design) Predict(eta, coefficients []float64) {
	raw := d.Expand(coefficients)
	for _, l := range d.layers {
		table := l.table(0)
		for g := range l.groups.Size {
			line := table[g*l.width:]
			for _, k := range l.linksOf(g) {
				line[k.strand] += k.weight * raw[k.column]
			}
		}
	}
	d.runner.Each(d.rows, func(_, from, to int) {
		clear(eta[from:to])
		for _, l := range d.layers {
			for _, s := range l.strands {
				l.predict(s, eta, from, to)
			}
		}
	})
}

// table returns a lane's zeroed scratch, with a number for each group and strand column.
func (l *layer) table(lane int) []float64 {
	if l.tables[lane] == nil {
		l.tables[lane] = make([]float64, l.groups.Size*l.width)
	}
	clear(l.tables[lane])
	return l.tables[lane]
}

func (l *layer) predict(s strand, eta []float64, from, to int) {
	table, width, groups := l.tables[0][s.start:], l.width, l.groups.Index[from:to]
	eta = eta[from:to]
	switch {
	case s.margins == nil && s.by == nil:
		for i, g := range groups {
			eta[i] += table[int(g)*width]
		}
	case s.margins == nil:
		by := s.by[from:to]
		for i, g := range groups {
			eta[i] += by[i] * table[int(g)*width]
		}
	default:
		m := s.margins[0]
		index := m.Axis.Index[from:to]
		for i, g := range groups {
			span := &m.Spans[index[i]]
			line := table[int(g)*width+span.First:][:m.Width]
			value := span.Weights[0] * line[0]
			if len(line) > 2 {
				value += span.Weights[1]*line[1] + span.Weights[2]*line[2]
			} else if len(line) > 1 {
				value += span.Weights[1] * line[1]
			}
			if s.by != nil {
				value *= s.by[from+i]
			}
			eta[i] += value
		}
	}
}

// Score returns Xᵀ·residuals.
func (d *Design) Score(residuals []float64) []float64 {
	d.runner.Each(d.rows, func(lane, from, to int) {
		for _, l := range d.layers {
			table := l.table(lane)
			for _, s := range l.strands {
				l.score(s, table, residuals, from, to)
			}
		}
	})
	raw := make([]float64, d.rawColumns())
	for _, l := range d.layers {
		table := l.tables[0]
		for _, other := range l.tables[1:] {
			floats.Add(table, other)
		}
		for g := range l.groups.Size {
			line := table[g*l.width:]
			for _, k := range l.linksOf(g) {
				raw[k.column] += k.weight * line[k.strand]
			}
		}
	}
	return d.Reduce(raw)
}

func (l *layer) score(s strand, table, residuals []float64, from, to int) {
	table, width, groups := table[s.start:], l.width, l.groups.Index[from:to]
	residuals = residuals[from:to]
	switch {
	case s.margins == nil && s.by == nil:
		for i, g := range groups {
			table[int(g)*width] += residuals[i]
		}
	case s.margins == nil:
		by := s.by[from:to]
		for i, g := range groups {
			table[int(g)*width] += by[i] * residuals[i]
		}
	default:
		m := s.margins[0]
		index := m.Axis.Index[from:to]
		for i, g := range groups {
			span, r := &m.Spans[index[i]], residuals[i]
			if s.by != nil {
				r *= s.by[from+i]
			}
			addSpan(table[int(g)*width+span.First:][:m.Width], r, &span.Weights)
		}
	}
}

// addSpan adds a multiple of weights to a line of one, two or three numbers.
func addSpan(line []float64, times float64, weights *[3]float64) {
	line[0] += times * weights[0]
	if len(line) > 2 {
		line[1] += times * weights[1]
		line[2] += times * weights[2]
	} else if len(line) > 1 {
		line[1] += times * weights[1]
	}
}
