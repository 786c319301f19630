package ui

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"example.com/f2rp/internal/problem/generate"
	"example.com/f2rp/shopio"
)

func TestOnlyThePageItselfIsAnswered(t *testing.T) {
	s := Server{token: "SECRET", port: "7427"}
	const own = "http://127.0.0.1:7427"
	for _, c := range []struct {
		name, method, url, header, value string
		length                           int64
		want                             int
	}{
		{name: "the page", method: "GET", url: own + "/?token=SECRET", want: 200},
		{name: "by the loopback's name", method: "GET", url: "http://localhost:7427/SECRET/main.js", want: 200},
		{name: "a call", method: "POST", url: own + "/SECRET/start", header: "Origin", value: own, want: 200},
		{name: "no token", method: "GET", url: own + "/", want: 403},
		{name: "a wrong token", method: "GET", url: own + "/?token=SECRE", want: 403},
		{name: "a script with no token", method: "GET", url: own + "/main.js", want: 403},
		{name: "a call with a wrong token", method: "POST", url: own + "/SECRETS/start", want: 403},
		{name: "another host", method: "GET", url: "http://example.com:7427/?token=SECRET", want: 403},
		{name: "another port", method: "GET", url: "http://127.0.0.1:80/?token=SECRET", want: 403},
		{name: "another origin", method: "POST", url: own + "/SECRET/start", header: "Origin", value: "http://example.com", want: 403},
		{name: "another site", method: "POST", url: own + "/SECRET/start", header: "Sec-Fetch-Site", value: "cross-site", want: 403},
		{name: "a call by GET", method: "GET", url: own + "/SECRET/start", want: 404},
		{name: "too long", method: "POST", url: own + "/SECRET/open", length: maxRequest + 1, want: 413},
	} {
		request, answer := httptest.NewRequest(c.method, c.url, strings.NewReader("{}")), httptest.NewRecorder()
		request.ContentLength = max(2, c.length)
		if c.header != "" {
			request.Header.Set(c.header, c.value)
		}
		s.handler().ServeHTTP(answer, request)
		if answer.Code != c.want || c.want == 403 && strings.Contains(answer.Body.String(), "SECRET") {
			t.Errorf("%s: got %d, want %d: %s", c.name, answer.Code, c.want, answer.Body)
		}
	}
}

func TestNoPathFromTheBrowserIsOpened(t *testing.T) {
	jobs := File{"jobs.csv", []byte("job,p,q,alpha,beta\nA,1,1,1,1\n")}
	path := filepath.Join(t.TempDir(), jobs.Name)
	if err := os.WriteFile(path, jobs.Data, 0o600); err != nil {
		t.Fatal(err)
	}
	config := File{"plan.toml", fmt.Appendf(nil, "initial_resource = 1\njobs_file = %q\n", path)}
	if _, err := openFiles([]File{config}, project{}); err == nil || !strings.Contains(err.Error(), "together") {
		t.Errorf("alone, the config gives %v", err)
	}
	if _, err := openFiles([]File{jobs, config}, project{}); err != nil {
		t.Errorf("with its table, the config gives %v", err)
	}
}

func TestSearchEndsWhenItsPageHasGone(t *testing.T) {
	var s Server
	listener, err := s.Listen(0)
	if err != nil || !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
		t.Fatal(listener, err)
	}
	go func() { _ = s.Serve(t.Context(), listener) }()
	made, err := generate.Instance(generate.Request{Family: "tight", Jobs: 80})
	if err != nil {
		t.Fatal(err)
	}
	hard := project{Grids: shopio.Config{Instance: made.Instance}.Grids()}
	hard.Settings["solve.time_limit"] = "1h"
	body, _ := json.Marshal(request{Project: hard, Search: "first"})
	ctx, leave := context.WithCancel(t.Context())
	defer leave()
	asked, _ := http.NewRequestWithContext(ctx, "POST", strings.Replace(s.Address(), "?token=", "", 1)+"/solve", bytes.NewReader(body))
	answer, err := http.DefaultClient.Do(asked)
	if err != nil {
		t.Fatal(err)
	}
	defer answer.Body.Close()
	isRunning := func() bool {
		_, found := s.searches.Load("first")
		return found
	}
	if line, err := bufio.NewReader(answer.Body).ReadString('\n'); err != nil || !isRunning() {
		t.Fatalf("the search is not running: %.200s %v", line, err)
	}
	leave()
	for began := time.Now(); isRunning(); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > time.Minute {
			t.Fatal("the search goes on")
		}
	}
}
