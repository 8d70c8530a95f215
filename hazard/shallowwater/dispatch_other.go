//go:build !amd64

package shallowwater

func vectorKernels() []kernel { return nil }
