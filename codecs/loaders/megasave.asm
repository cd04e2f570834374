; Mega-Save, at any of its speeds. Each part is a pilot of $63, the sync $64 up to $FF, one byte,
; a header, the data and their XOR. The header has ten bytes:
;   load address, end address, start address, "more follow", "jump, do not RUN", two unused
; Nothing checks the header, so how to start is taken from the boot file, which says the same.

        !source "blocks.asm"

last_part_place = NOWHERE

!macro load_parts {
.next_part:
        +find_counting_sync $63, $64, 1
        +read_addresses
        ldx #6
-       jsr read_byte
        cpx #4
        bne +
        sta part
+       dex
        bne -
        +read_data
        lda part
        bne .next_part
}

        !source "loader.asm"
