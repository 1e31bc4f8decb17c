//! A number as text, without `core::fmt`, which is large and can panic.

/// The decimal digits of a number.
pub struct Decimal {
    /// The digits are at the end.
    room: [u8; 10],
    length: usize,
}

impl Decimal {
    #[inline]
    pub fn of(mut value: u32) -> Self {
        let (mut room, mut length) = ([0; 10], 0);
        for digit in room.iter_mut().rev() {
            *digit = b'0' + (value % 10) as u8;
            value /= 10;
            length += 1;
            if value == 0 {
                break;
            }
        }
        Self { room, length }
    }

    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.room.get(self.room.len() - self.length..).unwrap_or(&[])
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    #[test]
    fn every_number_fits_and_has_no_leading_zero() {
        for (value, text) in [(0, "0"), (7, "7"), (100, "100"), (u32::MAX, "4294967295")] {
            assert_eq!(Decimal::of(value).as_bytes(), text.as_bytes());
        }
    }
}
