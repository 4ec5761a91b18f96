/* Runs AVR firmware in simavr. Arguments: the ELF file, the chip, its hertz, the milliseconds to run for, and then
 * pairs of a time in milliseconds and a key to press for 40 ms.
 *
 * Prints a line for each event, with the time in microseconds and two numbers:
 *   spi BYTE CONTROL   a byte was sent, with SPCR as it was
 *   B PINS DIRECTIONS  a pin of port B changed; C likewise */
#include <simavr/avr_ioport.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdio.h>
#include <stdlib.h>

/* The same on the ATmega88PA and the ATmega328P. */
enum { DDRB = 0x24, PORTB = 0x25, DDRC = 0x27, PORTC = 0x28, SPCR = 0x4C, SPSR = 0x4D, SPDR = 0x4E, SPIF = 0x80 };

static unsigned long long microseconds(const avr_t *avr) {
    return avr->cycle * 1000000 / avr->frequency;
}

static avr_cycle_count_t finish_byte(avr_t *avr, avr_cycle_count_t when, void *unused) {
    avr->data[SPSR] |= SPIF;
    return 0;
}

/* simavr's own SPI takes 100 microseconds over a byte, whatever its clock. */
static void start_byte(avr_t *avr, avr_io_addr_t address, uint8_t byte, void *unused) {
    static const unsigned DIVIDERS[] = {4, 16, 64, 128};
    printf("%llu spi %u %u\n", microseconds(avr), byte, avr->data[SPCR]);
    avr->data[SPSR] &= ~SPIF;
    avr_cycle_timer_register(avr, 8 * DIVIDERS[avr->data[SPCR] & 3] >> (avr->data[SPSR] & 1), finish_byte, NULL);
}

static void skip_sleep(avr_t *avr, avr_cycle_count_t cycles) {}

static void watch_port(const avr_t *avr, char name, int port, int directions, int *last) {
    if (*last != (avr->data[port] << 8 | avr->data[directions])) {
        *last = avr->data[port] << 8 | avr->data[directions];
        printf("%llu %c %u %u\n", microseconds(avr), name, avr->data[port], avr->data[directions]);
    }
}

int main(int argc, char **argv) {
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name(argv[2]);
    int last_b = 0, last_c = 0, held = 0;
    if (!avr || elf_read_firmware(argv[1], &firmware) != 0) {
        return 1;
    }
    avr_init(avr);
    firmware.frequency = atoi(argv[3]);
    avr_load_firmware(avr, &firmware);
    avr->sleep = skip_sleep;
    avr->io[AVR_DATA_TO_IO(SPDR)].w.c = start_byte;

    for (unsigned now = 0; now < (unsigned)atoi(argv[4]); now++) {
        int down = 0;
        for (int index = 5; index + 1 < argc; index += 2) {
            down |= (now - atoi(argv[index]) < 40) << atoi(argv[index + 1]);
        }
        for (int key = 0; key < 2; key++) {
            if (now == 0 || (down ^ held) >> key & 1) {
                avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('D'), 2 + key), !(down >> key & 1));
            }
        }
        held = down;
        while (avr->cycle < (now + 1ull) * avr->frequency / 1000) {
            int state = avr_run(avr);
            if (state == cpu_Done || state == cpu_Crashed) {
                return 1;
            }
            watch_port(avr, 'B', PORTB, DDRB, &last_b);
            watch_port(avr, 'C', PORTC, DDRC, &last_c);
        }
    }
    return 0;
}
