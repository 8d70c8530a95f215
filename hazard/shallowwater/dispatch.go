package shallowwater

// A stage applies one function of kernel.go to the columns from first up to end, both multiples of lanes.
type stage func(south, here, north *row, first, end int)

// A kernel is the scheme for one instruction set.
type kernel struct {
	name                               string
	predict, drain, fill, push, record stage
}

// kernels lists those that this processor can run, the fastest first.
var kernels = append(vectorKernels(), kernel{"portable", each(predict), each(drain), each(fill), each(push), each(record)})

// Kernel names the path that simulations take on this processor: "AVX-512", "AVX2" or "portable".
func Kernel() string { return kernels[0].name }

func each(cell func(south, here, north *row, i int)) stage {
	return func(south, here, north *row, first, end int) {
		for i := first; i < end; i++ {
			cell(south, here, north, i)
		}
	}
}
