//! What editors, shells and version control do to the text files that people keep: settings, suppressions, baselines.

/// UTF-8 or UTF-16, by the byte-order mark or else by where the zero bytes fall. The text has no such mark, and each
/// of its lines ends in `\n`.
pub fn decode(bytes: &[u8]) -> String {
    let zeros = |parity: usize| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let is_text_in = |parity: usize| zeros(parity) > bytes.len() / 4 && zeros(1 - parity) < bytes.len() / 8;
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ if is_text_in(1) => utf16(u16::from_le_bytes),
        _ if is_text_in(0) => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

/// The number, from 1, of the first line that an unresolved merge left in decoded text.
///
/// A row of `=` alone does not count, as people underline headings with one.
pub fn conflict_line(text: &str) -> Option<usize> {
    let is_marker = |line: &str| ["<<<<<<<", "|||||||", ">>>>>>>"].iter().any(|marker| line.starts_with(marker));
    text.lines().position(|line| is_marker(line.trim_start())).map(|index| index + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_text() {
        for saved in ["größe = 1\nb = 2\n", "\u{feff}größe = 1\r\nb = 2\r\n", "größe = 1\rb = 2\r"] {
            let utf16 = |bytes: fn(u16) -> [u8; 2]| saved.encode_utf16().flat_map(bytes).collect();
            for bytes in [Vec::from(saved), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(decode(&bytes), "größe = 1\nb = 2\n", "{bytes:?}");
            }
        }
    }

    #[test]
    fn a_conflict_is_found_by_its_first_marker() {
        assert_eq!(conflict_line("a\n<<<<<<< HEAD\nb\n=======\nc\n>>>>>>> topic\n"), Some(2));
        assert_eq!(conflict_line("a\nc\n>>>>>>> topic\n"), Some(3));
        assert_eq!(conflict_line("Heading\n=======\n# <<<<<<< HEAD\noperator<<\n"), None);
    }
}
