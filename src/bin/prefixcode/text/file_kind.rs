//! What a file is, judged by its first bytes, so that a reader can refuse it by name.

use super::encoding::decode_start;

/// A kind of file. Each kind that some command can read has a variant of its own.
#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    Gzip,
    Png,
    Zip,
    Jpeg,
    Zstd,
    ZstdDictionary,
    Text,
    /// Any other kind, with its name.
    Other(&'static str),
}

use FileKind::{Gzip, Jpeg, Other, Png, Text, Zip, Zstd, ZstdDictionary};

/// Each signature's offset in the file, its bytes, and what it announces.
const SIGNATURES: &[(usize, &[u8], FileKind)] = &[
    (0, b"\x1f\x8b\x08", Gzip),
    (0, b"\x89PNG\r\n\x1a\n", Png),
    (0, b"PK\x03\x04", Zip),
    (0, b"PK\x05\x06", Zip),
    (0, b"PK\x07\x08", Zip),
    (0, b"PK00PK", Zip),
    (0, b"\xff\xd8\xff", Jpeg),
    (0, b"\x28\xb5\x2f\xfd", Zstd),
    (0, b"\x37\xa4\x30\xec", ZstdDictionary),
    (1, b"\xb5\x2f\xfd", Other("a zstd file from before version 0.8")),
    (0, b"BZh", Other("a bzip2 file")),
    (0, b"\xfd7zXZ\0", Other("an xz file")),
    (0, b"\x5d\0\0", Other("an LZMA file")),
    (0, b"LZIP", Other("an lzip file")),
    (0, b"\x89LZO", Other("an lzop file")),
    (0, b"\x04\x22\x4d\x18", Other("an LZ4 file")),
    (0, b"\x02\x21\x4c\x18", Other("an LZ4 file")),
    (4, b"sNaPpY", Other("a Snappy file")),
    (0, b"\x1f\x9d\x90", Other("a .Z file from compress")),
    (0, b"7z\xbc\xaf\x27\x1c", Other("a 7-Zip archive")),
    (0, b"Rar!\x1a\x07", Other("a RAR archive")),
    (0, b"MSCF\0", Other("a cabinet archive")),
    (0, b"!<arch>\n", Other("an ar archive")),
    (0, b"\xed\xab\xee\xdb", Other("an RPM package")),
    (257, b"ustar", Other("a tar archive")),
    (0, b"%PDF-", Other("a PDF document")),
    (0, b"\xd0\xcf\x11\xe0", Other("an old Microsoft Office file")),
    (0, b"GIF87a", Other("a GIF image")),
    (0, b"GIF89a", Other("a GIF image")),
    (0, b"II*\0", Other("a TIFF image")),
    (0, b"MM\0*", Other("a TIFF image")),
    (8, b"WEBPVP8", Other("a WebP image")),
    (0, b"\xff\x4f\xff\x51", Other("a JPEG 2000 image")),
    (4, b"jP  \r\n", Other("a JPEG 2000 image")),
    (4, b"JXL \r\n", Other("a JPEG XL image")),
    (4, b"ftyp", Other("an MP4, HEIF or AVIF file")),
    (8, b"AVI LIST", Other("an AVI video")),
    (0, b"\x1a\x45\xdf\xa3", Other("a Matroska or WebM video")),
    (8, b"WAVEfmt", Other("a WAV sound file")),
    (0, b"OggS", Other("a whole Ogg stream")),
    (0, b"fLaC", Other("a FLAC sound file")),
    (0, b"ID3", Other("an MP3 sound file")),
    (0, b"wOFF", Other("a WOFF font")),
    (0, b"wOF2", Other("a WOFF2 font")),
    (0, b"\x7fELF", Other("an ELF program")),
    (0, b"MZ\x90\0", Other("a Windows program")),
    (0, b"\xcf\xfa\xed\xfe", Other("a macOS program")),
    (0, b"\0asm", Other("a WebAssembly module")),
    (0, b"SQLite format 3\0", Other("an SQLite database")),
    (0, b"PAR1", Other("a Parquet file")),
    (0, b"ARROW1", Other("an Arrow file")),
    (0, b"\x89HDF", Other("an HDF5 file")),
    (0, b"\x93NUMPY", Other("a NumPy array")),
    (0, b"\x80\x04\x95", Other("a Python pickle")),
    (0, b"\x80\x05\x95", Other("a Python pickle")),
];

impl FileKind {
    /// The kind of a file that starts with `head`. `None` is binary data with no known signature.
    pub fn of(head: &[u8]) -> Option<Self> {
        // Text comes first, since a line of text may start with a signature such as `ID3`.
        if is_text(head) && !head.starts_with(b"%PDF-") {
            return Some(Text);
        }
        let signed = SIGNATURES.iter().find(|(offset, signature, _)| {
            head.get(*offset..).is_some_and(|rest| rest.starts_with(signature))
        });
        signed.map(|&(_, _, kind)| kind).or(match head {
            // zstd's skippable frames have sixteen magic numbers.
            [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Zstd),
            [b'B', b'M', _, _, _, _, 0, 0, 0, 0, ..] => Some(Other("a BMP image")),
            _ => None,
        })
    }

    /// The name of the kind, as it follows "is" in a message.
    pub fn name(self) -> &'static str {
        match self {
            Gzip => "a gzip file",
            Png => "a PNG image",
            Zip => "a ZIP archive",
            Jpeg => "a JPEG image",
            Zstd => "a zstd file",
            ZstdDictionary => "a zstd dictionary",
            Text => "text",
            Other(name) => name,
        }
    }
}

/// Whether `head` is Unicode with no control characters but white space. A long head may end in
/// the middle of a character, so a fault after the first kilobyte is let pass.
fn is_text(head: &[u8]) -> bool {
    let (text, is_whole) = decode_start(head);
    let is_plain = text.chars().all(|it| !it.is_control() || matches!(it, '\t' | '\n' | '\x0c'));
    // Nearly any bytes are valid UTF-16, so without a byte-order mark it must be mostly ASCII.
    let is_unmarked_utf16 = head.contains(&0) && head[0] < 0xfe;
    if is_unmarked_utf16 && 4 * text.bytes().filter(u8::is_ascii).count() < head.len() {
        return false;
    }
    !text.is_empty() && is_plain && (is_whole || text.len() > 1024)
}
