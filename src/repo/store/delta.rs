//! A delta: the sizes of its base and its result, then orders to copy from the base or to insert.

use super::{next_bytes, next_size};

/// `None` if the delta does not fit the base, or its result has more than `limit` bytes.
pub fn apply(base: &[u8], mut delta: &[u8], limit: usize) -> Option<Vec<u8>> {
    next_size(&mut delta).filter(|size| *size == base.len())?;
    let size = next_size(&mut delta).filter(|size| *size <= limit)?;
    let mut result = Vec::with_capacity(size);
    while let Some([order]) = next_bytes(&mut delta) {
        let piece = match order {
            0 => return None,
            1..0x80 => delta.split_off(..usize::from(order))?,
            _ => {
                let (start, length) = (
                    sparse(&mut delta, order & 15)?,
                    sparse(&mut delta, order >> 4 & 7)?,
                );
                base.get(start..)?
                    .get(..if length == 0 { 0x1_0000 } else { length })?
            }
        };
        if result.len() + piece.len() > size {
            return None;
        }
        result.extend_from_slice(piece);
    }
    (result.len() == size).then_some(result)
}

/// A number of which only the bytes named by `present` are stored, the lowest first.
fn sparse(delta: &mut &[u8], present: u8) -> Option<usize> {
    let mut places = (0..4).filter(|place| present >> place & 1 == 1);
    places.try_fold(0, |number, place| {
        Some(number | usize::from(*delta.split_off_first()?) << (8 * place))
    })
}

#[cfg(test)]
mod tests {
    use super::apply;

    #[test]
    fn copies_and_inserts() {
        assert_eq!(
            apply(b"abcdef", b"\x06\x05\x91\x02\x03\x02xy", 5).unwrap(),
            b"cdexy"
        );
        let base = vec![7; 0x1_0000];
        assert_eq!(
            apply(&base, b"\x80\x80\x04\x80\x80\x04\x80", usize::MAX).unwrap(),
            base
        );
    }

    #[test]
    fn refuses_what_does_not_fit() {
        for (why, delta) in [
            ("another base", &b"\x05\x01\x01x"[..]),
            ("over the limit", b"\x06\x06\x90\x06"),
            ("a copy from past the base", b"\x06\x03\x91\x04\x03"),
            ("an insertion from past the delta", b"\x06\x03\x03x"),
            ("a longer result", b"\x06\x01\x02xy"),
            ("a shorter result", b"\x06\x03\x02xy"),
            ("the reserved order", b"\x06\x00\x00"),
        ] {
            assert_eq!(apply(b"abcdef", delta, 5), None, "{why}");
        }
    }
}
