// The Keyflip player on an Arduino. README.md has the wiring.
// SPDX-License-Identifier: MIT OR Apache-2.0
#include <SPI.h>

#include "keyflip_player.h"

const uint8_t DISPLAYS = 2;
const uint8_t SELECT_PINS[KEYFLIP_KEYS] = {10, 9};
const uint8_t SWITCH_PINS[KEYFLIP_KEYS] = {2, 3};
const uint32_t DEBOUNCE_MILLISECONDS = 20;

keyflip_player player;
bool isHeld[KEYFLIP_KEYS];
uint32_t lastAgreed[KEYFLIP_KEYS];

void selectDisplay(uint8_t key, bool isSelected) {
  digitalWrite(SELECT_PINS[key], isSelected ? LOW : HIGH);
}

void sendByte(uint8_t value) {
  SPI.transfer(value);
}

void setup() {
  for (uint8_t key = 0; key < KEYFLIP_KEYS; key++) {
    pinMode(SELECT_PINS[key], OUTPUT);
    selectDisplay(key, false);
    pinMode(SWITCH_PINS[key], INPUT_PULLUP);
  }
  SPI.begin();
  SPI.beginTransaction(SPISettings(4000000, KEYFLIP_LSB_FIRST ? LSBFIRST : MSBFIRST, SPI_MODE2));
  // Gives the displays' own controllers time to power up.
  delay(100);
  const keyflip_port port = {selectDisplay, sendByte, DISPLAYS};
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
