package chart

import (
	"io"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"example.com/f2rp"
	"example.com/f2rp/internal/testkit/testtool"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

func TestPagesWorkInChromium(t *testing.T) {
	browser := testtool.NewBrowser(t)
	in := generated(t, 4)
	in.Name, in.Jobs[0].ID = hostile, "<script>"
	result := byLemma1(t, in)

	browser.Show("small.html", 1000, func(w io.Writer) error { return ResultPage(w, in, result) })
	at := testtool.Ask[[2]float64](browser, `(() => {
		const job = [...document.querySelectorAll(".job")].find((job) => job.dataset.tip.startsWith("<script>"));
		const box = job.querySelector("rect").getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})()`)
	browser.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, at[0], at[1]), chromedp.WaitVisible(chromedp.CSS("#tip")))
	if tip := testtool.Ask[string](browser, `document.getElementById("tip").textContent`); !strings.HasPrefix(tip, "<script>\nM1 ") {
		t.Errorf("the tip is %q", tip)
	}
	if !testtool.Ask[bool](browser, `document.scripts.length === 1 && document.querySelector("tbody").textContent.includes("<script>")`) {
		t.Error("a job's name did not stay text")
	}

	large := generated(t, 1000)
	browser.Show("large.html", 375, func(w io.Writer) error { return ResultPage(w, large, byLemma1(t, large)) })
	const labels, width = `document.querySelectorAll(".job text").length`, `document.querySelector(".plot").clientWidth`
	fitted := testtool.Ask[float64](browser, width)
	if testtool.Ask[int](browser, labels) != 0 || testtool.Ask[int](browser, "document.documentElement.scrollWidth") > 375 {
		t.Error("on a phone, a thousand jobs have labels, or the page is wider than the screen")
	}
	for range 8 {
		browser.Do(chromedp.Click(chromedp.CSS(`[data-zoom="2"]`)))
	}
	if zoomed, shown := testtool.Ask[float64](browser, width), testtool.Ask[int](browser, labels); zoomed < 250*fitted || shown == 0 {
		t.Errorf("zooming took the chart from %v to %v pixels, with %d labels", fitted, zoomed, shown)
	}
	if browser.Do(chromedp.Click(chromedp.CSS(`[data-zoom="0"]`))); testtool.Ask[float64](browser, width) != fitted {
		t.Error("Fit does not undo the zoom")
	}

	curve, err := f2rp.Tradeoff(t.Context(), in, f2rp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	browser.Show("curve.html", 1000, func(w io.Writer) error { return CurvePage(w, in, curve) })
	if dots := testtool.Ask[int](browser, `document.querySelectorAll(".plot .dot").length`); dots != len(curve.Points) {
		t.Errorf("the curve shows %d of %d points", dots, len(curve.Points))
	}

	in.InitialResource = 0
	faults := native.Check(in, shop.Permutation, result.Schedule)
	browser.Show("faults.html", 1000, func(w io.Writer) error { return VerdictPage(w, in, Verdict{Schedule: result.Schedule, Faults: faults}) })
	if marks := testtool.Ask[int](browser, `document.querySelectorAll(".plot .flag").length`); marks != len(faults) {
		t.Errorf("the page marks %d of %d faults", marks, len(faults))
	}
}
