package api

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/maypok86/otter/v2"
	"golang.org/x/time/rate"

	"github.com/portrisk/portrisk/data/store"
)

// A view is how much of a study a caller may see.
type view string

const (
	noView         view = ""
	evacuationView view = "evacuation"
	fullView       view = "full"
)

// trusted reports whether the caller may see every study.
func (r *request) trusted() bool { return r.local || r.token.Role != "" }

func (r *request) view(run *store.Run) view {
	switch {
	case r.trusted() || run.Visibility == store.Public:
		return fullView
	case run.Visibility == store.EvacuationOnly:
		return evacuationView
	}
	return noView
}

var errSignIn = failure(http.StatusUnauthorized, "this needs a token; sign in, or send it as 'Authorization: Bearer TOKEN'")

// admit finds out who calls and for which run, and returns an error unless the route is theirs to call.
func (s *Server) admit(rt route, r *request) error {
	misdirected := s.locate(r)
	if err := s.identify(rt, r); err != nil {
		return err
	}
	if misdirected && r.token.Role == "" && !rt.probe {
		return failure(http.StatusForbidden, "the server listens on loopback and does not answer to this Host; "+
			"use localhost, or start it with --public-url")
	}
	if s.crossSite(r) {
		return failure(http.StatusForbidden, "a page on another site may not send this; list the site with --cors-origin")
	}
	switch {
	case rt.access == editors && r.token.Role == "":
		return failure(http.StatusUnauthorized, "this needs an editor's token; 'portrisk token create NAME --role editor' makes one")
	case rt.access == editors && r.token.Role != store.Editor:
		return failure(http.StatusForbidden, "this needs an editor's token, and yours is a viewer's")
	case rt.access == editors:
		r.Request = r.WithContext(store.WithActor(r.Context(), r.token.Name, r.address))
	}
	if _, named := r.vars["study"]; named {
		if err := s.admitToStudy(rt, r); err != nil {
			return err
		}
	} else if rt.access != anyone && !r.trusted() {
		return errSignIn
	}
	if rt.costly && !s.limiter(r).Allow() {
		return failure(http.StatusTooManyRequests, "too many costly requests; wait a second")
	}
	return nil
}

// admitToStudy answers a stranger alike whether a study is private or absent.
func (s *Server) admitToStudy(rt route, r *request) error {
	run, err := s.findRun(rt, r)
	if errors.Is(err, store.ErrNotFound) && !r.trusted() {
		return errSignIn
	} else if err != nil {
		return err
	}
	seen := r.view(run)
	if seen == noView || seen == evacuationView && rt.access == viewers {
		return errSignIn
	}
	r.run, r.full = run, seen == fullView
	return nil
}

type runKey struct {
	study string
	id    int64
}

func (s *Server) findRun(rt route, r *request) (*store.Run, error) {
	key := runKey{study: r.vars["study"]}
	if text := cmp.Or(r.vars["run"], r.URL.Query().Get("run")); text != "" {
		var err error
		if key.id, err = strconv.ParseInt(text, 10, 64); err != nil || key.id < 1 {
			return nil, failure(http.StatusBadRequest, "the run is %q; give its number", text)
		}
	}
	return lookUp(r.Context(), s.recentRuns, rt.cached, key, func(ctx context.Context, key runKey) (*store.Run, error) {
		return s.store.Run(ctx, key.study, key.id)
	})
}

// lookUp loads a value, through the cache if that is allowed.
func lookUp[K comparable, V any](ctx context.Context, cache *otter.Cache[K, V], cached bool, key K, load otter.LoaderFunc[K, V]) (V, error) {
	if !cached {
		return load(ctx, key)
	}
	return cache.Get(ctx, key, otter.LoaderFunc[K, V](func(ctx context.Context, key K) (V, error) {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 20*time.Second) // others may be waiting for it
		defer cancel()
		return load(ctx, key)
	}))
}

// identify sets the request's token. A wrong one in the Authorization header is an error; a cookie
// that has been revoked only leaves the caller signed out.
func (s *Server) identify(rt route, r *request) error {
	secret, inHeader := credentials(r.Request)
	if secret == "" || rt.probe && rt.access == anyone || rt.page {
		return nil
	}
	token, err := lookUp(r.Context(), s.recentTokens, rt.cached, secret, s.store.Authenticate)
	switch {
	case errors.Is(err, store.ErrNotFound) && inHeader:
		return errWrongToken
	case errors.Is(err, store.ErrNotFound):
		return nil
	}
	r.token = token
	return err
}

var errWrongToken = failure(http.StatusUnauthorized, "the token is wrong or has been revoked")

// credentials returns the secret of a Bearer header, of Basic's password or lone user name, or of the cookie.
func credentials(r *http.Request) (secret string, inHeader bool) {
	if secret, ok := bearer(r); ok {
		return secret, true
	}
	if name, password, ok := r.BasicAuth(); ok {
		return cmp.Or(password, name), true
	}
	if cookie, err := r.Cookie(sessionCookie); err == nil {
		return cookie.Value, false
	}
	return "", false
}

func bearer(r *http.Request) (string, bool) {
	scheme, secret, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	secret = strings.TrimSpace(secret)
	return secret, strings.EqualFold(scheme, "Bearer") && secret != ""
}

// limiter returns the caller's allowance of costly requests, which holds up to four seconds' worth.
func (s *Server) limiter(r *request) *rate.Limiter {
	caller := "address " + r.address
	if r.token.Name != "" {
		caller = "token " + r.token.Name
	}
	limiter, _ := s.limiters.SetIfAbsent(caller, rate.NewLimiter(rate.Limit(s.options.RateLimit), max(1, int(4*s.options.RateLimit))))
	return limiter
}
