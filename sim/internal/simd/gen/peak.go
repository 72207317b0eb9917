package main

func init() { register("simd/peak/peak_amd64.s", peakLoads, peakArithmetic) }

const probeLength = 24

func peakLoads() {
	function("Loads", "func(turns int)", func() {
		while(zeroGP(), integer("turns"), 1, func() {
			for range probeLength {
				broadcast(word(1))
			}
		})
	})
}

func peakArithmetic() {
	function("Arithmetic", "func(turns int)", func() {
		one := load(constant(1))
		while(zeroGP(), integer("turns"), 1, func() {
			for range probeLength / 2 {
				asm.VMULPS(one, one, asm.YMM())
				asm.VADDPS(one, one, asm.YMM())
			}
		})
	})
}
