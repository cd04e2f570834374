; Turbo Tape 64. Both blocks start with a pilot of $02 and the sync $09 down to $01.
;   header block: type (not 0), load address, end address, name and padding
;   data block:   0, data, XOR

        !source "blocks.asm"

last_part_place = NOWHERE

!macro load_parts {
        jsr .find_block
        beq failed
        +read_addresses
        jsr .find_block
        bne failed
        +read_data
        beq .done

; Returns the block's type in A and Z.
.find_block:
        +find_counting_sync $02, $09, -1
        tay
        rts
.done:
}

        !source "loader.asm"
