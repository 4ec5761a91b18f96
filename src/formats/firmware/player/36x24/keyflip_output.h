/* Scans pictures onto 36x24 displays, which have no controller. Part of keyflip_player.c.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
static void output_image(const keyflip_port *port, uint8_t key, const uint8_t *image) {
    /* A small processor stores a pointer in two steps, and the interrupt must not take it in between. */
    port->scan->is_changing = true;
    port->scan->wanted[key] = image;
    port->scan->is_changing = false;
}

/* The keys may be wired differently, so a colour has key 1's channels in its low half and key 2's in its high. */
static void output_colour(const keyflip_port *port, uint8_t key, uint8_t colour) {
    port->light(key, (uint8_t)((key == 0 ? colour : colour >> 4) & 7));
}

static void output_start(const keyflip_port *port, uint8_t key) {
    port->light(key, 0);
}

void keyflip_next_row(const keyflip_port *port) {
    keyflip_scan *scan = port->scan;
    /* The row that the last call shifted in goes on first, so that the time between pulses never depends on the data. */
    port->latch();
    port->mark_first_row(scan->row == 0);
    /* The bits that go first end up furthest down the chain, and furthest right. */
    for (uint8_t key = port->displays < KEYFLIP_KEYS ? port->displays : KEYFLIP_KEYS; key-- > 0;) {
        if (scan->row == 0 && !scan->is_changing) {
            scan->shown[key] = scan->wanted[key];
        }
        for (uint8_t index = KEYFLIP_ROW_BYTES; index-- > 0;) {
            port->send(scan->shown[key] ? FLASH_BYTE(&scan->shown[key][scan->row * KEYFLIP_ROW_BYTES + index]) : 0);
        }
    }
    scan->row = (uint8_t)(scan->row + 1 < KEYFLIP_ROWS ? scan->row + 1 : 0);
}
