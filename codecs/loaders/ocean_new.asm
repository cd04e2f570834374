; Ocean New. Each part is a pilot of $40, the sync $5A, the part's number, the load address, the
; end address, the data and their XOR. Nothing marks the last part, so the boot file names it.

        !source "blocks.asm"

PILOT           = $40
SYNC            = $5a
SHORTEST_PILOT  = 16            ; the sync alone would turn up in the noise of a pause

!macro load_parts {
.hunt:  ldx #SHORTEST_PILOT
-       jsr read_bit
        cmp #PILOT
        bne -
-       jsr read_byte
        cmp #PILOT
        bne .hunt
        dex
        bne -
        dex                     ; silence is no error yet
-       jsr read_byte
        cmp #PILOT
        beq -
        cmp #SYNC
        bne .hunt
        jsr read_byte
        sta part
        +read_addresses
        +read_data
        lda part
last_part_place = * + 1
        cmp #0
        bne .hunt
}

        !source "loader.asm"
