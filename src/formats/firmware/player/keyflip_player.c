/* SPDX-License-Identifier: MIT OR Apache-2.0 */
#include "keyflip_player.h"

#include <string.h>

#ifdef __AVR__
#define COPY_FROM_FLASH memcpy_P
#define FLASH_BYTE(address) pgm_read_byte(address)
#else
#define COPY_FROM_FLASH memcpy
#define FLASH_BYTE(address) (*(address))
#endif

#define BLINK_MILLISECONDS 1000u

#include "keyflip_output.h"

/* Sends only what has changed, and only the latest of it. */
static void refresh(keyflip_player *player, uint32_t now) {
    for (uint8_t index = 0; index < player->port.displays && index < KEYFLIP_KEYS; index++) {
        keyflip_key *key = &player->keys[index];
        uint8_t colour;
        while (now - key->blink_since >= BLINK_MILLISECONDS) {
            key->blink_since += BLINK_MILLISECONDS;
            key->is_off_phase = !key->is_off_phase;
        }
        colour = key->is_off_phase ? key->frame.colour_off : key->frame.colour_on;
        if (key->is_image_due) {
            key->is_image_due = false;
            output_image(&player->port, index, keyflip_images[key->frame.image]);
        }
        if (colour != key->colour) {
            key->colour = colour;
            output_colour(&player->port, index, colour);
        }
    }
}

/* As on the kit, the blink starts again with the frame's time. */
static void restart_frame(keyflip_key *key, uint32_t now) {
    key->since = key->blink_since = now;
    key->is_off_phase = false;
}

static void enter_frame(keyflip_key *key, uint16_t position, uint32_t now) {
    COPY_FROM_FLASH(&key->frame, &keyflip_frames[key->clip.first + position], sizeof key->frame);
    key->position = position;
    key->is_image_due = true;
    restart_frame(key, now);
}

static void enter_clip(keyflip_key *key, uint16_t number, uint32_t now) {
    keyflip_clip clip;
    if (number == KEYFLIP_UNCHANGED) {
        return;
    }
    COPY_FROM_FLASH(&clip, &keyflip_clips[number], sizeof clip);
    if (clip.count > 0) {
        key->clip = clip;
        enter_frame(key, 0, now);
    }
}

static void follow(keyflip_player *player, const uint16_t links[KEYFLIP_KEYS], uint32_t now) {
    /* Read first: entering a clip overwrites the links. */
    uint16_t second = links[1];
    enter_clip(&player->keys[0], links[0], now);
    enter_clip(&player->keys[1], second, now);
}

/* How long ago the key's frame ended, plus one; 0 if it has not. */
static uint32_t overdue(const keyflip_key *key, uint32_t now) {
    uint32_t shown = now - key->since;
    return key->frame.milliseconds != 0 && shown >= key->frame.milliseconds ? shown - key->frame.milliseconds + 1 : 0;
}

/* Takes expiries in their order and at their own times, so that a late tick adds no drift. */
static void catch_up(keyflip_player *player, uint32_t now) {
    for (;;) {
        keyflip_key *key = &player->keys[overdue(&player->keys[1], now) > overdue(&player->keys[0], now)];
        uint32_t ended = key->since + key->frame.milliseconds;
        if (overdue(key, now) == 0) {
            break;
        }
        if (key->position + 1u < key->clip.count) {
            enter_frame(key, (uint16_t)(key->position + 1u), ended);
        } else {
            enter_frame(key, 0, ended);
            follow(player, key->clip.at_end, ended);
        }
    }
}

void keyflip_start(keyflip_player *player, const keyflip_port *port, uint32_t now) {
    /* A colour byte of 0 is never sent, or is the dark that a display starts with. */
    memset(player, 0, sizeof *player);
    player->port = *port;
    for (uint8_t key = 0; key < port->displays && key < KEYFLIP_KEYS; key++) {
        output_start(port, key);
    }
    enter_clip(&player->keys[0], KEYFLIP_START_1, now);
    enter_clip(&player->keys[1], KEYFLIP_START_2, now);
    refresh(player, now);
}

void keyflip_tick(keyflip_player *player, uint32_t now) {
    catch_up(player, now);
    refresh(player, now);
}

void keyflip_press(keyflip_player *player, uint8_t key, uint32_t now) {
    catch_up(player, now);
    if (key < KEYFLIP_KEYS) {
        /* As on the kit, a key that the press leaves alone gives its current frame the full time again. */
        restart_frame(&player->keys[0], now);
        restart_frame(&player->keys[1], now);
        follow(player, player->keys[key].clip.on_press, now);
    }
    refresh(player, now);
}

void keyflip_show(keyflip_player *player, uint8_t key, uint16_t clip, uint32_t now) {
    catch_up(player, now);
    if (key < KEYFLIP_KEYS) {
        enter_clip(&player->keys[key], clip, now);
    }
    refresh(player, now);
}
