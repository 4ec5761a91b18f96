// 64x32 displays on an Arduino's SPI. Part of keyflip.ino.
// SPDX-License-Identifier: MIT OR Apache-2.0
#include <SPI.h>

const uint8_t SELECT_PINS[KEYFLIP_KEYS] = {10, 9};

void selectDisplay(uint8_t key, bool isSelected) {
  digitalWrite(SELECT_PINS[key], isSelected ? LOW : HIGH);
}

void sendByte(uint8_t value) {
  SPI.transfer(value);
}

const keyflip_port port = {selectDisplay, sendByte, DISPLAYS};

void setUpDisplays() {
  for (uint8_t key = 0; key < KEYFLIP_KEYS; key++) {
    pinMode(SELECT_PINS[key], OUTPUT);
    selectDisplay(key, false);
  }
  SPI.begin();
  SPI.beginTransaction(SPISettings(4000000, KEYFLIP_LSB_FIRST ? LSBFIRST : MSBFIRST, SPI_MODE2));
  // Gives the displays' own controllers time to power up.
  delay(100);
}
