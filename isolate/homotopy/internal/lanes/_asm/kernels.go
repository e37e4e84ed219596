package main

import "math"

const (
	magnitude = 1<<63 - 1
	exponent  = 0x7ff << 52
	notEqual  = 0x04 // true for NaN
	greater   = 0x1e // false for NaN

	// These two are as in package lanes.
	pivotRatio     = 8
	lowestExponent = -300
)

// next ends an instruction of the given number of words.
func (w *writer) next(words int) {
	if words > 0 {
		w.op("ADDQ $%d, SI", 4*words)
	}
	w.op("CMPQ SI, R8; JB instruction")
}

func mul(w *writer) {
	w.op("instruction:; MOVL (SI), R9; MOVL 4(SI), AX; MOVL 8(SI), BX")
	w.load("(DI)(AX*1)", "V0", "V1")
	w.load("(DI)(BX*1)", "V2", "V3")
	w.op("VMULPD V0, V2, V4; VMULPD V0, V3, V5; VFNMADD231PD V1, V3, V4; VFMADD231PD V1, V2, V5")
	w.store("V4", "V5", "(DI)(R9*1)")
	w.next(3)
}

// pairs loops over the pairs of an instruction, whose slots are at AX and BX.
func (w *writer) pairs(body func()) {
	w.op("MOVL (SI), R9; MOVL 4(SI), CX; ADDQ $8, SI; TESTL CX, CX; JEQ done")
	w.op("pair:; MOVL (SI), AX; MOVL 4(SI), BX")
	body()
	w.op("ADDQ $8, SI; DECL CX; JNE pair; done:")
}

func dot(w *writer) {
	w.op("instruction:")
	w.zero("V4", "V5", "V6", "V7")
	w.pairs(func() {
		w.load("(DI)(AX*1)", "V0", "V1")
		w.load("(DI)(BX*1)", "V2", "V3")
		w.op("VFMADD231PD V0, V2, V4; VFMADD231PD V0, V3, V5; VFMADD231PD V1, V3, V6; VFMADD231PD V1, V2, V7")
	})
	w.op("VSUBPD V6, V4, V4; VADDPD V7, V5, V5")
	w.store("V4", "V5", "(DI)(R9*1)")
	w.next(0)
}

// twoSum adds V8 to sum, and leaves the rounding error in V8.
func (w *writer) twoSum(sum string) {
	w.op("VADDPD V8, %s, V10; VSUBPD %[1]s, V10, V11; VSUBPD V11, V8, V8", sum)
	w.op("VSUBPD V11, V10, V11; VSUBPD V11, %s, V11; VADDPD V11, V8, V8; VMOVAPD V10, %[1]s", sum)
}

// twofoldDot keeps the real sum and its rest in V12 and V13, and the imaginary
// ones in V14 and V15.
func twofoldDot(w *writer) {
	addProduct := func(sum, rest, a, aRest, b, bRest string) {
		w.op("VMULPD %s, %s, V8; VMOVAPD V8, V9; VFMSUB231PD %[1]s, %[2]s, V9", a, b)
		w.op("VFMADD231PD %s, %s, V9; VFMADD231PD %s, %s, V9", a, bRest, aRest, b)
		w.twoSum(sum)
		w.op("VADDPD V8, V9, V9; VADDPD V9, %s, %[1]s", rest)
	}
	w.op("instruction:")
	w.zero("V12", "V13", "V14", "V15")
	w.pairs(func() {
		w.load("(DI)(AX*1)", "V0", "V1")
		w.load("(DI)(BX*1)", "V4", "V5")
		w.op("ADDQ $128, AX; ADDQ $128, BX")
		w.load("(DI)(AX*1)", "V2", "V3")
		w.load("(DI)(BX*1)", "V6", "V7")
		addProduct("V12", "V13", "V0", "V2", "V4", "V6")
		addProduct("V14", "V15", "V0", "V2", "V5", "V7")
		addProduct("V14", "V15", "V1", "V3", "V4", "V6")
		w.zero("V0")
		w.op("VSUBPD V1, V0, V1; VSUBPD V3, V0, V3")
		addProduct("V12", "V13", "V1", "V3", "V5", "V7")
	})
	for _, part := range [][2]string{{"V12", "V13"}, {"V14", "V15"}} {
		w.op("VMOVAPD %s, V8", part[1])
		w.twoSum(part[0])
		w.op("VMOVAPD V8, %s", part[1])
	}
	w.store("V12", "V14", "(DI)(R9*1)")
	w.op("ADDQ $128, R9")
	w.store("V13", "V15", "(DI)(R9*1)")
	w.next(0)
}

