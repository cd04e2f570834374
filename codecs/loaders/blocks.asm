; The pieces that a format builds its `load_parts` from. They are macros since nearly all are used
; once, and calls would not fit.

        !source "c64.asm"

; The KERNAL's own tape variables, so that programs find the end of the load where LOAD leaves it.
part            = $a9           ; what the header says of the block's place in a chain
bits            = $aa
check           = $ab
next_address    = $ac
end_address     = $ae

FIRST_FREE_PAGE = $04
NOWHERE         = $03ff         ; between the loader and the screen, and not on the tape

; Waits for a pilot of .pilot bytes, and for a sync that counts from .first to zero in steps of
; .step, 1 or -1. Returns in A the byte that stands in the place of the zero.
!macro find_counting_sync .pilot, .first, .step {
.hunt:  ldx #.first
-       jsr read_bit
        cmp #.pilot
        bne -
-       jsr read_byte
        cmp #.pilot
        beq -
-       cpx bits
        bne .hunt
        jsr read_byte
        !if .step > 0 { inx } else { dex }
        bne -
}

; Reads the load address and the end address. Leaves X zero.
!macro read_addresses {
        ldx #-4
-       jsr read_byte
        sta end_address + 2, x  ; wraps around within the zero page
address_check_setting:          ; starts as the XOR of all parts' addresses, so it ends as zero
        eor #0
        sta address_check_setting + 1
        inx
        bne -
}

; Reads the data and checks their XOR. Needs X zero.
!macro read_data {
        stx check
.next:  lda next_address + 1    ; a misread address must not destroy us
        cmp #FIRST_FREE_PAGE
        bcc failed
        jsr read_byte
        stx PORT                ; RAM everywhere, motor still on
        sta (next_address, x)
        ldy #PORT_LOADING
        sty PORT
        eor check
        sta check
        inc next_address
        bne +
        inc next_address + 1
+       lda next_address        ; tests for equality, as the end is $0000 after a byte at $FFFF
        cmp end_address
        bne .next
        lda next_address + 1
        cmp end_address + 1
        bne .next
        jsr read_byte
        cmp check
        bne failed
}
