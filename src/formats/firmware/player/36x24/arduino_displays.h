// 36x24 displays on an Arduino's pins, refreshed from Timer1. Part of keyflip.ino.
// SPDX-License-Identifier: MIT OR Apache-2.0
#include <Arduino.h>

#ifndef TIMSK1
#error "This port needs an AVR board with Timer1, such as an Uno. README.md says how to write another."
#endif

// digitalWrite is too slow for 80 bits every millisecond.
struct FastPin {
  volatile uint8_t *output;
  uint8_t mask;

  void begin(uint8_t pin, bool isHigh) {
    output = portOutputRegister(digitalPinToPort(pin));
    mask = digitalPinToBitMask(pin);
    set(isHigh);
    pinMode(pin, OUTPUT);
  }

  inline __attribute__((always_inline)) void set(bool isHigh) const {
    *output = isHigh ? *output | mask : *output & ~mask;
  }
};

const uint8_t VLC_ENABLE_PIN = 8, FLM_PIN = 9, LP_PIN = 10, DIN_PIN = 11, SCP_PIN = 13;
// They go to cathodes, so low is lit.
const uint8_t LIGHT_PINS[KEYFLIP_KEYS][3] = {{A0, A1, A2}, {A3, A4, A5}};

FastPin vlcEnable, flm, lp, din, scp;
keyflip_scan scan;

void sendByte(uint8_t value) {
  const FastPin data = din, clock = scp;
  for (uint8_t bit = 0; bit < 8; bit++, value >>= 1) {
    data.set(value & 1);
    clock.set(false);
    clock.set(true);
  }
}

void latch() {
  lp.set(true);
  lp.set(false);
}

void markFirstRow(bool isFirst) {
  flm.set(isFirst);
}

void light(uint8_t key, uint8_t channels) {
  for (uint8_t channel = 0; channel < 3; channel++) {
    digitalWrite(LIGHT_PINS[key][channel], channels >> channel & 1 ? LOW : HIGH);
  }
}

const keyflip_port port = {sendByte, latch, markFirstRow, light, &scan, DISPLAYS};

ISR(TIMER1_COMPA_vect) {
  keyflip_next_row(&port);
  vlcEnable.set(true);
}

void setUpDisplays() {
  vlcEnable.begin(VLC_ENABLE_PIN, false);
  flm.begin(FLM_PIN, false);
  lp.begin(LP_PIN, false);
  din.begin(DIN_PIN, false);
  scp.begin(SCP_PIN, true);
  for (uint8_t key = 0; key < KEYFLIP_KEYS; key++) {
    light(key, 0);
    for (uint8_t pin : LIGHT_PINS[key]) {
      pinMode(pin, OUTPUT);
    }
  }
  // Every millisecond: the clock divided by 8, counted up to OCR1A.
  TCCR1B = 0;
  TCCR1A = 0;
  TCNT1 = 0;
  OCR1A = F_CPU / 8 / 1000 - 1;
  TCCR1B = _BV(WGM12) | _BV(CS11);
  TIMSK1 = _BV(OCIE1A);
}
