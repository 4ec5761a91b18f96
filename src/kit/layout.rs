//! How each model orders a picture's pixels in flash and on the line.

use super::{Bitmap, Model};

impl Model {
    pub(crate) fn image_bytes(self, picture: &Bitmap) -> Vec<u8> {
        self.reorder(picture.packed())
    }

    pub(crate) fn picture(self, image_bytes: &[u8]) -> Bitmap {
        Bitmap::from_packed(self.size(), self.reorder(image_bytes))
    }

    /// Its own inverse: a 64x32 row is an ordinary row mirrored, and a 36x24 row is an ordinary one.
    fn reorder(self, bytes: &[u8]) -> Vec<u8> {
        let mut bytes = bytes.to_vec();
        if self == Self::Lcd64x32 {
            for row in bytes.as_chunks_mut::<8>().0 {
                *row = u64::from_be_bytes(*row).reverse_bits().to_be_bytes();
            }
        }
        bytes
    }
}

#[cfg(test)]
mod tests {
    use embedded_graphics::geometry::Point;

    use super::*;

    fn assert_pixel(model: Model, (x, y): (i32, i32), index: usize, value: u8) {
        let picture = Bitmap::from_fn(model.size(), |point| point == Point::new(x, y));
        let mut expected = vec![0; model.image_length()];
        expected[index] = value;
        assert_eq!(model.image_bytes(&picture), expected);
        assert_eq!(model.picture(&expected), picture);
    }

    #[test]
    fn corners_of_64x32() {
        assert_pixel(Model::Lcd64x32, (0, 0), 7, 0x01);
        assert_pixel(Model::Lcd64x32, (63, 0), 0, 0x80);
        assert_pixel(Model::Lcd64x32, (0, 31), 255, 0x01);
        assert_pixel(Model::Lcd64x32, (63, 31), 248, 0x80);
    }

    #[test]
    fn corners_of_36x24() {
        assert_pixel(Model::Lcd36x24, (0, 0), 0, 0x80);
        assert_pixel(Model::Lcd36x24, (35, 0), 4, 0x10);
        assert_pixel(Model::Lcd36x24, (0, 23), 115, 0x80);
        assert_pixel(Model::Lcd36x24, (35, 23), 119, 0x10);
    }

    #[test]
    fn padding_of_an_erased_36x24_image_is_not_picture() {
        let all_dark = Bitmap::from_fn(Model::Lcd36x24.size(), |_| true);
        assert_eq!(Model::Lcd36x24.picture(&[0xFF; 120]), all_dark);
    }
}
