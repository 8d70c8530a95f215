package shallowwater

import "golang.org/x/sys/cpu"

func vectorKernels() []kernel {
	var usable []kernel
	if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ {
		usable = append(usable, kernel{"AVX-512", predictAVX512, drainAVX512, fillAVX512, pushAVX512, recordAVX512})
	}
	if cpu.X86.HasAVX2 {
		usable = append(usable, kernel{"AVX2", predictAVX2, drainAVX2, fillAVX2, pushAVX2, recordAVX2})
	}
	return usable
}

func predictAVX512(south, here, north *row, first, end int)
func drainAVX512(south, here, north *row, first, end int)
func fillAVX512(south, here, north *row, first, end int)
func pushAVX512(south, here, north *row, first, end int)
func recordAVX512(south, here, north *row, first, end int)

func predictAVX2(south, here, north *row, first, end int)
func drainAVX2(south, here, north *row, first, end int)
func fillAVX2(south, here, north *row, first, end int)
func pushAVX2(south, here, north *row, first, end int)
func recordAVX2(south, here, north *row, first, end int)
