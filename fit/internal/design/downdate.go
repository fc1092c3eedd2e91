package design

import "gonum.org/v1/gonum/floats"

// Periods is the number of parts into which a Downdate cuts a group's rows.
const Periods = 6

// A PeriodMatrix has a row and a column for each period.
type PeriodMatrix [Periods][Periods]float64

// A Downdate takes AᵀRᵀRA from XᵀWX for each group of the first grouping, where row k of A is Σ weight·x over the
// group's rows in period k. That is how a random effect of the group lessens the information.
type Downdate struct {
	PeriodOf []uint8 // by row
	// Root sets the first rows of a group's R, and returns their number. It may be called from several goroutines.
	Root func(group int, root *PeriodMatrix) (rank int)
}

// periodSums are one group's A, over a layer's strands and later columns.
type periodSums struct {
	*Downdate
	stride     int
	sums, line []float64
	root       PeriodMatrix
}

func newPeriodSums(less *Downdate, stride int) *periodSums {
	return &periodSums{Downdate: less, stride: stride, sums: make([]float64, Periods*stride), line: make([]float64, stride)}
}

// add adds the rows that a batch has just gathered.
func (p *periodSums) add(b *batch, rows []int32) {
	var offsets [batchRows]int
	for i, row := range rows {
		offsets[i] = int(p.PeriodOf[row]) * p.stride
	}
	for k := range b.runs {
		r := &b.runs[k]
		for i, offset := range offsets[:len(rows)] {
			addSpan(p.sums[offset+r.rows[i].First:][:r.width], b.weights[i], &r.rows[i].Weights)
		}
	}
}

// subtract takes the group's downdate from the upper triangles of the block, which has a row for each strand column,
// and of the square of later columns. It leaves the sums ready for the next group.
func (p *periodSums) subtract(group int, block, laterSquare []float64) {
	width := len(block) / p.stride
	later := p.stride - width
	for _, shares := range p.root[:p.Root(group, &p.root)] {
		clear(p.line)
		for k, share := range shares {
			floats.AddScaled(p.line, share, p.sums[k*p.stride:][:p.stride])
		}
		for i, value := range p.line {
			switch j := i - width; {
			case value == 0:
			case j < 0:
				floats.AddScaled(block[i*p.stride+i:(i+1)*p.stride], -value, p.line[i:])
			default:
				floats.AddScaled(laterSquare[j*later+j:(j+1)*later], -value, p.line[i:])
			}
		}
	}
	clear(p.sums)
}
