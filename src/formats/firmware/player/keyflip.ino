// The Keyflip player on an Arduino. README.md has the wiring.
// SPDX-License-Identifier: MIT OR Apache-2.0
#include "keyflip_player.h"

const uint8_t DISPLAYS = 2;
const uint8_t SWITCH_PINS[KEYFLIP_KEYS] = {2, 3};
const uint32_t DEBOUNCE_MILLISECONDS = 20;

#include "arduino_displays.h"

keyflip_player player;
bool isHeld[KEYFLIP_KEYS];
uint32_t lastAgreed[KEYFLIP_KEYS];

void setup() {
  for (uint8_t key = 0; key < KEYFLIP_KEYS; key++) {
    pinMode(SWITCH_PINS[key], INPUT_PULLUP);
  }
  setUpDisplays();
  keyflip_start(&player, &port, millis());
}

void loop() {
  uint32_t now = millis();
  for (uint8_t key = 0; key < KEYFLIP_KEYS; key++) {
    bool isDown = digitalRead(SWITCH_PINS[key]) == LOW;
    if (isDown == isHeld[key]) {
      lastAgreed[key] = now;
    } else if (now - lastAgreed[key] >= DEBOUNCE_MILLISECONDS) {
      isHeld[key] = isDown;
      lastAgreed[key] = now;
      if (isDown) {
        keyflip_press(&player, key, now);
      }
    }
  }
  keyflip_tick(&player, now);
}
