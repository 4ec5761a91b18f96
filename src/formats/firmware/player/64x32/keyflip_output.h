/* Sends pictures and colours to 64x32 displays over SPI. Part of keyflip_player.c.
 * SPDX-License-Identifier: MIT OR Apache-2.0 */
static void send_pair(const keyflip_port *port, uint8_t key, uint8_t command, uint8_t data) {
    port->select(key, true);
    port->send(command);
    port->send(data);
    port->select(key, false);
}

static void output_image(const keyflip_port *port, uint8_t key, const uint8_t *image) {
    port->select(key, true);
    port->send(KEYFLIP_IMAGE_COMMAND);
    for (uint16_t index = 0; index < KEYFLIP_IMAGE_BYTES; index++) {
        port->send(FLASH_BYTE(&image[index]));
    }
    port->select(key, false);
}

static void output_colour(const keyflip_port *port, uint8_t key, uint8_t colour) {
    send_pair(port, key, KEYFLIP_COLOUR_COMMAND, colour);
}

static void output_start(const keyflip_port *port, uint8_t key) {
    send_pair(port, key, KEYFLIP_RESET_COMMAND, KEYFLIP_RESET_DATA);
    send_pair(port, key, KEYFLIP_BRIGHTNESS_COMMAND, KEYFLIP_BRIGHTNESS);
}
