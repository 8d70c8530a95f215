//go:build !linux

package shallowwater

func allocate(count int) []float32 { return make([]float32, count) }
