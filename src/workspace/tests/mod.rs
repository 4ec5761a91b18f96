mod importing;
mod keeping;
mod kit;
mod random_use;
mod world;
