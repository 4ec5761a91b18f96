/* What the player needs of a board with 64x32 displays. Part of keyflip_player.h.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
#define KEYFLIP_IMAGE_BYTES 256

typedef struct {
    void (*select)(uint8_t key, bool is_selected); /* selected means chip select low */
    void (*send)(uint8_t byte);                    /* returns once the byte is out */
    uint8_t displays;                              /* with 1, the second key runs unseen */
} keyflip_port;
