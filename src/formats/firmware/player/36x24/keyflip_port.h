/* What the player needs of a board with 36x24 displays. Part of keyflip_player.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#define KEYFLIP_ROWS 24
#define KEYFLIP_ROW_BYTES 5
#define KEYFLIP_IMAGE_BYTES (KEYFLIP_ROWS * KEYFLIP_ROW_BYTES)

/* What the player and the interrupt share. Start with it zeroed, and leave it to them. */
typedef struct {
    const uint8_t *volatile wanted[KEYFLIP_KEYS];
    volatile bool is_changing;
    const uint8_t *shown[KEYFLIP_KEYS];
    uint8_t row;
} keyflip_scan;

typedef struct {
    void (*send)(uint8_t byte);                   /* lowest bit first: set Din, then pulse SCP low */
    void (*latch)(void);                          /* pulses LP high */
    void (*mark_first_row)(bool is_first);        /* sets FLM */
    void (*light)(uint8_t key, uint8_t channels); /* bits 0, 1 and 2 light backlight channels A, B and C */
    keyflip_scan *scan;
    uint8_t displays;                             /* key 1's is first in the chain; with 1, the second key runs unseen */
} keyflip_port;

/* Call it from a timer interrupt every 0.7 to 1.2 ms, steadily, for as long as the displays have their VLC:
 * a row that stays latched can damage the glass. Until keyflip_start it shows blank rows. */
void keyflip_next_row(const keyflip_port *port);
