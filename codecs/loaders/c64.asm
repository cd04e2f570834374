; The places in a C64 that the loaders use.

; The processor port: banking in bits 0 to 2. Bit 5 stops the tape motor.
PORT            = $01
PORT_LOADING    = $07           ; ROMs and I/O in view, motor on
PORT_NORMAL     = $37           ; ROMs and I/O in view, motor off

BASIC_END       = $2d           ; where the program ends and its variables begin
KEYS_WAITING    = $c6

VIC_CONTROL     = $d011
SCREEN_OFF      = $0b
SCREEN_ON       = $1b
BORDER          = $d020
RED             = 2

; CIA 1. Timer B is the one that the KERNAL times tapes with, so nothing else is disturbed.
TIMER           = $dc06
CIA_EVENTS      = $dc0d         ; reading clears them
TAPE_EDGE       = $10
TIMER_CONTROL   = $dc0f
TIMER_START     = $19           ; reload, and count down once
TIMER_RUN_OUT   = $08           ; what the control register reads from then on; $09 before

; ROM routines
BASIC_READY     = $a474
BASIC_RELINK    = $a533         ; joins the lines of a program, as LOAD does
BASIC_NEW       = $a644         ; also empties the stack, but for its own return address
BASIC_EXECUTE   = $a7ae
BASIC_REWIND    = $a871         ; with Z set: what RUN does before it executes; empties the stack too
BASIC_LOAD_ERROR = $e19c
BASIC_SET_VECTORS = $e453       ; puts $0300-$030B back to normal
