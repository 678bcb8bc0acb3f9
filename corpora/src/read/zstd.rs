//! A Zstandard file as one stream, however many frames it has.

use std::io::{self, BufRead, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(super) struct Zstd<R> {
    source: R,
    decoder: FrameDecoder,
}

fn damaged(cause: impl std::fmt::Display) -> io::Error {
    io::Error::new(
        io::ErrorKind::InvalidData,
        format!("its zstd data is damaged or cut off: {cause}"),
    )
}

impl<R: BufRead> Zstd<R> {
    pub fn new(source: R) -> Self {
        let mut decoder = FrameDecoder::new();
        // Archives of text are often packed with `--long=31`.
        decoder.set_max_window_size(1 << 31);
        Zstd { source, decoder }
    }

    /// Checks the frame that has ended and starts the next, if there is one.
    fn next_frame(&mut self) -> io::Result<bool> {
        let stated = self.decoder.get_checksum_from_data();
        if stated.is_some() && stated != self.decoder.get_calculated_checksum() {
            return Err(damaged("the checksum is wrong"));
        }
        while !self.source.fill_buf()?.is_empty() {
            match self.decoder.reset(&mut self.source) {
                Ok(()) => return Ok(true),
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => {
                    io::copy(&mut self.source.by_ref().take(length.into()), &mut io::sink())?;
                }
                Err(cause) => return Err(damaged(cause)),
            }
        }
        Ok(false)
    }
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.decoder.can_collect() == 0 {
            if !self.decoder.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.decoder.decode_blocks(&mut self.source, one_block).map_err(damaged)?;
            } else if !self.next_frame()? {
                return Ok(0);
            }
        }
        self.decoder.read(buffer)
    }
}

#[cfg(test)]
mod tests {
    use ruzstd::encoding::{CompressionLevel, compress_to_vec};

    use super::*;

    #[test]
    fn every_frame_is_read_and_damage_is_an_error() {
        let frame = |text: &str| compress_to_vec(text.as_bytes(), CompressionLevel::Uncompressed);
        let skippable = vec![0x50, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7];
        let mut bytes = [skippable, frame("one "), frame("two")].concat();
        let read = |bytes: &[u8]| io::read_to_string(Zstd::new(bytes)).ok();
        assert_eq!(read(&bytes).as_deref(), Some("one two"));
        assert_eq!(read(&bytes[..bytes.len() - 5]), None);
        let last_letter = bytes.len() - 5;
        bytes[last_letter] ^= 1;
        assert_eq!(read(&bytes), None);
    }
}
