// Package docs holds the manual's method pages, so that a report can quote their errata.
package docs

import "embed"

// Methods holds methods/*.md.
//
//go:embed methods/*.md
var Methods embed.FS