func combine(w *writer) {
	term := func(k int, re, im string) {
		w.op("MOVL %d(SI), AX; VBROADCASTSD %d(DX), V0", 4*k, 8*k)
		w.op("VFMADD231PD (DI)(AX*1), V0, %s; VFMADD231PD 64(DI)(AX*1), V0, %s", re, im)
	}
	w.op("instruction:; MOVL (SI), R9; MOVL 4(SI), CX; ADDQ $8, SI")
	w.zero("V4", "V5")
	w.op("SHRL $1, CX; JCC even")
	term(0, "V4", "V5")
	w.op("ADDQ $4, SI; ADDQ $8, DX; even:; TESTL CX, CX; JEQ done")
	w.zero("V6", "V7")
	w.op("two:")
	term(0, "V6", "V7")
	term(1, "V4", "V5")
	w.op("ADDQ $8, SI; ADDQ $16, DX; DECL CX; JNE two")
	w.op("VADDPD V6, V4, V4; VADDPD V7, V5, V5; done:")
	w.store("V4", "V5", "(DI)(R9*1)")
	w.next(0)
}

func abs(w *writer) {
	w.bits(magnitude, "V15")
	w.zero("V2")
	w.op("instruction:; MOVL (SI), R9; MOVL 4(SI), AX")
	w.abs("(DI)(AX*1)", "V0", "V1")
	w.store("V0", "V2", "(DI)(R9*1)")
	w.next(2)
}

func weigh(w *writer) {
	w.bits(magnitude, "V15")
	w.constant(1, "V14")
	w.op("instruction:; MOVL (SI), R9; MOVL 4(SI), AX; MOVL 8(SI), BX")
	w.abs("(DI)(AX*1)", "V0", "V1")
	w.op("VADDPD (DI)(BX*1), V0, V0; VDIVPD V0, V14, V1")
	w.store("V0", "V1", "(DI)(R9*1)")
	w.next(3)
}

func norm(w *writer) {
	w.zero("V6")
	w.op("instruction:")
	w.zero("V4", "V5")
	w.pairs(func() {
		w.op("VMOVUPD 64(DI)(BX*1), V2; VMULPD (DI)(AX*1), V2, V0; VMULPD 64(DI)(AX*1), V2, V1")
		w.op("VFMADD231PD V0, V0, V4; VFMADD231PD V1, V1, V5")
	})
	w.op("VADDPD V5, V4, V4")
	w.store("V4", "V6", "(DI)(R9*1)")
	w.next(0)
}

// decay finds exp(x) as 2^k exp(r), with |r| <= ln(2)/2, by a Taylor polynomial
// whose even and odd parts are evaluated side by side.
func decay(w *writer) {
	const degree = 11
	w.constant(lowestExponent, "V15")
	w.constant(math.Log2E, "V14")
	w.constant(3<<51, "V13") // adding it rounds to an integer, left in the low bits
	w.constant(math.Ln2, "V12")
	w.op("instruction:; MOVL (SI), R9; MOVL 4(SI), R10; MOVL 8(SI), AX; MOVL 12(SI), BX")
	w.zero("V1")
	w.op("VMOVUPD (DI)(AX*1), V0; VFNMADD231PD (DI)(BX*1), V0, V1") // s, x
	w.op("VMAXPD V15, V1, V2; VMOVAPD V13, V3; VFMADD231PD V14, V2, V3")
	w.op("VSUBPD V13, V3, V4; VFNMADD231PD V12, V4, V2; VMULPD V2, V2, V4") // r, r²
	for k := degree; k >= 0; k-- {
		part := []string{"V5", "V6"}[k%2]
		if c := 1 / math.Round(math.Gamma(float64(k+1))); k >= degree-1 {
			w.constant(c, part)
		} else {
			w.constant(c, "V7")
			w.op("VFMADD213PD V7, V4, %s", part)
		}
	}
	w.op("VFMADD231PD V6, V2, V5; VPSLLQ $52, V3, V3; VPADDQ V3, V5, V5; VMULPD V5, V0, V0") // e, s*e
	w.op("VBROADCASTSD (DX), V2; VBROADCASTSD 8(DX), V3; VBROADCASTSD 16(DX), V4; ADDQ $24, DX")
	w.op("VMULPD V0, V3, V3; VMULPD V0, V4, V4; VFMADD213PD V3, V5, V2")
	w.store("V2", "V4", "(DI)(R9*1)")
	w.op("VFMADD231PD V1, V2, V3; VFMADD231PD V1, V4, V4")
	w.store("V3", "V4", "(DI)(R10*1)")
	w.next(4)
}

