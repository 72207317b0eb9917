// Package peak measures how fast the processor can go at all, for benchmarks to compare kernels with.
package peak
