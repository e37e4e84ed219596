//go:build !purego

#include "textflag.h"

// ramp holds 1, 2, ..., 8 as float64.
DATA ramp<>+0(SB)/8, $1.0
DATA ramp<>+8(SB)/8, $2.0
DATA ramp<>+16(SB)/8, $3.0
DATA ramp<>+24(SB)/8, $4.0
DATA ramp<>+32(SB)/8, $5.0
DATA ramp<>+40(SB)/8, $6.0
DATA ramp<>+48(SB)/8, $7.0
DATA ramp<>+56(SB)/8, $8.0
GLOBL ramp<>(SB), RODATA|NOPTR, $64

// LOW_LANES sets K1 to its CX lowest lanes. It overwrites AX.
#define LOW_LANES \
	MOVL  $1, AX \
	SHLL  CX, AX \
	DECL  AX     \
	KMOVW AX, K1

// Each pass loads before it stores, so the elements ahead are still the old ones,
// whatever the stride.

// func addAheadAVX512(z []int64, stride int)
TEXT ·addAheadAVX512(SB), NOSPLIT, $0-32
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ stride+24(FP), DX
	SUBQ DX, CX
	SHLQ $3, DX
	JMP  testPair

pair:
	VMOVDQU64 (DI), Z0
	VMOVDQU64 64(DI), Z1
	VPADDQ    (DI)(DX*1), Z0, Z0
	VPADDQ    64(DI)(DX*1), Z1, Z1
	VMOVDQU64 Z0, (DI)
	VMOVDQU64 Z1, 64(DI)
	ADDQ      $128, DI
	SUBQ      $16, CX

testPair:
	CMPQ      CX, $16
	JGE       pair
	CMPQ      CX, $8
	JLT       rest
	VMOVDQU64 (DI), Z0
	VPADDQ    (DI)(DX*1), Z0, Z0
	VMOVDQU64 Z0, (DI)
	ADDQ      $64, DI
	SUBQ      $8, CX

rest:
	LOW_LANES
	VMOVDQU64.Z (DI), K1, Z0
	VMOVDQU64.Z (DI)(DX*1), K1, Z1
	VPADDQ      Z1, Z0, Z0
	VMOVDQU64   Z0, K1, (DI)
	VZEROUPPER
	RET

// func addAheadAVX2(z []int64, stride int)
TEXT ·addAheadAVX2(SB), NOSPLIT, $0-32
	MOVQ z_base+0(FP), DI
	MOVQ z_len+8(FP), CX
	MOVQ stride+24(FP), DX
	SUBQ DX, CX
	SHLQ $3, DX
	JMP  testPair

pair:
	VMOVDQU (DI), Y0
	VMOVDQU 32(DI), Y1
	VPADDQ  (DI)(DX*1), Y0, Y0
	VPADDQ  32(DI)(DX*1), Y1, Y1
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	ADDQ    $64, DI
	SUBQ    $8, CX

testPair:
	CMPQ CX, $8
	JGE  pair
	JMP  testOne

one:
	MOVQ (DI)(DX*1), AX
	ADDQ AX, (DI)
	ADDQ $8, DI

testOne:
	DECQ CX
	JGE  one
	VZEROUPPER
	RET

// func rampAddAVX512(z []float64, step, c float64)
TEXT ·rampAddAVX512(SB), NOSPLIT, $0-40
	MOVQ         z_base+0(FP), DI
	MOVQ         z_len+8(FP), CX
	VBROADCASTSD step+24(FP), Z0
	VBROADCASTSD c+32(FP), Z1
	VMOVUPD      ramp<>(SB), Z2
	VBROADCASTSD ramp<>+56(SB), Z3
	JMP          test

vector:
	VMULPD  Z0, Z2, Z4
	VMULPD  (DI), Z4, Z4
	VADDPD  Z1, Z4, Z4
	VMOVUPD Z4, (DI)
	VADDPD  Z3, Z2, Z2
	ADDQ    $64, DI
	SUBQ    $8, CX

test:
	CMPQ      CX, $8
	JGE       vector
	LOW_LANES
	VMOVUPD.Z (DI), K1, Z5
	VMULPD    Z0, Z2, Z4
	VMULPD    Z5, Z4, Z4
	VADDPD    Z1, Z4, Z4
	VMOVUPD   Z4, K1, (DI)
	VZEROUPPER
	RET

// func rampAddAVX2(z []float64, step, c float64)
TEXT ·rampAddAVX2(SB), NOSPLIT, $0-40
	MOVQ         z_base+0(FP), DI
	MOVQ         z_len+8(FP), CX
	VBROADCASTSD step+24(FP), Y0
	VBROADCASTSD c+32(FP), Y1
	VMOVUPD      ramp<>(SB), Y2
	VBROADCASTSD ramp<>+24(SB), Y3
	JMP          test

vector:
	VMULPD  Y0, Y2, Y4
	VMULPD  (DI), Y4, Y4
	VADDPD  Y1, Y4, Y4
	VMOVUPD Y4, (DI)
	VADDPD  Y3, Y2, Y2
	ADDQ    $32, DI
	SUBQ    $4, CX

test:
	CMPQ CX, $4
	JGE  vector
	JMP  testOne

one:
	VMULSD X0, X2, X4
	VMULSD (DI), X4, X4
	VADDSD X1, X4, X4
	VMOVSD X4, (DI)
	VADDSD ramp<>(SB), X2, X2
	ADDQ   $8, DI

testOne:
	DECQ CX
	JGE  one
	VZEROUPPER
	RET
