package testtool

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"example.com/f2rp/internal/system/safefile"
)

// Browser is a tab of headless Chromium. Its test fails if a page logs
// anything, throws, or asks for anything from elsewhere than its own file or server.
type Browser struct {
	t   testing.TB
	ctx context.Context
}

// provoked matches what Chromium logs when a test has stopped the server, or has tried one of its guards.
var provoked = regexp.MustCompile(`net::ERR_|status of 403`)

// NewBrowser starts Chromium.
func NewBrowser(tb testing.TB) *Browser {
	tb.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(Find(tb, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(2*time.Minute))
	ctx, stopBrowser := chromedp.NewExecAllocator(context.WithoutCancel(tb.Context()), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	var watchers sync.WaitGroup
	tb.Cleanup(func() {
		closeTab()
		stopBrowser()
		watchers.Wait()
	})
	messages, requests := chromedp.Console(ctx), chromedp.Events(ctx, network.RequestWillBeSent)
	watchers.Go(func() {
		for message, err := range messages {
			if err == nil && !provoked.MatchString(fmt.Sprint(message)) {
				tb.Error("the page's console says:", message)
			}
		}
	})
	watchers.Go(func() {
		for sent, err := range requests {
			if err != nil || sent.Type == network.ResourceTypeDocument || strings.HasPrefix(sent.Request.URL, "data:") {
				continue
			}
			if server, _, isServed := strings.Cut(sent.DocumentURL, "?token="); !isServed || !strings.HasPrefix(sent.Request.URL, server) {
				tb.Error("the page asks for", sent.Request.URL)
			}
		}
	})
	return &Browser{tb, ctx}
}

// Show writes a file and opens it in a window of the given width.
func (b *Browser) Show(name string, width int64, content func(io.Writer) error) {
	b.t.Helper()
	path := filepath.Join(b.t.TempDir(), name)
	if err := safefile.Write(path, content); err != nil {
		b.t.Fatal(err)
	}
	b.Do(chromedp.EmulateViewport(width, 900), chromedp.Navigate((&url.URL{Scheme: "file", Path: path}).String()))
}

// Do runs actions.
func (b *Browser) Do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

// Ask returns the value of a JavaScript expression.
func Ask[T any](b *Browser, expression string) T {
	b.t.Helper()
	return Get(b, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Get runs an action and returns its value.
func Get[T any](b *Browser, action chromedp.Action[T]) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, action)
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}
