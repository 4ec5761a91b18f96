/* 36x24 displays on an ATmega88PA's pins. Part of main.c.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#include <avr/wdt.h>

#define VLC_ENABLE _BV(PB0)
#define FLM _BV(PB1)
#define LP _BV(PB2)
#define DIN _BV(PB3)
#define SCP _BV(PB5)
/* PC0 to PC2 are key 1's, and PC3 to PC5 key 2's. They go to cathodes, so low is lit. */
#define LIGHT_PINS 0x3F

static void send_byte(uint8_t byte) {
    for (uint8_t bit = 0; bit < 8; bit++, byte >>= 1) {
        if (byte & 1) {
            PORTB |= DIN;
        } else {
            PORTB &= (uint8_t)~DIN;
        }
        PORTB &= (uint8_t)~SCP;
        PORTB |= SCP;
    }
}

static void latch(void) {
    PORTB |= LP;
    PORTB &= (uint8_t)~LP;
}

static void mark_first_row(bool is_first) {
    PORTB = (uint8_t)(is_first ? PORTB | FLM : PORTB & ~FLM);
}

static void light(uint8_t key, uint8_t channels) {
    PORTC = (uint8_t)((PORTC | 7 << 3 * key) & ~(channels << 3 * key));
}

static keyflip_scan scan;
static const keyflip_port port = {send_byte, latch, mark_first_row, light, &scan, DISPLAYS};

static void set_up_displays(void) {
    PORTB = SCP;
    DDRB = VLC_ENABLE | FLM | LP | DIN | SCP;
    PORTC = DDRC = LIGHT_PINS;
    /* If the rows stop, it resets the chip, which lets VLC_ENABLE fall. */
    wdt_enable(WDTO_15MS);
}

/* Every millisecond, from the timer's interrupt. */
static void serve_displays(void) {
    keyflip_next_row(&port);
    PORTB |= VLC_ENABLE;
    wdt_reset();
}
