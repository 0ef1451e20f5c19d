//! Tables in NumPy's .npy format.

use std::io::{self, Read};
use std::path::Path;

use npyz::{DType, NpyFile, NpyHeader, Order, TypeChar};

use super::columns::Table;
use crate::model::MAX_STATE_VALUES;
use crate::{Error, Result};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// NumPy pads the header of a plain array to 128 bytes, or to 4,096 in some releases.
const MAX_HEADER: usize = 4096;

pub(super) fn table(path: &Path, mut source: impl Read) -> Result<Table<'_>> {
    let refuse = |problem: String| Error::content(path, None, problem);
    let header =
        header(&mut source).map_err(|cause| refuse(format!("is not a .npy file of plain numbers: {cause}")))?;
    let (rows, columns) = match *header.shape() {
        [] => (1, 1),
        [rows] => (rows, 1),
        [rows, columns] => (rows, columns),
        ref shape => return Err(refuse(format!("has the shape {shape:?}; a table has one or two dimensions"))),
    };
    if !(1..=MAX_STATE_VALUES as u64).contains(&header.len()) {
        return Err(refuse(format!("has {rows} × {columns} numbers; a table has from 1 to {MAX_STATE_VALUES}")));
    }
    let (rows, columns, order) = (rows as usize, columns as usize, header.order());
    let size = match header.dtype() {
        DType::Plain(kind) if kind.type_char() == TypeChar::Float => kind.size_field(),
        _ => 0,
    };
    let kind = header.dtype().descr();
    let file = NpyFile::with_header(header, &mut source);
    let stored = match size {
        4 => numbers::<f32>(file),
        8 => numbers::<f64>(file),
        _ => return Err(refuse(format!("holds the type {kind}; save it as float64 or float32"))),
    };
    let stored = stored.map_err(|_| refuse(format!("ends before the {rows} × {columns} numbers of its header")))?;
    if source.read(&mut [0]).map_err(|source| Error::io(path, source))? > 0 {
        return Err(refuse(format!("goes on after the {rows} × {columns} numbers of its header")));
    }
    let values = match order {
        Order::C => stored,
        Order::Fortran => (0..stored.len()).map(|at| stored[at % columns * rows + at / columns]).collect(),
    };
    match values.iter().position(|value| !value.is_finite()) {
        Some(at) => Err(refuse(format!("row {}, column {} is {}", at / columns + 1, at % columns + 1, values[at]))),
        None => Ok(Table::new(path, columns, values)),
    }
}

/// Memory grows with the numbers that are there, not with the count that the header claims.
fn numbers<T: npyz::Deserialize + Into<f64>>(file: NpyFile<impl Read>) -> io::Result<Vec<f64>> {
    let mut values = Vec::new();
    for value in file.data::<T>().map_err(io::Error::other)? {
        values.push(value?.into());
    }
    Ok(values)
}

/// npyz trusts the header's length, nesting and dimensions, so they are bounded first.
fn header(source: &mut impl Read) -> io::Result<NpyHeader> {
    let mut bytes = vec![0; 10];
    source.read_exact(&mut bytes)?;
    let mut length = [bytes[8], bytes[9], 0, 0];
    if bytes[6] > 1 {
        source.read_exact(&mut length[2..])?;
        bytes.extend_from_slice(&length[2..]);
    }
    let (start, length) = (bytes.len(), u32::from_le_bytes(length) as usize);
    bytes.resize(start + length.min(MAX_HEADER), 0);
    source.read_exact(&mut bytes[start..])?;
    let text = bytes[start..].trim_ascii();
    let count = |wanted: fn(&u8) -> bool| text.iter().filter(|byte| wanted(byte)).count();
    let foreign = count(|byte| !(byte.is_ascii_alphanumeric() || b" _'\":,<>|={}()".contains(byte)));
    let hexadecimal = text.windows(2).any(|pair| pair.eq_ignore_ascii_case(b"0x"));
    let plain = foreign == 0 && !hexadecimal && count(|byte| b"{(".contains(byte)) == 2;
    if length > MAX_HEADER || !plain || count(u8::is_ascii_digit) > 18 {
        return Err(io::Error::other("its header is damaged, or describes records or a vast array"));
    }
    NpyHeader::from_reader(&bytes[..]).map_err(|_| io::Error::other("its header is damaged"))
}
