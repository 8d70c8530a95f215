package api

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/portrisk/portrisk/data/store"
	"github.com/portrisk/portrisk/data/store/storetest"
	"github.com/portrisk/portrisk/internal/result"
)

// A site is a server on loopback, with a database of its own.
type site struct {
	testing.TB
	store  *store.Store
	server *Server
	url    string
	stop   func()
}

// newSite publishes some runs and serves them until the test ends.
func newSite(tb testing.TB, options Options, runs ...*result.Run) *site {
	tb.Helper()
	s := &site{TB: tb, store: storetest.Open(tb)}
	for _, run := range runs {
		s.must(s.store.Publish(tb.Context(), run))
	}
	return s.another(options)
}

// another returns a second server on the same database.
func (s *site) another(options Options) *site {
	s.Helper()
	return s.listening(options, func(l net.Listener) net.Listener { return l })
}

func (s *site) listening(options Options, wrap func(net.Listener) net.Listener) *site {
	s.Helper()
	server, err := New(s.store, options)
	s.must(err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	s.must(err)
	ctx, cancel := context.WithCancel(context.Background())
	served := make(chan error, 1)
	go func() { served <- server.Serve(ctx, wrap(listener)) }()
	stop := sync.OnceFunc(func() {
		http.DefaultClient.CloseIdleConnections()
		cancel()
		s.must(<-served)
	})
	s.Cleanup(stop)
	return &site{s.TB, s.store, server, "http://" + listener.Addr().String(), stop}
}

func (s *site) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// token returns the header of a new token.
func (s *site) token(role store.Role) string {
	s.Helper()
	secret, err := s.store.CreateToken(s.Context(), "the "+string(role), role)
	s.must(err)
	return "Authorization: Bearer " + secret
}

// A reply is a response that has been read.
type reply struct {
	site   *site
	status int
	header http.Header
	body   []byte
}

// call sends a request such as "GET /healthz", with headers such as "Host: port.example".
func (s *site) call(line, body string, headers ...string) reply {
	s.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(s.Context(), method, s.url+strings.TrimPrefix(path, s.url), strings.NewReader(body))
	s.must(err)
	for _, header := range headers {
		if name, value, _ := strings.Cut(header, ": "); name == "Host" {
			request.Host = value
		} else if name != "" {
			request.Header.Set(name, value)
		}
	}
	response, err := http.DefaultTransport.RoundTrip(request)
	s.must(err)
	defer response.Body.Close()
	content, err := io.ReadAll(response.Body)
	s.must(err)
	r := reply{s, response.StatusCode, response.Header, content}
	s.conforms(request, r)
	return r
}

// expect is call for a request that must be answered with a status.
func (s *site) expect(status int, line, body string, headers ...string) reply {
	s.Helper()
	r := s.call(line, body, headers...)
	if r.status != status {
		s.Fatalf("%s gives %d, not %d: %.400s", line, r.status, status, r.body)
	}
	return r
}

func (s *site) get(path string, headers ...string) reply {
	s.Helper()
	return s.expect(http.StatusOK, "GET "+path, "", headers...)
}

// into decodes the body as JSON.
func (r reply) into(value any) {
	r.site.Helper()
	r.site.must(json.Unmarshal(r.body, value))
}

func (r reply) has(text string) bool { return strings.Contains(string(r.body), text) }

// A lockedBuffer can be read while a server writes its log to it.
type lockedBuffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *lockedBuffer) Write(data []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(data)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}
