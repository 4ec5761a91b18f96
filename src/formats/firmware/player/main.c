/* The Keyflip player on an ATmega88PA. README.md has the wiring.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <util/atomic.h>

#include "keyflip_player.h"

#define DISPLAYS 2
#define DEBOUNCE_MILLISECONDS 20
#define SWITCH_PIN(key) ((key) == 0 ? _BV(PD2) : _BV(PD3))
#define SWITCH_PINS (SWITCH_PIN(0) | SWITCH_PIN(1))

#include "displays.h"

static volatile uint32_t milliseconds;
/* Counts down from the last edge. The switches are believed once it reaches 0. */
static volatile uint8_t settling;

ISR(TIMER0_COMPA_vect) {
    serve_displays();
    milliseconds++;
    if (settling > 0) {
        settling--;
    }
}

ISR(PCINT2_vect) {
    settling = DEBOUNCE_MILLISECONDS;
}

static void set_up_hardware(void) {
    /* The factory fuses divide the 8 MHz oscillator by 8. */
    CLKPR = _BV(CLKPCE);
    CLKPR = 0;

    set_up_displays();

    PORTD = SWITCH_PINS;
    PCMSK2 = SWITCH_PINS;
    PCICR = _BV(PCIE2);

    TCCR0A = _BV(WGM01);
    TCCR0B = _BV(CS01) | _BV(CS00);
    OCR0A = F_CPU / 64 / 1000 - 1;
    TIMSK0 = _BV(OCIE0A);
}

int main(void) {
    static keyflip_player player;
    uint8_t held = 0;

    set_up_hardware();
    keyflip_start(&player, &port, 0);
    sei();
    for (;;) {
        uint32_t now;
        uint8_t down;
        ATOMIC_BLOCK(ATOMIC_FORCEON) {
            now = milliseconds;
            down = settling == 0 ? (uint8_t)(~PIND & SWITCH_PINS) : held;
        }
        for (uint8_t key = 0; key < KEYFLIP_KEYS; key++) {
            if (down & ~held & SWITCH_PIN(key)) {
                keyflip_press(&player, key, now);
            }
        }
        held = down;
        keyflip_tick(&player, now);
        sleep_mode();
    }
}
