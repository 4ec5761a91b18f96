MCU = atmega88pa
PROGRAMMER = usbasp
CFLAGS = -mmcu=$(MCU) -DF_CPU=8000000UL -std=gnu99 -Os -Wall -Wextra -Werror -I.. -ffunction-sections -Wl,--gc-sections
SOURCES = main.c ../keyflip_player.c ../keyflip_project.c

keyflip.hex: keyflip.elf
	avr-objcopy -O ihex -j .text -j .data $< $@

keyflip.elf: $(SOURCES) $(wildcard *.h ../*.h)
	avr-gcc $(CFLAGS) -o $@ $(SOURCES)
	avr-size $@

flash: keyflip.hex
	avrdude -c $(PROGRAMMER) -p m88p -U flash:w:$<

clean:
	rm -f keyflip.elf keyflip.hex

.PHONY: flash clean
