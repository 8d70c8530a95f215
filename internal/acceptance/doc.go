// Package acceptance tests the built program as its users run it, from a study's files to its results.
package acceptance