// subtract takes from the row at BX the multiple of the row at SI that clears
// column AX. It changes the columns from R13 up to R12.
func (w *writer) subtract(label string) {
	w.load("(BX)(AX*1)", "V0", "V1")
	w.op("VORPD V0, V1, V2")
	w.skipUnless("V2", notEqual, "V12", label+"Done")
	w.op("LEAQ (BX)(R13*1), CX; LEAQ (SI)(R13*1), DX; LEAQ (BX)(R12*1), R14; %s:", label)
	w.load("(DX)", "V2", "V3")
	w.load("(CX)", "V4", "V5")
	w.op("VFNMADD231PD V0, V2, V4; VFNMADD231PD V0, V3, V5; VFMADD231PD V1, V3, V4; VFNMADD231PD V1, V2, V5")
	w.store("V4", "V5", "(CX)")
	w.op("ADDQ $128, CX; ADDQ $128, DX; CMPQ CX, R14; JB %s; %[1]sDone:", label)
}

// solve keeps the first and last rows at R8 and R11, the length of a row in R9,
// and the offsets of the first right-hand side and of the scale in R10 and R12.
// The pivot is in the row at SI and the column at AX.
func solve(w *writer) {
	w.op("MOVL (SI), R8; ADDQ DI, R8; MOVL 4(SI), R11; ADDQ DI, R11; MOVL 8(SI), DX; ADDQ DI, DX")
	w.op("MOVL 12(SI), R10; MOVL 16(SI), R12; MOVL 20(SI), R9")
	w.bits(magnitude, "V15")
	w.constant(1, "V14")
	w.constant(pivotRatio, "V13")
	w.zero("V12")
	w.bits(exponent, "V10")
	w.bits(2*math.Float64bits(1), "V9")

	w.op("MOVQ R8, BX; scaleRow:; XORL CX, CX")
	w.zero("V2")
	w.op("scaleEntry:")
	w.abs("(BX)(CX*1)", "V0", "V1")
	w.op("VFMADD231PD (DX)(CX*1), V0, V2; ADDQ $128, CX; CMPQ CX, R10; JB scaleEntry")
	w.op("VDIVPD V2, V14, V2; VMOVUPD V2, (BX)(R12*1); ADDQ R9, BX; CMPQ BX, R11; JBE scaleRow")

	w.op("MOVQ R8, SI; XORL AX, AX; column:; MOVQ SI, BX; threshold:")
	w.abs("(SI)(AX*1)", "V6", "V1")
	w.op("VMULPD (SI)(R12*1), V6, V6; VMULPD V13, V6, V6")
	w.op("search:; ADDQ R9, BX; CMPQ BX, R11; JA invert")
	w.abs("(BX)(AX*1)", "V0", "V1")
	w.op("VMULPD (BX)(R12*1), V0, V0")
	w.skipUnless("V0", greater, "V6", "search")
	w.op("MOVQ AX, CX; exchange:; VMOVUPD (SI)(CX*1), V0; VMOVUPD (BX)(CX*1), V1")
	w.blend("V0", "V1", "V2")
	w.blend("V1", "V0", "V3")
	w.op("VMOVUPD V2, (SI)(CX*1); VMOVUPD V3, (BX)(CX*1); ADDQ $64, CX; CMPQ CX, R12; JBE exchange; JMP threshold")

	w.op("invert:")
	w.load("(SI)(AX*1)", "V0", "V1")
	// The reciprocal of the leading power of two comes from its bits, at no division.
	w.op("VANDPD V0, V10, V2; VANDPD V1, V10, V3")
	w.op("VMAXPD V3, V2, V2; VPSUBQ V2, V9, V3; VMULPD V3, V0, V0; VMULPD V3, V1, V1")
	w.op("VMULPD V0, V0, V2; VFMADD231PD V1, V1, V2; VDIVPD V2, V3, V2; VMULPD V2, V0, V0; VMULPD V2, V1, V1")
	w.op("LEAQ 128(AX), R13; MOVQ R13, CX; divide:")
	w.load("(SI)(CX*1)", "V2", "V3")
	w.op("VMULPD V0, V2, V4; VMULPD V0, V3, V5; VFMADD231PD V1, V3, V4; VFNMADD231PD V1, V2, V5")
	w.store("V4", "V5", "(SI)(CX*1)")
	w.op("ADDQ $128, CX; CMPQ CX, R12; JB divide")

	w.op("CMPQ SI, R11; JEQ substitute; LEAQ (SI)(R9*1), BX; below:")
	w.subtract("eliminate")
	w.op("ADDQ R9, BX; CMPQ BX, R11; JBE below; ADDQ R9, SI; MOVQ R13, AX; JMP column")

	w.op("substitute:; CMPQ SI, R8; JEQ solved; MOVQ SI, BX; above:; SUBQ R9, BX")
	w.subtract("back")
	w.op("CMPQ BX, R8; JA above; SUBQ R9, SI; SUBQ $128, AX; JMP substitute; solved:")
}
