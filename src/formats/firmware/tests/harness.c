/* Runs the player for the milliseconds in argv[1], with presses given as pairs of time and key.
 * Prints a line for each chip-select period: the time, the key and the bytes. */
#include <stdio.h>
#include <stdlib.h>

#include "keyflip_player.h"

static unsigned elapsed;

static void select_display(uint8_t key, bool is_selected) {
    if (is_selected) {
        printf("%u %u ", elapsed, (unsigned)key);
    } else {
        printf("\n");
    }
}

static void send_byte(uint8_t byte) {
    printf("%02X", (unsigned)byte);
}

int main(int argc, char **argv) {
    /* The clock wraps part of the way through. */
    const uint32_t origin = 0xFFFFFC00u;
    const keyflip_port port = {select_display, send_byte, 2};
    keyflip_player player;
    keyflip_start(&player, &port, origin);
    for (; elapsed < (unsigned)atoi(argv[1]); elapsed++) {
        keyflip_tick(&player, origin + elapsed);
        for (int index = 2; index + 1 < argc; index += 2) {
            if ((unsigned)atoi(argv[index]) == elapsed) {
                keyflip_press(&player, (uint8_t)atoi(argv[index + 1]), origin + elapsed);
            }
        }
    }
    return 0;
}
