package api

import (
	"errors"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/portrisk/portrisk/data/store"
)

// sessionCookie holds the token itself, so that revoking the token ends the session on every server.
const (
	sessionCookie = "portrisk_token"
	sessionLength = 12 * time.Hour
)

func init() {
	const path = "/api/v1/session"
	register(
		route{method: http.MethodGet, path: path, access: anyone, handle: (*Server).session},
		route{method: http.MethodPost, path: path, access: anyone, costly: true, handle: (*Server).signIn},
		route{method: http.MethodDelete, path: path, access: anyone, handle: (*Server).signOut},
	)
}

func (s *Server) session(w http.ResponseWriter, r *request) error {
	w.Header().Set("Cache-Control", "no-store")
	return writeJSON(w, map[string]any{"role": r.token.Role, "name": r.token.Name, "open": r.local})
}

func (s *Server) signIn(w http.ResponseWriter, r *request) error {
	var body struct {
		Token string `json:"token"`
	}
	err := r.decode(&body)
	if err != nil {
		return err
	}
	secret := strings.TrimSpace(body.Token)
	if r.token, err = s.store.Authenticate(r.Context(), secret); errors.Is(err, store.ErrNotFound) {
		return errWrongToken
	} else if err != nil {
		return err
	}
	setSession(w, r, secret, int(sessionLength.Seconds()))
	return s.session(w, r)
}

func (s *Server) signOut(w http.ResponseWriter, r *request) error {
	setSession(w, r, "", -1)
	r.token = store.Token{}
	return s.session(w, r)
}

func setSession(w http.ResponseWriter, r *request, secret string, seconds int) {
	cookie := &http.Cookie{Name: sessionCookie, Value: secret, Path: "/", MaxAge: seconds, HttpOnly: true, SameSite: http.SameSiteStrictMode}
	if base, err := url.Parse(r.base); err == nil {
		cookie.Path, cookie.Secure = base.Path+"/", base.Scheme == "https"
	}
	http.SetCookie(w, cookie)
}
