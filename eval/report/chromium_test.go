package report

import (
	"context"
	"flag"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	cdplog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/theseus-bench/theseus/eval/internal/fixture"
)

var screenshots = flag.String("screenshots", "", "a folder for a picture of each page as its test leaves it")

// A tab is a headless Chromium that shows one report at a time.
type tab struct {
	testing.TB
	ctx context.Context
	*incidents
}

// incidents are what no page may cause: console output, errors and requests.
type incidents struct {
	sync.Mutex
	list []string
}

func (i *incidents) record(event any) {
	i.Lock()
	defer i.Unlock()
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		i.list = append(i.list, fmt.Sprint("exception: ", e.ExceptionDetails.Text, e.ExceptionDetails.Exception))
	case *runtime.EventConsoleAPICalled:
		i.list = append(i.list, fmt.Sprint("console.", e.Type))
	case *cdplog.EventEntryAdded:
		if e.Entry.Level == "error" {
			i.list = append(i.list, "error: "+e.Entry.Text)
		}
	case *network.EventRequestWillBeSent:
		address := e.Request.URL
		if itself := strings.HasPrefix(address, "file:") && strings.HasSuffix(address, "/report.html"); !itself && !strings.HasPrefix(address, "data:") {
			i.list = append(i.list, "request: "+address)
		}
	}
}

func (i *incidents) take() (list []string) {
	i.Lock()
	defer i.Unlock()
	list, i.list = i.list, nil
	return list
}

func startChromium(t testing.TB) tab {
	if testing.Short() {
		t.Skip("runs a browser")
	}
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.StartTimeout(time.Minute),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // as root it will not start otherwise
	ctx, stop := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	b := tab{t, ctx, new(incidents)}
	if err := chromedp.Listen(ctx, b.record); err != nil {
		t.Fatal(err)
	}
	return b
}

// open shows a report. Any incident until the end of the test fails it.
func (b tab) open(t testing.TB, title string, parts ...Part) tab {
	b.TB = t
	path := filepath.Join(t.TempDir(), "report.html")
	fixture.Must(0, os.WriteFile(path, fixture.Must(New(b.ctx, title, parts...)).page, 0o666))
	t.Cleanup(func() {
		if *screenshots != "" {
			picture := fixture.Must(chromedp.Run(b.ctx, chromedp.FullScreenshot(100)))
			fixture.Must(0, os.WriteFile(filepath.Join(*screenshots, filepath.Base(t.Name())+".png"), picture, 0o666))
		}
		if list := b.take(); list != nil {
			t.Errorf("the page caused %q", list)
		}
	})
	b.do(chromedp.EmulateViewport(1280, 900), chromedp.Navigate((&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()))
	b.until(`!document.querySelector(".explorer:not([data-ready])")`)
	evaluate[bool](b, `
		window.$ = (selector) => document.querySelector(selector);
		window.texts = (selector) => [...document.querySelectorAll(selector)].map((e) => e.textContent).join("|");
		window.explorer = $(".explorer")?.explorer;
		true`)
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// evaluate runs a script once the page has drawn what earlier input asked for.
func evaluate[T any](b tab, script string) T {
	b.Helper()
	const frames = `new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))`
	_, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool](frames, chromedp.EvalAwaitPromise))
	var value T
	if err == nil {
		value, err = chromedp.Run(b.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	}
	if err != nil {
		b.Fatalf("%s: %v", script, err)
	}
	return value
}

func (b tab) until(condition string) {
	b.Helper()
	for deadline := time.Now().Add(time.Minute); !evaluate[bool](b, condition); {
		if time.Now().After(deadline) {
			b.Fatalf("never true: %s", condition)
		}
	}
}

func (b tab) expect(expression, want string) {
	b.Helper()
	if got := evaluate[string](b, "String("+expression+")"); got != want {
		b.Errorf("%s is %q, want %q", expression, got, want)
	}
}

// cell returns the place in the window of a node at a step, on the map of a panel.
func (b tab) cell(panel int, node string, step int) (x, y float64) {
	b.Helper()
	at := evaluate[[]float64](b, fmt.Sprintf(`{
		const map = explorer.views.filter((view) => view.area)[%d], { area } = map, { view } = explorer, box = map.canvas.getBoundingClientRect();
		[box.left + area.left + (%d + 0.3 - view.x) / view.width * area.width,
		 box.top + area.top + (explorer.nodes.indexOf(%q) + 0.5 - view.y) / view.height * area.height]
	}`, panel, step, node))
	return at[0], at[1]
}

// colour returns the pixel that a canvas has at a place in the window.
func (b tab) colour(x, y float64) string {
	b.Helper()
	return evaluate[string](b, fmt.Sprintf(`{
		const canvas = document.elementFromPoint(%[1]v, %[2]v), box = canvas.getBoundingClientRect();
		canvas.getContext("2d").getImageData(%[1]v - box.left, %[2]v - box.top, 1, 1).data.join()
	}`, x, y))
}

func (b tab) point(x, y float64)    { b.do(chromedp.MouseEvent(chromedp.MouseMoved, x, y)) }
func (b tab) click(x, y float64)    { b.do(chromedp.MouseClickXY(x, y)) }
func (b tab) press(selector string) { b.do(chromedp.Click(chromedp.CSS(selector))) }

func (b tab) wheel(x, y, delta float64) {
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseWheel, x, y, func(p *input.DispatchMouseEventParams) {
		p.DeltaX, p.DeltaY = 1e-9, delta // a zero would be left out, and Chromium wants both
	}))
}
