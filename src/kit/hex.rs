//! Bytes as the upper-case hex text that the kits speak.

const DIGITS: &[u8; 16] = b"0123456789ABCDEF";

const NOT_A_DIGIT: u8 = 0xFF;
/// Pushing a full kit to the emulator takes a million digits through here after every stroke.
static VALUES: [u8; 256] = {
    let (mut values, mut value) = ([NOT_A_DIGIT; 256], 0);
    while value < DIGITS.len() {
        values[DIGITS[value] as usize] = value as u8;
        value += 1;
    }
    values
};

pub fn append(text: &mut Vec<u8>, bytes: &[u8]) {
    let start = text.len();
    text.resize(start + bytes.len() * 2, 0);
    for (pair, byte) in text[start..].as_chunks_mut().0.iter_mut().zip(bytes) {
        *pair = [DIGITS[usize::from(byte >> 4)], DIGITS[usize::from(byte & 0x0F)]];
    }
}

pub fn encode(bytes: &[u8]) -> String {
    let mut text = Vec::new();
    append(&mut text, bytes);
    text.into_iter().map(char::from).collect()
}

/// `27 4E 30 34`, for people.
pub fn spaced(bytes: &[u8]) -> String {
    let pairs: Vec<String> = bytes.chunks(1).map(encode).collect();
    pairs.join(" ")
}

/// Lower case is not promised to work on a kit, so it is refused.
pub fn is_digit(character: u8) -> bool {
    VALUES[usize::from(character)] != NOT_A_DIGIT
}

pub fn leading_digits(text: &[u8]) -> usize {
    text.iter().position(|character| !is_digit(*character)).unwrap_or(text.len())
}

pub fn decode(text: &[u8]) -> Option<Vec<u8>> {
    let (pairs, []) = text.as_chunks::<2>() else {
        return None;
    };
    let byte = |[high, low]: &[u8; 2]| VALUES[usize::from(*high)] << 4 | VALUES[usize::from(*low)];
    (leading_digits(text) == text.len()).then(|| pairs.iter().map(byte).collect())
}

/// Up to four digits as people type them: in either case, and with or without `0x` or `h`.
pub fn parse_word(text: &str) -> Option<u16> {
    let lower = text.trim().to_ascii_lowercase();
    u16::from_str_radix(lower.strip_prefix("0x").or(lower.strip_suffix('h')).unwrap_or(&lower), 16).ok()
}
