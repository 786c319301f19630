package main

import (
	"bufio"
	"bytes"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"example.com/f2rp/internal/testkit/testtool"
)

var pictures = flag.String("pictures", "", "`folder` for a picture of each screen of the local page")

// patience is how long a test waits for a state of the page before it fails. No test passes by waiting.
const patience = 3 * time.Minute

// startUI runs f2rp ui, and returns its address and how to stop it.
func startUI(tb testing.TB, args ...string) (address string, stop func()) {
	tb.Helper()
	server := exec.Command("f2rp", append([]string{"ui", "--no-browser", "--port", "0"}, args...)...)
	out, err := server.StdoutPipe()
	must(tb, err)
	must(tb, server.Start())
	stop = func() {
		_ = server.Process.Kill() // it may have been stopped already
		_ = server.Wait()
	}
	tb.Cleanup(stop)
	address, err = bufio.NewReader(out).ReadString('\n')
	must(tb, err)
	return strings.TrimSpace(address), stop
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// user works the local page in Chromium.
type user struct {
	*testtool.Browser
	t         testing.TB
	downloads string
}

func visit(tb testing.TB, address string) user {
	tb.Helper()
	downloads := tb.TempDir() // before the browser, so that it is removed after that has ended
	u := user{testtool.NewBrowser(tb), tb, downloads}
	u.Do(chromedp.EmulateViewport(1200, 800), chromedp.Navigate(address), chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: u.downloads})
		return err
	}))
	u.await(`document.querySelector("#view > div")`)
	return u
}

func (u user) await(condition string, args ...any) {
	u.t.Helper()
	condition = fmt.Sprintf(condition, args...)
	for began := time.Now(); !testtool.Ask[bool](u.Browser, "Boolean(("+condition+"))"); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > patience {
			u.look("failure")
			u.t.Fatalf("it never held that %s; the page says:\n%.3000s", condition, u.read("body"))
		}
	}
}

// sees waits for some text in an element.
func (u user) sees(selector, text string) {
	u.t.Helper()
	u.await(`document.querySelector(%q)?.innerText.includes(%q)`, selector, text)
}

func (u user) read(selector string) string {
	return testtool.Ask[string](u.Browser, fmt.Sprintf(`document.querySelector(%q).innerText`, selector))
}

// settle waits for the verdict on the last edit, whose drawing would replace a control in the middle of its use.
func (u user) settle() {
	u.t.Helper()
	u.await(`document.body.ariaBusy !== "true"`)
}

func (u user) click(selector string) {
	u.t.Helper()
	u.await(`document.querySelector(%q)?.matches(":not(:disabled)")`, selector)
	u.settle()
	at := testtool.Ask[[2]float64](u.Browser, fmt.Sprintf(`(() => {
		const element = document.querySelector(%q);
		element.scrollIntoView({ block: "nearest", inline: "nearest" });
		const box = element.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})()`, selector))
	u.Do(chromedp.MouseClickXY(at[0], at[1]))
}

// press works the first button with some text, by the keyboard.
func (u user) press(text string) {
	u.t.Helper()
	u.settle()
	u.await(`((b) => (b?.focus(), b === document.activeElement))([...document.querySelectorAll("button")].find((b) => b.innerText.includes(%q) && b.checkVisibility()))`, text)
	u.keys("\r")
}

// keys sends each key with its text in one event, as a keyboard does. Sent apart, the text would arrive even if the page cancelled the key.
func (u user) keys(keys string) {
	u.Do(chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		for _, key := range keys {
			events := kb.Encode(key)
			if len(events) == 3 { // down, text and up
				events[0].Text = events[1].Text
				events = slices.Delete(events, 1, 2)
			}
			for _, event := range events {
				if _, err := chromedp.Call(ctx, input.DispatchKeyEvent, *event); err != nil {
					return err
				}
			}
		}
		return nil
	}))
}

func (u user) control(key string) {
	u.Do(chromedp.KeyEvent(key, chromedp.KeyModifiers(chromedp.ModifierCtrl)))
}

