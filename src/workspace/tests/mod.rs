mod importing;
mod keeping;
mod kit;
mod labels;
mod oled;
mod random_use;
mod world;
