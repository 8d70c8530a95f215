package api

import (
	"cmp"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
)

var (
	hostPattern   = regexp.MustCompile(`^[\w.:\[\]-]+$`)
	prefixPattern = regexp.MustCompile(`^(/[\w.~-]+)+$`)
)

// locate sets where a request comes from and is going. It reports whether the request reached an open
// server on loopback under another host's name, as one from a page that rebinds its DNS name would.
func (s *Server) locate(r *request) (misdirected bool) {
	r.address = hostOf(r.RemoteAddr)
	peer, _ := netip.ParseAddr(r.address)
	// A client can forge all but the last hop, and that too unless a proxy of ours stands between.
	if hop := forwardedClient(r.Request); hop != "" && (peer.IsLoopback() || peer.IsPrivate() && s.options.PublicURL != "") {
		r.address = hop
	}
	r.base = cmp.Or(s.options.PublicURL, forwardedBase(r.Request))

	reached, _ := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
	if s.options.PublicURL != "" || s.exposed || reached == nil || !isLoopback(hostOf(reached.String())) {
		return false
	}
	misdirected = !isLoopback(hostOf(r.Host))
	r.local = !misdirected && !s.options.RequireToken && isLoopback(r.address)
	return misdirected
}

func hostOf(address string) string { return (&url.URL{Host: address}).Hostname() }

func isLoopback(host string) bool {
	ip, _ := netip.ParseAddr(host)
	return ip.Unmap().IsLoopback() || strings.EqualFold(strings.TrimSuffix(host, "."), "localhost")
}

// forwarded returns the values that proxies gave for a parameter of the Forwarded header (RFC 7239), or
// else in its older header, from the client's end to ours.
func forwarded(r *http.Request, parameter, header string) []string {
	var values []string
	for _, value := range r.Header.Values(header) {
		values = append(values, strings.Split(strings.ReplaceAll(value, " ", ""), ",")...)
	}
	if len(values) > 0 {
		return values
	}
	for _, pair := range strings.FieldsFunc(strings.Join(r.Header.Values("Forwarded"), ","), func(c rune) bool { return c == ',' || c == ';' }) {
		if name, value, _ := strings.Cut(strings.TrimSpace(pair), "="); strings.EqualFold(name, parameter) {
			values = append(values, strings.Trim(value, `"`))
		}
	}
	return values
}

func forwardedClient(r *http.Request) string {
	hops := forwarded(r, "for", "X-Forwarded-For")
	if len(hops) == 0 {
		hops = r.Header.Values("X-Real-Ip")
	}
	if len(hops) == 0 {
		return ""
	}
	for _, form := range []string{hops[len(hops)-1], hostOf(hops[len(hops)-1])} {
		if ip, err := netip.ParseAddr(form); err == nil {
			return ip.WithZone("").String()
		}
	}
	return "unknown"
}

// forwardedBase returns the service's URL as the request names it. It goes only into that request's
// own response, so a forged header misleads nobody else.
func forwardedBase(r *http.Request) string {
	scheme, host := "http", r.Host
	if schemes := forwarded(r, "proto", "X-Forwarded-Proto"); r.TLS != nil || len(schemes) > 0 && strings.EqualFold(schemes[0], "https") {
		scheme = "https"
	}
	if hosts := forwarded(r, "host", "X-Forwarded-Host"); len(hosts) > 0 && hostPattern.MatchString(hosts[0]) {
		host = hosts[0]
	}
	return scheme + "://" + host + forwardedPrefix(r)
}

func forwardedPrefix(r *http.Request) string {
	if prefix := strings.TrimRight(r.Header.Get("X-Forwarded-Prefix"), "/"); prefix != "" && prefixPattern.MatchString(prefix) {
		return prefix
	}
	return ""
}

// allowOrigin adds the CORS headers for a listed site, and reports whether it answered a preflight.
// Such a site must send a token: cookies are not allowed across sites.
func (s *Server) allowOrigin(w http.ResponseWriter, r *http.Request) (answered bool) {
	if len(s.options.Origins) == 0 {
		return false
	}
	header, origin := w.Header(), r.Header.Get("Origin")
	header.Add("Vary", "Origin")
	if origin == "" || !slices.Contains(s.options.Origins, origin) && !slices.Contains(s.options.Origins, "*") {
		return false
	}
	header.Set("Access-Control-Allow-Origin", origin)
	header.Set("Access-Control-Expose-Headers", "ETag, Location, Retry-After, Content-Disposition")
	if r.Method != http.MethodOptions {
		return false
	}
	header.Set("Access-Control-Allow-Methods", "GET, POST, PUT, DELETE")
	header.Set("Access-Control-Allow-Headers", "Authorization, Content-Type, If-Match, If-None-Match")
	header.Set("Access-Control-Max-Age", "3600")
	w.WriteHeader(http.StatusNoContent)
	return true
}

var sameOrigin = http.NewCrossOriginProtection()

// crossSite reports whether a page on a site that is not listed made a browser send an unsafe request.
// A browser adds cookies and Basic credentials by itself, but never a Bearer token.
func (s *Server) crossSite(r *request) bool {
	if _, ok := bearer(r.Request); ok || sameOrigin.Check(r.Request) == nil {
		return false
	}
	origin := r.Header.Get("Origin")
	return !slices.Contains(s.options.Origins, origin) && !strings.HasPrefix(r.base+"/", origin+"/")
}