// tabTo presses Tab until an element has the focus.
func (u user) tabTo(id string) {
	u.t.Helper()
	const mostPresses = 60
	u.settle()
	for presses := 0; testtool.Ask[string](u.Browser, "document.activeElement.id") != id; presses++ {
		if u.keys("\t"); presses > mostPresses {
			u.t.Fatalf("Tab does not reach %s", id)
		}
	}
}

// enter types over the text of an input.
func (u user) enter(id, text string) {
	u.t.Helper()
	u.await(`((input) => (input?.focus(), input?.select(), input && input === document.activeElement))(document.getElementById(%q))`, id)
	u.keys(text)
}

func (u user) choose(id, value string) {
	u.t.Helper()
	u.await(`((list) => list && (list.value = %q) && ["input", "change"].every((type) => list.dispatchEvent(new Event(type))))(document.getElementById(%q))`, value, id)
}

func (u user) paste(text string) {
	u.await(`((data) => (data.setData("text/plain", %q), document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData: data, bubbles: true }))))(new DataTransfer())`, text)
}

func cell(row, column int) string {
	return fmt.Sprintf(`td[data-row="%d"][data-column="%d"]`, row, column)
}

func (u user) open(paths ...string) {
	u.t.Helper()
	if testtool.Ask[bool](u.Browser, `!document.getElementById("picker")`) {
		u.click("#to-start")
	}
	u.Do(chromedp.SetUploadFiles(chromedp.CSS("#picker"), paths))
}

// plans does something that starts a search, and returns the headline at its end.
func (u user) plans(act func()) string {
	u.t.Helper()
	u.await(`window.searched = false, !new MutationObserver(() => { window.searched ||= go.innerText === "Stop"; }).observe(go, { childList: true })`)
	act()
	u.await(`searched && go.innerText !== "Stop"`)
	return u.read("#view h1, #view h2")
}

// searchToTheEnd lets each search run to its proof, however slow the machine is.
func (u user) searchToTheEnd() { u.enter("setting-solve-time_limit", "1h") }

func (u user) makePlan() string { return u.plans(func() { u.click("#go") }) }

// save returns the path of the file that a choice gives.
func (u user) save(choice, name string) string {
	u.t.Helper()
	u.control("s")
	u.click("#save-" + choice)
	path := filepath.Join(u.downloads, name)
	for began := time.Now(); ; time.Sleep(10 * time.Millisecond) {
		if info, err := os.Stat(path); err == nil && info.Size() > 0 {
			return path
		} else if time.Since(began) > patience {
			u.t.Fatalf("%s was not saved: %s", name, u.read("#notice"))
		}
	}
}

// prints checks how many pages the PDF has, and keeps it if asked to.
func (u user) prints(name string, pages int) {
	u.t.Helper()
	pdf := testtool.Get(u.Browser, chromedp.PrintToPDF(chromedp.PDFPreferCSSPageSize()))
	if got := bytes.Count(pdf, []byte("/Type /Page\n")); got != pages {
		u.t.Errorf("%s is printed on %d pages, want %d", name, got, pages)
	}
	if *pictures != "" {
		must(u.t, os.WriteFile(filepath.Join(*pictures, name+".pdf"), pdf, 0o644))
	}
}

// look checks that the screen fits its window and speaks no word of the engine's, and takes its picture if asked to.
func (u user) look(name string) {
	u.t.Helper()
	u.settle()
	if width := testtool.Ask[int](u.Browser, "document.documentElement.scrollWidth"); width > 1200 {
		u.t.Errorf("%s is %d pixels wide", name, width)
	}
	for _, word := range []string{"makespan", "alpha", "beta", "lower bound", "infeasible", "machine", "instance", "release", "permutation", "constraint", "M1", "--"} {
		if strings.Contains(u.read("body"), word) {
			u.t.Errorf("%s says %s", name, strconv.Quote(word))
		}
	}
	if *pictures != "" {
		testtool.Ask[bool](u.Browser, `scrollTo(0, 0), true`)
		must(u.t, os.WriteFile(filepath.Join(*pictures, name+".png"), testtool.Get(u.Browser, chromedp.FullScreenshot(100)), 0o644))
	}
}
