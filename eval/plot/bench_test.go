package plot_test

import (
	"context"
	"fmt"
	"io"
	"testing"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/work"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/plot"
)

func drawPNG(b *testing.B, kind string, s subject) error {
	f, err := figures[kind](b.Context(), s)
	if err != nil {
		return err
	}
	return f.Write(context.Background(), io.Discard, "png")
}

func BenchmarkFigure(b *testing.B) {
	for _, kind := range []string{"tam", "alluvial", "network"} {
		b.Run(kind, func(b *testing.B) {
			fixture.Tenfold(b, func(g *graph.Graph, c *community.Communities) error {
				return drawPNG(b, kind, subject{graph: g, panels: []plot.Panel{{Communities: c}}})
			})
		})
	}
}

func BenchmarkTextMap(b *testing.B) {
	fixture.Tenfold(b, func(_ *graph.Graph, c *community.Communities) error {
		_, err := plot.TextMap(b.Context(), []plot.Panel{{Communities: c}}, plot.Terminal{Colour: true})
		return err
	})
}

func BenchmarkChart(b *testing.B) {
	for _, kind := range []string{"lines", "bars", "radar"} {
		for _, size := range [][2]int{{8, 20}, {80, 20}, {8, 200}} {
			b.Run(fmt.Sprintf("%s/x=%d/repeats=%d", kind, size[0], size[1]), func(b *testing.B) {
				rows, random := make([][]any, 6*size[0]*size[1]), work.Rand(1)
				for i := range rows {
					rows[i] = []any{i / 6 % size[0], fmt.Sprint("m", i%6), random.Float64(), random.Float64(), random.Float64()}
				}
				s := subject{results: tableOf("x,method,a,b,c", rows...)}
				b.ReportAllocs()
				for b.Loop() {
					if err := drawPNG(b, kind, s); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
