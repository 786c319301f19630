// Package ui is the local page: a server on the loopback address, and the ES modules in web.
//
// The browser holds the project, as the text of its sheets, and sends it with each request. So the
// server keeps nothing but the searches that are running. It reads, solves and draws with the command's code.
// Its requests are private, and may change in any release.
package ui

import (
	"bytes"
	"context"
	"crypto/rand"
	"crypto/subtle"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"time"

	"example.com/f2rp/cmd/f2rp/internal/chart"
)

// maxRequest is the most bytes in a request: a file of maxUpload in base 64, with a plan for it.
const maxUpload, maxRequest = 64 << 20, 256 << 20

//go:embed web
var web embed.FS

// Server serves the page. Every request must carry its token.
type Server struct {
	// Example is the project to start from, and First the files to open at once, if there are any.
	Example File
	First   []File

	token    string
	port     string
	searches sync.Map // of context.CancelFunc, by the name that the page gave the search
}

// Listen takes a port of 127.0.0.1, or any free one for 0.
func (s *Server) Listen(port int) (net.Listener, error) {
	listener, err := net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err == nil {
		_, s.port, err = net.SplitHostPort(listener.Addr().String())
		s.token = rand.Text()
	}
	return listener, err
}

// Address returns what to open in a browser, once the server listens.
func (s *Server) Address() string { return "http://127.0.0.1:" + s.port + "/?token=" + s.token }

// Serve runs until ctx ends, which also ends each search.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	const lastWords = 3 * time.Second // for a search to hand over its best plan
	server := http.Server{Handler: s.handler(), ReadHeaderTimeout: 10 * time.Second, BaseContext: func(net.Listener) context.Context { return ctx }}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	closing, cancel := context.WithTimeout(context.WithoutCancel(ctx), lastWords)
	defer cancel()
	_ = server.Shutdown(closing) // whatever is still open is closed next
	return server.Close()
}

// handler has the page at /?token=TOKEN, and all else below /TOKEN/.
func (s *Server) handler() http.Handler {
	files, _ := fs.Sub(web, "web") // the folder is embedded
	css, module := chart.Assets()
	mux := http.NewServeMux()
	mux.Handle("GET /", http.FileServerFS(files))
	mux.Handle("GET /chart.css", text("text/css", css))
	mux.Handle("GET /chart.js", text("text/javascript", module))
	for name, answer := range map[string]func(context.Context, request, *reply) error{
		"start": s.start, "open": open, "match": match, "check": check, "save": save, "past": pastOfPlan, "record": recordPast,
		"solve": s.stoppable(solve), "explain": s.stoppable(explain), "curve": s.stoppable(curve), "stop": s.stop,
	} {
		mux.Handle("POST /"+name, call(answer))
	}
	index, _ := web.ReadFile("web/index.html")
	page := text("text/html", strings.ReplaceAll(string(index), "TOKEN", s.token))
	guarded := http.NewCrossOriginProtection().Handler(http.StripPrefix("/"+s.token, mux))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'")
		w.Header().Set("Referrer-Policy", "no-referrer")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		w.Header().Set("Cache-Control", "no-store")
		first, _, _ := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		switch {
		case r.Host != "127.0.0.1:"+s.port && r.Host != "localhost:"+s.port: // against DNS rebinding
			http.Error(w, "This page answers only at 127.0.0.1.", http.StatusForbidden)
		case r.URL.Path == "/" && r.Method == http.MethodGet && s.isToken(r.URL.Query().Get("token")):
			page.ServeHTTP(w, r)
		case s.isToken(first):
			guarded.ServeHTTP(w, r)
		default:
			http.Error(w, "Open the whole address that f2rp printed when it last started. Your work is still there.", http.StatusForbidden)
		}
	})
}

func (s *Server) isToken(text string) bool {
	return subtle.ConstantTimeCompare([]byte(text), []byte(s.token)) == 1
}

func text(mediaType, content string) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", mediaType+"; charset=utf-8")
		fmt.Fprint(w, content)
	})
}

// request is what the page sends. Each call uses a few of its fields.
type request struct {
	Project project    `json:"project"`
	Files   []File     `json:"files"`
	Plan    string     `json:"plan"`   // a result in JSON, of this project or of an earlier state of it
	Old     string     `json:"old"`    // one to keep near
	Beside  string     `json:"beside"` // one to compare with
	Search  string     `json:"search"` // its name
	Format  string     `json:"format"`
	Today   string     `json:"today"`
	Rows    [][]string `json:"rows"`
}

// File is a file that the user has chosen. Its name is never a path on this machine.
type File struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

func (f File) content() *bytes.Reader { return bytes.NewReader(f.Data) }

// reply is the answer to a call: lines of JSON, of which the last is the outcome.
type reply struct{ w http.ResponseWriter }

func send[T any](r *reply, line T) error {
	if err := json.NewEncoder(r.w).Encode(line); err != nil {
		return err
	}
	return http.NewResponseController(r.w).Flush()
}

// call reads a request, and ends the reply with any error.
func call(answer func(context.Context, request, *reply) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/x-ndjson")
		var asked request
		err := error(&http.MaxBytesError{Limit: maxRequest})
		if r.ContentLength <= maxRequest {
			err = json.NewDecoder(http.MaxBytesReader(w, r.Body, maxRequest)).Decode(&asked)
		}
		if _, isTooLarge := errors.AsType[*http.MaxBytesError](err); isTooLarge {
			w.WriteHeader(http.StatusRequestEntityTooLarge)
			err = errTooLarge
		} else if err != nil {
			w.WriteHeader(http.StatusBadRequest)
		} else {
			err = answer(r.Context(), asked, &reply{w})
		}
		if err != nil {
			_ = send(&reply{w}, map[string]string{"error": err.Error()}) // the page may have gone
		}
	})
}

// stoppable lets the page stop a search and still hear its outcome. The search also ends when the page has gone.
func (s *Server) stoppable(search func(context.Context, request, *reply) error) func(context.Context, request, *reply) error {
	return func(ctx context.Context, asked request, r *reply) error {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		if _, wasStopped := s.searches.Swap(asked.Search, cancel); wasStopped {
			cancel()
		}
		defer s.searches.Delete(asked.Search)
		return search(ctx, asked, r)
	}
}

// stop may overtake its search, and then leaves its mark for that.
func (s *Server) stop(_ context.Context, asked request, r *reply) error {
	running, _ := s.searches.LoadOrStore(asked.Search, context.CancelFunc(func() {}))
	running.(context.CancelFunc)()
	return send(r, struct{}{})
}
