//! Reading a safetensors file piece by piece, so that it is never in memory whole.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::{Path, PathBuf};

use half::f16;
use safetensors::Dtype;
use safetensors::tensor::Metadata;

use crate::Error;

pub(crate) struct Tensors {
    path: PathBuf,
    file: File,
    metadata: Metadata,
    /// The byte at which the values begin.
    start: u64,
}

impl Tensors {
    pub fn open(path: &Path) -> Result<Tensors, Error> {
        /// The format allows no longer header.
        const LONGEST_HEADER: u64 = 100_000_000;
        let broken = || Error::invalid(path)("it is cut short or is no safetensors file");
        let mut file = File::open(path).map_err(Error::io(path))?;
        let (size, mut length) = (file.metadata().map_err(Error::io(path))?.len(), [0; 8]);
        file.read_exact(&mut length).map_err(|_| broken())?;
        let (length, mut header) = (u64::from_le_bytes(length).min(LONGEST_HEADER), Vec::new());
        (&file).take(length).read_to_end(&mut header).map_err(Error::io(path))?;
        let metadata: Metadata = serde_json::from_slice(&header).map_err(|_| broken())?;
        let start = 8 + length;
        match size.checked_sub(start) == Some(metadata.data_len() as u64) {
            true => Ok(Tensors { path: path.into(), file, metadata, start }),
            false => Err(broken()),
        }
    }

    /// All the values of a tensor, which must have this shape.
    pub fn read(&self, name: &str, shape: &[usize]) -> Result<Vec<f32>, Error> {
        self.read_rows(name, shape, 0..shape[0])
    }

    /// The values of some rows of a tensor. If the file also has the tensor that the
    /// configuration says is `tied` to it, that must be a copy.
    pub fn read_tied(
        &self,
        name: &str,
        tied: &str,
        shape: &[usize],
        rows: Range<usize>,
    ) -> Result<Vec<f32>, Error> {
        let values = self.read_rows(name, shape, rows.clone())?;
        if self.metadata.info(tied).is_some() && self.read_rows(tied, shape, rows)? != values {
            let problem = format!("{tied} differs from {name}, which is not supported");
            return Err(Error::invalid(&self.path)(problem));
        }
        Ok(values)
    }

    /// The values of some rows of a tensor.
    pub fn read_rows(
        &self,
        name: &str,
        shape: &[usize],
        rows: Range<usize>,
    ) -> Result<Vec<f32>, Error> {
        let invalid = |problem: String| Error::invalid(&self.path)(format!("{name} {problem}"));
        let info = self.metadata.info(name).ok_or_else(|| invalid("is missing".into()))?;
        if info.shape != shape {
            return Err(invalid(format!("has the shape {:?}, and not {shape:?}", info.shape)));
        }
        let row = (info.data_offsets.1 - info.data_offsets.0) / shape[0];
        let from = self.start + (info.data_offsets.0 + rows.start * row) as u64;
        let (mut file, mut bytes) = (&self.file, vec![0; rows.len() * row]);
        let read = file.seek(SeekFrom::Start(from)).and_then(|_| file.read_exact(&mut bytes));
        read.map_err(Error::io(&self.path))?;
        let values: Vec<f32> = match info.dtype {
            Dtype::F32 => decode(&bytes, f32::from_le_bytes),
            Dtype::F16 => decode(&bytes, |bytes| f16::from_le_bytes(bytes).into()),
            Dtype::BF16 => decode(&bytes, |[low, high]| f32::from_le_bytes([0, 0, low, high])),
            other => return Err(invalid(format!("has values of the type {other}"))),
        };
        match values.iter().fold(true, |all, value| all & value.is_finite()) {
            true => Ok(values),
            false => Err(invalid("has a value that is no number".into())),
        }
    }
}

fn decode<const N: usize>(bytes: &[u8], value: impl Fn([u8; N]) -> f32) -> Vec<f32> {
    bytes.as_chunks().0.iter().map(|&bytes| value(bytes)).collect()
}
