package chart

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"farebench/tui/internal/canvas"
	"farebench/tui/internal/theme"
)

func picture(w, h int, ascii bool, draw func(canvas.Canvas)) string {
	var screen canvas.Screen
	draw(screen.Start(w, h, theme.New(theme.Colourless, ascii)))
	return screen.Plain()
}

func check(t *testing.T, got, want string) {
	t.Helper()
	if want = strings.TrimPrefix(want, "\n"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func sampled(to float64, f func(float64) float64) (s Series) {
	for i := range 101 {
		x := to * float64(i) / 100
		s.X, s.Y = append(s.X, x), append(s.Y, f(x))
	}
	return s
}

func TestAStraightLinePassesThroughItsTicks(t *testing.T) {
	p := Plot{
		Title: "Price", X: Axis{Name: "Bidprice"},
		Series: []Series{sampled(100, func(x float64) float64 { return 100 + x })},
		Marks:  []Mark{{X: 50, Y: 150, Glyph: '◆', Label: "150.00"}},
	}
	check(t, picture(46, 8, false, p.Draw), `
Price
200 ┤                                   ╭─────
    │                 150.00  ╭─────────╯
150 ┤               ╭────◆────╯
    │     ╭─────────╯
100 ┤─────╯
    └┬───────┬───────┬───────┬───────┬───────┬
     0      20      40      60      80     100`)
}

func TestEachRowTickStandsForItsRowExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		size := math.Pow(10, 6*r.Float64()-3)
		low := size * r.NormFloat64()
		s, rows := span{low, low + size*(0.01+r.Float64())}, 6+r.IntN(50)
		scale := Axis{}.scaleRows(s, rows)
		used := (s.high - s.low) / scale.unit / float64(rows-1)
		if top := scale.bottom + scale.unit*(float64(rows)-0.5); s.low < scale.bottom-scale.unit/2 || s.high > top || used < 0.45 || len(scale.ticks) < 2 {
			t.Fatalf("%v on %d rows: %+v", s, rows, scale)
		}
		for _, tick := range scale.ticks {
			written, err := strconv.ParseFloat(tick.label, 64)
			if row := (written - scale.bottom) / scale.unit; err != nil || math.Abs(row-math.Round(row)) > 1e-6 {
				t.Fatalf("%v on %d rows: tick %q lies at row %v", s, rows, tick.label, row)
			}
		}
	}
}

func TestTicksSuitTheScale(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		span span
		want string
	}{
		{Axis{Scale: Hour}, span{6.25, 21.25}, "09:00 12:00 15:00 18:00 21:00"},
		{Axis{Scale: Percent}, span{-0.2, 0.2}, "-20% -10% 0% 10% 20%"},
		{Axis{Scale: Whole}, span{0, 3}, "0 1 2 3"},
		{Axis{Scale: Date}, span{18170, 18560}, "Oct 2019 Jan 2020 Apr Jul Oct"},
		{Axis{Scale: Season}, span{0, 364}, "Jan Mar May Jul Sep Nov"},
		{Axis{}, span{0, 2.4e6}, "0 0.5M 1.0M 1.5M 2.0M"},
	} {
		var labels []string
		for _, tick := range c.axis.columnTicks(c.span, 50) {
			labels = append(labels, tick.label)
		}
		check(t, strings.Join(labels, " "), c.want)
	}
}

func TestLinesDifferWithoutColour(t *testing.T) {
	var p Plot
	for i := range MostSeries {
		p.Series = append(p.Series, sampled(1, func(float64) float64 { return float64(i) }))
	}
	for _, ascii := range []bool{false, true} {
		strokes := map[rune]bool{}
		for _, line := range strings.Split(picture(30, MostSeries+2, ascii, p.Draw), "\n")[:MostSeries] {
			strokes[[]rune(line)[20]] = true
		}
		if len(strokes) != MostSeries || strokes[' '] || strokes['?'] {
			t.Errorf("ASCII %v: strokes %v", ascii, strokes)
		}
	}
}

