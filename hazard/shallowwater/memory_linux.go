package shallowwater

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// allocate asks for huge pages under a large array, which spares thousands of page faults.
func allocate(count int) []float32 {
	values := make([]float32, count)
	if count >= 1<<19 {
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), 4*count), unix.MADV_HUGEPAGE) // it is only advice
	}
	return values
}
