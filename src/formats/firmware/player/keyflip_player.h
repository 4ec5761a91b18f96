/* Plays a Keyflip project on one or two SmartDisplays. C99, no heap.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef KEYFLIP_PLAYER_H
#define KEYFLIP_PLAYER_H

#include <stdbool.h>
#include <stdint.h>

#include "keyflip_project.h"

#ifdef __AVR__
#include <avr/pgmspace.h>
#define KEYFLIP_FLASH PROGMEM
#else
#define KEYFLIP_FLASH
#endif

#ifdef __cplusplus
extern "C" {
#endif

#define KEYFLIP_KEYS 2
#define KEYFLIP_UNCHANGED 0xFFFFu

#include "keyflip_port.h"

typedef struct {
    uint16_t image;
    uint16_t milliseconds; /* 0 for a frame that stays */
    uint8_t colour_on, colour_off;
} keyflip_frame;

typedef struct {
    uint16_t first, count;
    uint16_t on_press[KEYFLIP_KEYS];
    uint16_t at_end[KEYFLIP_KEYS];
} keyflip_clip;

extern const uint8_t keyflip_images[][KEYFLIP_IMAGE_BYTES] KEYFLIP_FLASH;
extern const keyflip_frame keyflip_frames[] KEYFLIP_FLASH;
extern const keyflip_clip keyflip_clips[] KEYFLIP_FLASH;

typedef struct {
    keyflip_clip clip;
    keyflip_frame frame;
    uint16_t position;
    uint32_t since, blink_since;
    uint8_t colour;
    bool is_off_phase;
    bool is_image_due;
} keyflip_key;

typedef struct {
    keyflip_port port;
    keyflip_key keys[KEYFLIP_KEYS];
} keyflip_player;

/* Keys are numbered from 0. `now` is a count of milliseconds, which may wrap.
 * Call none of these from an interrupt. */
void keyflip_start(keyflip_player *player, const keyflip_port *port, uint32_t now);
void keyflip_tick(keyflip_player *player, uint32_t now);
void keyflip_press(keyflip_player *player, uint8_t key, uint32_t now);
void keyflip_show(keyflip_player *player, uint8_t key, uint16_t clip, uint32_t now);

#ifdef __cplusplus
}
#endif

#endif