func TestBandsGapsAndAReversedAxis(t *testing.T) {
	x, nan := []float64{0, 10, 20, 30}, math.NaN()
	p := Plot{X: Axis{Reversed: true}, Series: []Series{
		{X: x, Y: []float64{3, nan, 1, 1}, Low: []float64{2, nan, 0, 0}, High: []float64{4, nan, 2, 2}, Shape: Steps},
	}}
	check(t, picture(23, 7, false, p.Draw), `
4 ┤                ░░░░
  │                ────
2 ┤░░░░░░░░░░      ░░░░
  │──────────
0 ┤░░░░░░░░░░
  └┬─────┬──────┬─────┬
  30    20     10     0`)
}

func TestAnAreaAndAStripFollowTheAxis(t *testing.T) {
	area := sampled(8, func(x float64) float64 { return x / 4 })
	area.Shape = Area
	p := Plot{Series: []Series{area}, Marks: []Mark{{X: 4, Y: 1, Glyph: '◆'}, {X: 2, Y: 0.5}}, Strips: []Strip{{Name: "Class", X: []float64{0, 4, 8}, Labels: []string{"L", "V", "Y"}}}}
	check(t, picture(23, 6, false, p.Draw), `
   2 ┤        ◆    ▁▂▃▄
   1 ┤     ▁▂▃▄▅▆▇█████
   0 ┤▄▅▆▇█████████████
     └┬─────────┬──────
      0         5
Class L╌╌╌V╌╌╌╌╌╌╌Y╌╌╌╌`)
}

func TestAMarkRestsOnItsArea(t *testing.T) {
	area := sampled(8, func(x float64) float64 { return x / 4 })
	area.Shape = Area
	check(t, picture(21, 5, false, Plot{Series: []Series{area}, Marks: []Mark{{X: 2.5, Y: 0.625, Glyph: '◆'}}}.Draw), `
2 ┤              ▁▂▃▄
1 ┤     ◆▂▃▄▄▅▆▇█████
0 ┤▄▅▆▇██████████████
  └┬──────────┬──────
   0          5`)
}

func TestBarsAndStacksKeepProportion(t *testing.T) {
	bars := []Bar{{Name: "ours", Value: 1, Text: "1.0"}, {Name: "EM", Value: 4, Text: "4.0"}, {Name: "WP", Value: -1, Text: "-1"}}
	check(t, picture(19, 3, false, func(c canvas.Canvas) { Bars(c, bars) }), `
ours ▆▆▆ 1.0
EM   ▆▆▆▆▆▆▆▆▆▆ 4.0
WP   -1`)
	check(t, picture(20, 2, false, func(c canvas.Canvas) { Stack(c, bars[:2]) }), `
░░░░████████████████
░ ours 1.0  █ EM 4.0`)
}

func TestHeatShadesWithoutColour(t *testing.T) {
	rows := [][]float64{{0, 30, 50}, {70, 100, math.NaN()}}
	check(t, picture(6, 2, false, func(c canvas.Canvas) { HeatOf(rows).Map(c, rows) }), "··░░▒▒\n▓▓██")
}

func TestAnyValuesAtAnySizeCutNoLabel(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	odd := []float64{0, 1, -1, 1e-200, 1e-9, 123456.789, 1e15, 1e299, math.Inf(1), math.NaN()}
	some := func() float64 { return odd[r.IntN(len(odd))] }
	for range 3000 {
		s := Series{X: []float64{-math.Abs(some()), 0, math.Abs(some())}, Y: []float64{some(), some(), some()}, Shape: Shape(r.IntN(4))}
		s.Low, s.High = []float64{some(), some(), some()}, s.Y
		p := Plot{X: Axis{Scale: Scale(r.IntN(int(Level)))}, Y: Axis{Scale: Scale(r.IntN(int(Hour)))}, Series: []Series{s},
			Marks: []Mark{{X: 0, Y: some(), Glyph: '◆', Label: "123.45"}}}
		got := picture(r.IntN(60), r.IntN(20), false, p.Draw)
		if strings.Contains(got, "└") && (strings.Contains(got, "…") || strings.Contains(got, "NaN")) {
			t.Fatalf("%+v\n%s", p, got)
		}
	}
}

func BenchmarkPlot(b *testing.B) {
	p := Plot{Series: []Series{sampled(9, math.Sin), sampled(9, math.Cos)}}
	var screen canvas.Screen
	dark := theme.New(theme.Dark, false)
	for b.Loop() {
		p.Draw(screen.Start(200, 50, dark))
	}
}
