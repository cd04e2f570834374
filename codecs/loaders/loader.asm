; What all our turbo loaders share. A format's file defines the macro `load_parts` from those in
; blocks.asm, and then includes this.
;
; A loader travels in one ROM-format file and runs where LOAD leaves it:
;   $02A7-$0303  the file's data, which ends in two of BASIC's vectors
;   $0351-$03FB  the spare bytes of the file's header
; That leaves $0400-$FFFF to the program, and 260 bytes to us. Nearly all are taken.
;
; An instruction with a label that ends in `_setting` gets its operand from boot_file.cpp.

        * = $02a7

; LOAD"NAME" would take this block for a header if its first byte were 1, 3, 4 or 5.
boot:   sei
        jsr BASIC_SET_VECTORS
        jsr BASIC_NEW           ; now, since it writes to $0801
        lda BORDER
        pha
        lda #SCREEN_OFF         ; drawing it would halt the processor for 40 cycles at a time
        sta VIC_CONTROL
        lda #PORT_LOADING
        sta PORT
timer_low_setting:
        lda #0
        sta TIMER
timer_high_setting:
        lda #0
        sta TIMER + 1
        jsr load_parts

basic_end_low_setting:
        lda #0
        sta BASIC_END
basic_end_high_setting:
        lda #0
        sta BASIC_END + 1
        pla
        jsr stop_loading
        jsr BASIC_REWIND
relink_opcode:                  ; becomes BIT where $0801 does not hold BASIC
        jsr BASIC_RELINK
        lda #>(BASIC_READY - 1) ; the program may overwrite us, so its RTS goes straight to BASIC
        pha
        lda #<(BASIC_READY - 1)
        pha
port_setting:                   ; banks out whatever hides the start address
        lda #PORT_NORMAL
        sta PORT
interrupts_opcode:              ; becomes SEI where that is the KERNAL
        cli
entry_setting:
        jmp BASIC_EXECUTE

; Takes the border colour in A. Returns with Z set.
stop_loading:
        sta BORDER
        lda #SCREEN_ON
        sta VIC_CONTROL
        lda #0                  ; SHIFT RUN/STOP has left "RUN" there
        sta KEYS_WAITING
        rts

; Returns the next byte in A, most significant bit first. X and Y are as for read_bit.
read_byte:
        lda #1                  ; falls out into the carry after eight bits
        sta bits
-       jsr read_bit
        bcc -
        rts

        !if * > $0300 { !error "the loader's first half is ", * - $0300, " bytes too long" }
        * = $0300
        !word failed            ; BASIC goes here if this file loaded badly,
        !word boot              ; and else here, once it has printed READY

        * = $0351

; Returns only if every part is whole.
load_parts:
        +load_parts
        ; No format checks its headers. A wrong address or a missed part shows here instead.
        lda address_check_setting + 1
        bne failed
        rts

failed: lda #PORT_NORMAL
        sta PORT
        lda #RED
        jsr stop_loading
        jsr BASIC_SET_VECTORS
        jsr BASIC_NEW           ; so that not even RUN starts a broken program
        cli
        jmp BASIC_LOAD_ERROR

; Shifts the next pulse into `bits`, and returns them in A. Overwrites Y.
; X is zero where silence is an error: a block that has lost pulses would wait for ever.
read_bit:
        lda #TAPE_EDGE
        ldy #0                  ; 256 rounds of 11 cycles outlast any pulse
-       bit CIA_EVENTS
        bne +
        dey
        bne -
        txa
        bne read_bit
        beq failed
+       lda #TIMER_RUN_OUT
        cmp TIMER_CONTROL       ; sets the carry after a long pulse
        lda #TIMER_START
        sta TIMER_CONTROL
        inc BORDER
        rol bits
        lda bits
        rts

        !if * > $03fc { !error "the loader's second half is ", * - $03fc, " bytes too long" }

; Not for the tape: where the settings are, in the order of boot_file.cpp's `Setting`.
        * = $0400
        !word timer_low_setting + 1, timer_high_setting + 1
        !word basic_end_low_setting + 1, basic_end_high_setting + 1
        !word relink_opcode, port_setting + 1, interrupts_opcode
        !word entry_setting + 1, entry_setting + 2
        !word address_check_setting + 1, last_part_place
