//go:build !purego

package peak

// PerTurn is how many independent instructions each turn of a probe runs.
const PerTurn = 24

// Loads runs turns of AVX2 loads from the nearest cache.
func Loads(turns int)

// Arithmetic runs turns of AVX2 arithmetic, half multiplications and half additions.
func Arithmetic(turns int)
