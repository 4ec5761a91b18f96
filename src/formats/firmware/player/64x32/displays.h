/* 64x32 displays on an ATmega88PA's SPI. Part of main.c.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#include <util/delay.h>

#define SELECT_PIN(key) ((key) == 0 ? _BV(PB2) : _BV(PB1))

static void select_display(uint8_t key, bool is_selected) {
    if (is_selected) {
        PORTB &= (uint8_t)~SELECT_PIN(key);
    } else {
        PORTB |= SELECT_PIN(key);
    }
}

static void send_byte(uint8_t byte) {
    SPDR = byte;
    loop_until_bit_is_set(SPSR, SPIF);
}

static const keyflip_port port = {select_display, send_byte, DISPLAYS};

static void set_up_displays(void) {
    /* SPI mode 2: the clock idles high, and data is taken as it falls. */
    PORTB = SELECT_PIN(0) | SELECT_PIN(1) | _BV(PB5);
    DDRB = SELECT_PIN(0) | SELECT_PIN(1) | _BV(PB3) | _BV(PB5);
    SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPOL) | (KEYFLIP_LSB_FIRST ? _BV(DORD) : 0);
    SPSR = _BV(SPI2X);
    /* Gives the displays' own controllers time to power up. */
    _delay_ms(100);
}

/* They refresh themselves. */
static void serve_displays(void) {}
